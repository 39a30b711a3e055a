import type { Counterexample, Minimality, Trace } from '../counterexample/format.js';
import { drawNetwork } from './drawing.js';
import { effectTexts, stepText } from './step-text.js';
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

/** The network, then a line for each step. */
export function traceLines(trace: Trace): string[] {
  const { start, steps, flows, attackers, cycleStart } = trace;
  const roles = [
    ...flows.map(([source, dest]) => `${source} sends to ${dest}`),
    ...(trace.roles ?? []).map(({ node, role }) => `${node} is a ${role}`),
    ...attackers.map(({ node, id }) => `[${node}] is the attacker ${id}`),
  ];
  const effects = effectTexts(trace).map((texts) => (texts.length > 0 ? `  => ${texts.join('; ')}` : ''));
  const width = String(steps.length).length;
  const lines = steps.flatMap((step, i) => [
    ...(i === cycleStart ? ['From here on the run repeats for ever:'] : []),
    `${step.forged ? '!' : ' '} ${String(i + 1).padStart(width)}. ${stepText(step)}${effects[i + 1]}`,
  ]);
  const isUsualStart = effects[0] === '' && (start.numbers ?? []).every(({ seq }) => seq === 1);
  return [
    ...indented(drawNetwork(trace)),
    '',
    `${roles.join('; ')}.`,
    ...(isUsualStart ? [] : [stepText(start) + effects[0]]),
    ...lines,
  ];
}

export const titleOf = ({ protocol, property, isPlainRun }: Counterexample): string =>
  isPlainRun ? `a run of ${protocol.id}` : `${protocol.id} violates ${property.id}`;

export const againstText = ({ attackers }: Trace): string =>
  attackers.length > 0 ? `against ${[...new Set(attackers.map(({ id }) => id))].join(' and ')}` : 'with no attacker';

/** Its size, and whether that is the least. */
export const extentText = (trace: Counterexample): string =>
  trace.isPlainRun ? sizeText(trace) : `${sizeText(trace)} (${MINIMALITY[trace.minimality]})`;

export function counterexampleText(counterexample: Counterexample): string {
  const { reason } = counterexample;
  const title = `${titleOf(counterexample)}: ${extentText(counterexample)}`;
  return [title, '', ...indented(traceLines(counterexample)), '', `  ${reason}`].join('\n');
}
