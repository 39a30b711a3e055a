import type { Counterexample, Minimality, Trace } from '../counterexample/format.js';
import { briefSteps } from './brief-steps.js';
import { drawNetwork } from './drawing.js';
import { droppersIn, effectTexts } from './effect-text.js';
import { stepText } from './step-text.js';
import { counted, indented } from './words.js';

export const MINIMALITY: Readonly<Record<Minimality, string>> = {
  minimal: 'minimal',
  shortest: 'the shortest run on this network',
  'locally-minimal': 'locally minimal',
  unproved: 'a smaller one may exist',
};

export function sizeText({ nodes, links, steps }: Trace): string {
  return `${counted(nodes.length, 'node')}, ${counted(links.length, 'link')}, ${counted(steps.length, 'step')}`;
}

/** The network, then each step with what it changes. `verbose` shows every field and value. */
export function traceLines(trace: Trace, verbose = false): string[] {
  const { start, steps, flows, attackers, cycleStart } = trace;
  const roles = [
    ...flows.map(([source, dest]) => `${source} sends to ${dest}`),
    ...(trace.roles ?? []).map(({ node, role }) => `${node} is a ${role}`),
    ...attackers.map(({ node, id }) => `[${node}] is the attacker ${id}`),
  ];
  const [first = [], ...effects] = effectTexts(trace, verbose);
  const heads = verbose ? steps.map((step) => stepText(step)) : briefSteps(trace);
  const width = String(steps.length).length;
  const indent = ' '.repeat(width + 6);
  const lines = steps.flatMap((step, i) => [
    ...(i === cycleStart ? ['From here on the run repeats for ever:'] : []),
    `${step.forged || droppersIn(step, trace).length > 0 ? '!' : ' '} ${String(i + 1).padStart(width)}. ${heads[i]}`,
    ...indented(effects[i]!, indent),
  ]);
  const isUsualStart = first.length === 0 && (start.numbers ?? []).every(({ seq }) => seq === 1);
  // With one flow, a packet needs only its number.
  const shortened = (line: string): string =>
    flows.length === 1 && !verbose
      ? line.replaceAll(` of ${flows[0]!.join('>')}`, '').replace(/\bDATA (?=\d)/, 'DATA packet ')
      : line;
  return [
    ...indented(drawNetwork(trace)),
    '',
    `${roles.join('; ')}.${lines.some((line) => line.startsWith('!')) ? ' "!" marks a lie or a drop.' : ''}`,
    ...(isUsualStart ? [] : [stepText(start), ...indented(first, indent)]),
    ...lines.map(shortened),
  ];
}

export const titleOf = ({ protocol, property, isPlainRun }: Counterexample): string =>
  isPlainRun ? `a run of ${protocol.id}` : `${protocol.id} violates ${property.id}`;

export const againstText = ({ attackers }: Trace): string =>
  attackers.length > 0 ? `against ${[...new Set(attackers.map(({ id }) => id))].join(' and ')}` : 'with no attacker';

/** Its size, and whether that is the least. */
export const extentText = (trace: Counterexample): string =>
  trace.isPlainRun ? sizeText(trace) : `${sizeText(trace)} (${MINIMALITY[trace.minimality]})`;

/** One attack, step by step. `verbose` shows every field and value. */
export function counterexampleText(
  counterexample: Counterexample,
  options: { readonly verbose?: boolean } = {},
): string {
  const { reason } = counterexample;
  const title = `${titleOf(counterexample)}: ${extentText(counterexample)}`;
  return [title, '', ...indented(traceLines(counterexample, options?.verbose === true)), '', `  ${reason}`].join('\n');
}
