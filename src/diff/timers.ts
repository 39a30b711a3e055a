// The timers of two versions. They are paired by when they start, so their names and events may differ.
import { type Effects, endsTimer, type TimerChange } from '../machine/reaction.js';

type Start = Extract<TimerChange, { duration: number }>;
/** A timer that can no longer be stopped has no name. */
export type TimerPair = readonly [driver: Start, shadow: Start];

export const isEnded = ({ name }: Start, { timers }: Effects): boolean => endsTimer(timers, name);

function startsOf({ timers }: Effects): Start[] {
  const isUndone = (change: TimerChange, i: number): boolean => endsTimer(timers.slice(i + 1), change.name);
  const starts = timers.filter((change, i): change is Start => change.event !== undefined && !isUndone(change, i));
  return starts.sort((a, b) => a.duration - b.duration);
}

/** The timers that run after a reaction. Nothing if the two have started or stopped others. */
export function timersAfter(running: readonly TimerPair[], driver: Effects, shadow: Effects): TimerPair[] | undefined {
  if (running.some(([ours, theirs]) => isEnded(ours, driver) !== isEnded(theirs, shadow))) return undefined;
  const [ours, theirs] = [startsOf(driver), startsOf(shadow)];
  const lengths = (starts: Start[]): string => starts.map(({ duration, isPeriodic }) => [duration, isPeriodic]).join();
  if (lengths(ours) !== lengths(theirs)) return undefined;
  const namesake = (start: Start): Start | undefined =>
    theirs.find(({ name, duration }) => name === start.name && duration === start.duration);
  const started = ours.map((start, i): TimerPair => [start, ours.every(namesake) ? namesake(start)! : theirs[i]!]);
  const outlived = (start: Start, others: Start[]): Start =>
    others.some(({ name }) => name === start.name) ? { ...start, name: '' } : start;
  const kept = running.filter(([start]) => !isEnded(start, driver));
  return [...kept.map(([a, b]): TimerPair => [outlived(a, ours), outlived(b, theirs)]), ...started];
}
