import type { Counterexample } from '../../counterexample/format.js';
import type { Report } from '../../verdict/result.js';
import { effectTexts } from '../effect-text.js';
import { printable } from '../figures/markup.js';
import { boundsText } from '../report-text.js';
import { frameText, stepText } from '../step-text.js';
import { settingTexts } from '../words.js';

type Cell = string | number | boolean | undefined;

/** RFC 4180. An apostrophe goes before what a spreadsheet would take for a formula. */
export function csv(rows: readonly (readonly Cell[])[]): string {
  const cell = (value: Cell = ''): string => {
    if (typeof value !== 'string') return String(value);
    const text = printable(value).replace(/^(?=\s*[=+\-@])/, "'");
    return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map((row) => `${row.map((value) => cell(value)).join(',')}\n`).join('');
}

export function traceCsv(trace: Counterexample): string {
  const effects = effectTexts(trace, true);
  return csv([
    ['step', 'kind', 'node', 'to', 'as', 'forged', 'frame', 'heardBy', 'text', 'effects'],
    ...trace.steps.map((step, i) => [
      ...[i + 1, step.kind, step.node, step.to, step.as, step.forged === true, step.frame && frameText(step.frame)],
      ...[step.heardBy?.join(' '), stepText(step), effects[i + 1]!.join('; ')],
    ]),
  ]);
}

export function reportCsv({ results }: Report): string {
  return csv([
    [
      ...['protocol', 'attacker', 'property', 'verdict', 'complete', 'states', 'coveredNodes', 'coveredTopologies'],
      ...['attackNodes', 'attackLinks', 'attackSteps', 'reason', 'bounds', 'parameters', 'assumptions'],
    ],
    ...results.map((result) => {
      const { protocol, attacker, property, verdict, complete, states, covered, counterexample: attack } = result;
      return [
        ...[protocol, attacker, property, verdict, complete, states, covered.nodes, covered.topologies],
        ...[attack?.nodes.length, attack?.links.length, attack?.steps.length, attack?.reason ?? result.reason],
        ...[boundsText(result), settingTexts(result.parameters).join(' '), result.assumptions.join(' ')],
      ];
    }),
  ]);
}
