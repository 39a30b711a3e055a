import type { Result } from '../../verdict/result.js';
import { type Grid, gridsOf } from '../figures/grid.js';
import { type Markup, markup } from '../figures/markup.js';
import { caveatMark, changeLists, hasShares, marksIn, scopeLines, shareCell } from '../matrix-table.js';
import type { ReportPage } from '../page-data.js';
import { againstAttacker, counted } from '../words.js';
import { linkTo } from './dom.js';

export const VERDICTS: Readonly<Record<Result['verdict'], readonly [mark: string, meaning: string, short?: string]>> = {
  violated: ['✕', 'an attack exists, on this many nodes'],
  holds: ['✓', 'no run within the bounds violates it'],
  vacuous: ['○', 'nothing violates it, but no run put it to the test'],
  inconclusive: ['?', 'the search was cut short, or random', 'open'],
  'not-applicable': ['–', 'there is nothing that it speaks of', 'n/a'],
};

function cell(result: Result | undefined): Markup {
  if (!result) return markup`<td></td>`;
  const { protocol, attacker, property, verdict, counterexample, covered, sizes, failsWithSilentAttacker } = result;
  const share = sizes && verdict === 'violated' && markup`<br>${shareCell(result)}`;
  const [mark, , short = verdict] = VERDICTS[verdict];
  const bound = verdict === 'holds' && covered.nodes !== undefined ? ` ≤${covered.nodes}` : '';
  const words = counterexample ? counted(counterexample.nodes.length, 'node') : short + bound;
  return markup`<td><a class="cell ${verdict}" href="${linkTo({ protocol, attacker, property })}" title="${protocol} against ${attacker}: ${property} ${verdict}"><b>${mark}</b> ${words}${failsWithSilentAttacker && '*'}${caveatMark(result)}${share}</a></td>`;
}

function tab({ title, rows }: Grid, isCurrent: boolean): Markup {
  const cells = rows.flatMap((row) => row.cells);
  const count = (verdict: string): number => cells.filter((result) => result?.verdict === verdict).length;
  return markup`<a href="${linkTo({ tab: title })}" aria-current="${String(isCurrent)}">${title} <small><span class="violated">✕ ${count('violated')}</span> <span class="holds">✓ ${count('holds')}</span></small></a>`;
}

/** A line for each of these ids that is known. An attacker may be several, joined by a plus. */
export function meaningsOf(terms: ReportPage['terms']['attacker'], ids: readonly string[]): string[] {
  const wanted = new Set(ids.flatMap((id) => id.split('+')));
  return terms.filter(({ id }) => wanted.has(id)).map(({ id, summary }) => `${id}: ${summary}`);
}

export function matrixView({ report, schemes, terms }: ReportPage, title: string | null): Markup {
  const { results } = report;
  const grids = gridsOf(report);
  const grid = grids.find((each) => each.title === title) ?? grids[0];
  if (!grid) return markup`<h1>This report has no results</h1>`;
  const all = (key: 'protocol' | 'attacker' | 'property'): string[] => [...new Set(results.map((each) => each[key]))];
  const attackers = all('attacker').filter((attacker) => attacker !== 'none');
  const against = againstAttacker(
    attackers.length > 1 ? counted(attackers.length, 'attacker') : (attackers[0] ?? 'none'),
  );
  const explained = (key: 'attacker' | 'property', ids: readonly string[]): string[] => meaningsOf(terms[key], ids);
  const [shared] = explained(grid.across === 'attacker' ? 'property' : 'attacker', [grid.title]);
  const columns = [
    ...(grid.columns.includes('none') ? ['none: No node attacks.'] : []),
    ...explained(grid.across, grid.columns),
  ];
  const name = (protocol: string): Markup | string => {
    const scheme = schemes.find(({ id }) => id === protocol);
    return scheme
      ? markup`<a href="${linkTo({ scheme: protocol, tab: grid.title })}" title="${scheme.summary}">${protocol}</a>`
      : protocol;
  };
  const notes = [
    ...scopeLines(report),
    ...changeLists(report).flatMap(([title, items]) => items.map((item) => `${title}: ${item}`)),
  ];
  const keys = Object.entries(VERDICTS)
    .filter(([verdict]) => results.some((result) => result.verdict === verdict))
    .map(([verdict, [mark, meaning]]) => markup`<li><b class="${verdict}">${mark} ${verdict}</b> ${meaning}</li>`);
  return markup`<header><h1>${counted(all('protocol').length, 'protocol')} ${against}</h1>
<p class="lead">Open a cell for its attack, or for what was proved${schemes.length > 0 && ', and a protocol for its statecharts'}. The arrow keys move between cells.</p></header>
${grids.length > 1 && markup`<nav class="tabs" aria-label="Properties">${grids.map((each) => tab(each, each === grid))}</nav>`}
${shared && markup`<p class="meaning">${shared}</p>`}<div class="panel matrix" tabindex="-1"><table><tr><th class="corner">${grid.title}</th>${grid.columns.map((column) => markup`<th scope="col" title="${explained(grid.across, [column]).join(' ')}">${column}</th>`)}</tr>
${grid.rows.map(({ protocol, cells }) => markup`<tr><th scope="row">${name(protocol)}</th>${cells.map(cell)}</tr>`)}</table></div>
<ul class="legend">${keys}
${marksIn(report).map(([mark, meaning]) => markup`<li><b>${mark}</b> ${meaning}</li>`)}
${hasShares(report) && markup`<li><b>%</b> the share of topologies on which it is beaten, with plain aodv's in brackets</li>`}</ul>
<footer>${columns.length > 0 && markup`<h2>The columns</h2><ul>${columns.map((line) => markup`<li>${line}</li>`)}</ul>`}<h2>Bounds and assumptions</h2>${notes.map((note) => markup`<p>${note}</p>`)}</footer>`;
}
