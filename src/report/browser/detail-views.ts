// The pages behind the matrix that are not traces: a verdict's bounds, and a scheme's statecharts.
import { commandOf } from '../../verdict/command-line.js';
import type { Result } from '../../verdict/result.js';
import { Markup, markup } from '../figures/markup.js';
import type { ReportPage, Scheme } from '../page-data.js';
import { boundsText, coveredText } from '../report-text.js';
import { againstAttacker, counted, settingTexts } from '../words.js';
import { bullets, commandCode } from './dom.js';
import { meaningsOf, VERDICTS } from './matrix-view.js';
import { ZOOM_BUTTONS } from './zoom.js';

function facts(entries: readonly (readonly [string, string | undefined | readonly string[]])[]): Markup {
  const rows = entries.map(([title, value = []]) => {
    const body = typeof value === 'string' ? value : bullets(value);
    return value.length > 0 && markup`<dt>${title}</dt><dd>${body}</dd>`;
  });
  return markup`<dl class="panel facts">${rows}</dl>`;
}

/** A report from an earlier release has no commands of its own. */
export const commandLine = (result: Result): Markup => commandCode(result.command ?? commandOf(result));

export function verdictView(result: Result, terms: ReportPage['terms']): Markup {
  const { protocol, attacker, property, verdict, bounds, reason, states, assumptions, neverTaken, fuzz } = result;
  const [mark, meaning] = VERDICTS[verdict];
  const isSearched = verdict !== 'not-applicable' && !fuzz;
  return markup`<header><h1>${property} <span class="${verdict}">${mark} ${verdict}</span></h1>
<p class="lead">${protocol} ${againstAttacker(attacker)}: ${reason ?? meaning}.</p>${commandLine(result)}</header>
${facts([
  ['Property', meaningsOf(terms.property, [property]).join(' ')],
  ['Attacker', meaningsOf(terms.attacker, [attacker]).join(' ')],
  ['Caveats', result.caveats?.map(({ kind, message, command = '' }) => `${kind}: ${message} ${command}`)],
  [
    'Searched in full',
    isSearched ? `${coveredText(result).replace(/^on /, '')} (${counted(states, 'state')})` : undefined,
  ],
  ['Random runs', fuzz && `${counted(fuzz.runs, 'run')} with seed ${fuzz.seed}`],
  ['Network', bounds.topology],
  ['Bounds', `${counted(bounds.attackers, 'attacker node')}, ${boundsText(result)}`],
  ['Parameters', settingTexts(result.parameters).join(', ')],
  ['Assumptions', assumptions.length > 0 ? assumptions : 'none beyond the network model'],
  ['Transitions that no run took', neverTaken],
])}`;
}

export function schemeView({ id, summary, source, claim, rules, charts }: Scheme): Markup {
  const drawn = charts.map(
    ({ name, svg, from }) =>
      markup`<details class="panel statechart" ${(!from || charts.every((chart) => chart.from)) && 'open'}><summary>Statechart <b>${name}</b>${from && `, from ${from}`}</summary>${ZOOM_BUTTONS}<div>${new Markup(svg)}</div></details>`,
  );
  const about = [['Source', source] as const, ['Claim', claim] as const, ['Rules', rules] as const];
  return markup`<header><h1>${id}</h1><p class="lead">${summary}</p></header>${about.some(([, value]) => value?.length) && facts(about)}${drawn}`;
}
