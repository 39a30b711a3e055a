// The names under which a chart's timers run, and which traces show.
import type { Definition } from '../model/definition.js';
import { afterOf } from '../model/xstate-internals.js';
import type { CompiledChart } from './compile.js';

/** For the timer of an `after` or of a delayed `raise`. One that has no `id` goes by the `type` of its event. */
export function timerName(
  { events, frames }: Definition,
  { name: chart, timerPrefix = '' }: CompiledChart,
  key: string | undefined,
  id: string | undefined,
  type?: string,
): string {
  const instance = key === undefined ? '' : `(${key})`;
  if (id === undefined) return `${chart}${instance}/${type}`;
  const { delay, state } = afterOf(id);
  if (state !== undefined) return `${timerPrefix}${state}${instance}/${delay}`;
  const isAlsoType = events.includes(id) || Object.hasOwn(frames, id);
  return `${chart}${instance}/${isAlsoType ? '#' : ''}${id}`;
}
