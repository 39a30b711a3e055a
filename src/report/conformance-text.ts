import type { Mismatch } from '../conformance/compare.js';
import type { Conformance } from '../conformance/conformance-test.js';
import { sizeText, traceLines } from './trace-text.js';
import { counted, digits, indented } from './words.js';

export function mismatchLines(step: number, { node, about, model, real }: Mismatch): string[] {
  const side = (label: string, items: readonly string[]): string[] =>
    (items.length > 0 ? items : ['none']).map((item, i) => `${(i === 0 ? label : '').padEnd(7)}${item}`);
  const when = step === 0 ? 'At the start' : `In step ${step}`;
  return [
    `${when}, the ${about} of ${node} ${about === 'blacklist' ? 'differs' : 'differ'}:`,
    ...indented([...side('model:', model), ...side('real:', real)]),
  ];
}

/** What `conform` prints. */
export function conformanceText(conformance: Conformance): string {
  const { protocol, implementation, seed, runs, agreed, steps, frames, uncompared, stopped, difference } = conformance;
  const notes = [
    ...(uncompared.length > 0 ? [`Not compared: ${uncompared.join(', ')}.`] : []),
    ...(stopped ? [`It ended early: ${stopped}.`] : []),
  ];
  if (difference) {
    const { trace, step } = difference;
    const title = `${implementation} differs from ${protocol} in run ${runs} of seed ${seed}: ${sizeText(trace)}`;
    return [title, '', ...indented(traceLines(trace)), '', ...indented(mismatchLines(step, difference)), ...notes].join(
      '\n',
    );
  }
  const sent = Object.entries(frames).map(([type, count]) => `${digits(count)} ${type}`);
  return [
    `${implementation} agrees with ${protocol} at every step of ${counted(agreed, 'run')} (seed ${seed}).`,
    `They had ${counted(steps, 'step')}${sent.length > 0 ? `, with the frames ${sent.join(', ')}` : ' and no frame, so they show nothing'}.`,
    ...notes,
  ].join('\n');
}
