import { chartOf } from '../figures/chart.js';
import { chartSvg, HEAD_HEIGHT } from '../figures/chart-svg.js';
import { shortened, textWidth } from '../figures/geometry.js';
import { KEY_SIZE, legendOf } from '../figures/legend.js';
import { type Markup, markup } from '../figures/markup.js';
import { momentAt } from '../figures/moments.js';
import { networkSvg } from '../figures/network-svg.js';
import { FONT, label, PRINT } from '../figures/shapes.js';
import { titleOf } from '../trace-text.js';
import { wrapped } from '../words.js';
import { type Figure, towardOf } from './figure.js';

const MARGIN = 16;
const LINE_HEIGHT = 18;

/** The network over its sequence chart. It uses no style sheet, so that editors and converters draw it alike. */
export function traceSvg({ counterexample: trace, layout, step, only }: Figure): string {
  const room = Math.max(only === 'chart' ? 0 : layout.width, 480);
  const chart = only === 'network' ? undefined : chartSvg(trace, chartOf(trace, layout), room, PRINT);
  const width = chart?.width ?? room;
  const parts: Markup[] = [];
  let top = MARGIN;
  const add = (part: Markup, height: number, left = 0): void => {
    parts.push(markup`<g transform="translate(${MARGIN + left} ${top})">${part}</g>\n`);
    top += height;
  };
  const paragraph = (text: string, colour: string): void => {
    const most = 2 * Math.floor(width / textWidth('ab', 12));
    const words = text.split(' ').map((word) => shortened(word, most));
    for (const each of wrapped(words, '', most)) add(label([0, 9], each, colour), LINE_HEIGHT);
  };

  if (only !== 'chart') {
    const network = networkSvg(
      trace,
      layout,
      momentAt(trace, step),
      towardOf(trace),
      PRINT,
      trace.steps.slice(0, Math.max(step - 1, 0)),
    );
    add(network, layout.height, (width - layout.width) / 2);
    let left = 0;
    for (const { mark, words } of legendOf(trace, PRINT)) {
      const text = shortened(words === 'next hop' ? `next hop to ${towardOf(trace)}` : words, 48);
      const size = KEY_SIZE.width + textWidth(text, 12) + 20;
      if (left + size > width) [left, top] = [0, top + KEY_SIZE.height + 4];
      add(markup`${mark}${label([KEY_SIZE.width + 6, 10], text, PRINT.muted)}`, 0, left);
      left += size;
    }
    top += KEY_SIZE.height + MARGIN;
  }
  if (chart) {
    add(chart.head, HEAD_HEIGHT);
    add(chart.body, chart.bodyHeight + 8);
  }
  if (!only) paragraph(`${titleOf(trace)}. ${trace.reason}`, PRINT.ink);

  const [w, h] = [Math.ceil(width + 2 * MARGIN), top + MARGIN];
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${w}" height="${h}" viewBox="0 0 ${w} ${h}" font-family="${FONT}" role="img">
<title>${titleOf(trace)}</title>
<rect width="${w}" height="${h}" fill="${PRINT.paper}"/>
${parts}</svg>
`.source;
}
