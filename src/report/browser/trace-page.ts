import type { Counterexample } from '../../counterexample/format.js';
import { effectTexts } from '../effect-text.js';
import { chartOf } from '../figures/chart.js';
import { chartSvg, HEAD_HEIGHT } from '../figures/chart-svg.js';
import { KEY_SIZE, legendOf } from '../figures/legend.js';
import { type Markup, markup } from '../figures/markup.js';
import { momentAt } from '../figures/moments.js';
import { networkSvg } from '../figures/network-svg.js';
import { THEMED } from '../figures/shapes.js';
import type { TracePage } from '../page-data.js';
import { boundsText } from '../report-text.js';

import { againstText, extentText, titleOf } from '../trace-text.js';
import { settingTexts } from '../words.js';
import { fill, find, reveal } from './dom.js';
import { nodeCards } from './node-cards.js';
import { play, playerBar } from './player.js';
import { stepCard } from './step-card.js';

/** A picture is scaled between these, and scrolls if it still does not fit. */
const [MIN_SCALE, MAX_SCALE] = [0.4, 1.25];

function header(trace: Counterexample, aside: Markup | undefined): Markup {
  const { protocol, property, attackers, isPlainRun, reason, bounds, flows, routes } = trace;
  const settings = [protocol, ...new Map(attackers.map((each) => [each.id, each])).values()].map(
    ({ id, parameters }) => {
      const values = settingTexts(parameters ?? {});
      return values.length > 0 && markup`<p>Parameters of ${id}: <code>${values.join(' ')}</code></p>`;
    },
  );
  const title = isPlainRun
    ? titleOf(trace)
    : markup`${protocol.id} <span class="violated">violates</span> ${property.id}`;
  return markup`<header><h1>${title} ${againstText(trace)}</h1><p class="lead">${reason}</p>${aside}
<details><summary>${extentText(trace)}</summary>
<p>Bounds: ${boundsText({ bounds: { ...bounds, flows, routes, attackers: attackers.length } })}.</p>${settings}</details></header>`;
}

function skeleton({ counterexample: trace, layout: { width, height } }: TracePage, aside: Markup | undefined): Markup {
  const routes = [trace.start, ...trace.steps].flatMap(({ changes = [] }) =>
    changes.flatMap(({ routes = [] }) => routes),
  );
  const targets = new Set([...trace.flows.map(([, dest]) => dest), ...routes.map(({ dest }) => dest)]);
  const picker = markup` to <select aria-label="Show the next hops to">${[...targets].map((dest) => markup`<option value="${dest}">${dest}</option>`)}</select>`;
  const keys = legendOf(trace, THEMED).map(
    ({ mark, words }, i, all) =>
      markup`<li><svg class="key" width="${KEY_SIZE.width}" height="${KEY_SIZE.height}">${mark}</svg>${words}${i === all.length - 1 && picker}</li>`,
  );
  return markup`<div class="screen">${header(trace, aside)}${playerBar(trace)}
<div class="stage"><section class="panel scene"><div class="step" aria-live="polite"></div>
<div class="network"><svg role="img" aria-label="The network" viewBox="0 0 ${width} ${height}" style="min-width:${width * MIN_SCALE}px;min-height:${height * MIN_SCALE}px;max-width:${width * MAX_SCALE}px"></svg></div>
<ul class="legend">${keys}</ul></section>
<section class="panel sequence" aria-label="Sequence chart"><div class="chart"></div></section></div></div>
<section class="cards" aria-label="The nodes"></section>`;
}

/** Shows the trace in `root` until the signal aborts. */
export function showTrace(root: HTMLElement, page: TracePage, signal: AbortSignal, aside?: Markup): void {
  const { counterexample: trace, layout } = page;
  fill(root, skeleton(page, aside));
  document.title = `${titleOf(trace)} ${againstText(trace)}`;
  const network = find(root, '.network');
  const chart = find(root, '.chart');
  const toward = find<HTMLSelectElement>(root, 'select');
  const effects = effectTexts(trace);
  let current = 0;

  const drawChart = (): void => {
    const { width, head, body, bodyHeight } = chartSvg(trace, chartOf(trace, layout), chart.clientWidth, THEMED);
    fill(
      chart,
      markup`<svg class="head" viewBox="0 0 ${width} ${HEAD_HEIGHT}" style="min-width:${width * MIN_SCALE}px">${head}</svg>
<svg viewBox="0 0 ${width} ${bodyHeight}" style="min-width:${width * MIN_SCALE}px">${body}</svg>`,
    );
  };
  const draw = (step: number): void => {
    current = step;
    const moment = momentAt(trace, step);
    fill(find(root, '.step'), stepCard(trace, step, effects[step]!));
    fill(find(network, 'svg'), networkSvg(trace, layout, moment, toward.value, THEMED));
    fill(find(root, '.cards'), nodeCards(trace, momentAt(trace, Math.max(step - 1, 0)), moment));
    for (const [i, row] of chart.querySelectorAll('.row').entries()) {
      row.classList.toggle('current', i + 1 === step);
      row.classList.toggle('later', i + 1 > step);
    }
    reveal(network, network.querySelector('.actor'));
    reveal(chart, chart.querySelector(step === 0 ? '.backing' : '.current .backing'), HEAD_HEIGHT);
  };

  drawChart();
  const pick = play(find(root, '.player'), trace.steps.length, draw, signal);
  toward.addEventListener('change', () => draw(current));
  chart.addEventListener('click', ({ target }) => {
    const row = (target as Element).closest<SVGElement>('.row');
    if (row) pick(Number(row.dataset.step));
  });
  const refit = (): void => {
    drawChart();
    draw(current);
  };
  addEventListener('resize', refit, { signal });
}
