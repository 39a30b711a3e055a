// One step of a trace in the protocol's words.

import type { Step } from '../counterexample/format.js';
import { missersOf } from '../counterexample/format.js';
import { valueText } from '../counterexample/value-text.js';

export function frameText({ type, ...fields }: NonNullable<Step['frame']>): string {
  return [
    type.toUpperCase(),
    ...Object.entries(fields).map(([name, value]) => (name === 'packet' ? value : `${name}=${valueText(value)}`)),
  ].join(' ');
}

/** Who misses a step's frame, if anybody does. */
export function missText(step: Step): string | undefined {
  const missers = missersOf(step);
  return missers.length === 0 ? undefined : `${missers.join(' and ')} ${missers.length === 1 ? 'misses' : 'miss'} it`;
}

/** Without the chart and the transition that its name holds. */
export const timerText = (name: string): string => name.replace(/^[\w-]+\.|\/[^/]*$/g, '');

function transmissionText(step: Step, remark?: string): string {
  const { node, to, as, frame, forged, tunnel, heardBy = [], overheardBy } = step;
  const isLost = to !== undefined && heardBy.length === 0;
  const receivers = to ?? `all (${heardBy.join(', ') || 'nobody hears'})`;
  const asides = [
    remark,
    missText(step),
    isLost && !missersOf(step).includes(to) && 'no such link',
    overheardBy && `overheard by ${overheardBy.join(', ')}`,
  ].filter(Boolean);
  const route = `${node}${as ? ` as ${as}` : ''} ${tunnel ? '=tunnel=>' : '->'} ${receivers}`;
  return `${route}: ${forged ? 'FORGED ' : ''}${frameText(frame!)}${asides.length > 0 ? ` (${asides.join('; ')})` : ''}`;
}

/** What happens in a step. */
export function stepText(step: Step, remark?: string): string {
  const { kind, node, to } = step;
  if (step.frame) return transmissionText(step, remark);
  switch (kind) {
    case 'send':
      return `${node} gets packet ${step.packet} for ${to}`;
    case 'timer':
      return `at ${node}, the timer ${timerText(step.timer ?? '')} fires${step.isLastTick ? ' for the last time (--ticks)' : ''}`;
    case 'link-change':
      return `the link ${node}-${to} ${step.up ? 'appears' : 'breaks'}`;
    case 'new-round':
      return 'a new round begins, and all routes expire';
    case 'start':
      return (step.numbers ?? []).map(({ node, seq }) => `${node} starts with number ${seq}`).join(', ');
    default:
      return `${node} makes a move`;
  }
}
