// What each step of a trace changes, in words.
import type { NodeChange, RouteEntry, Step, Trace } from '../counterexample/format.js';
import { valueText } from '../counterexample/value-text.js';
import { UNCOUNTED } from '../model/property.js';
import { same } from '../model/tables.js';
import { timerText } from './step-text.js';
import { counted, listed } from './words.js';

/** A longer value is shown whole or not at all. */
const MAX_BRIEF_VALUE = 40;
const CHOICES: Readonly<Record<string, string>> = { follow: 'follows the protocol', ignore: 'ignores it' };

const without = <V>(items: readonly V[] = [], others: readonly V[] = []): V[] =>
  items.filter((item) => !others.some((other) => same(item, other)));

function routeTexts(was: NodeChange, is: NodeChange): string[] {
  const added = without(is.routes, was.routes);
  const isReplaced = ({ dest, next }: RouteEntry): boolean =>
    added.some((route) => route.dest === dest) ||
    (is.routes ?? []).some((route) => route.dest === dest && route.next === next);
  const addedText = ({ dest, next, hops, seq, valid }: RouteEntry): string => {
    if (!valid) return `marks its route to ${dest} invalid (seq ${seq})`;
    return `takes a route to ${dest} via ${next}${hops === UNCOUNTED ? '' : ` (${counted(hops, 'hop')}, seq ${seq})`}`;
  };
  const gone = (was.routes ?? []).filter((route) => !isReplaced(route));
  return [...added.map(addedText), ...gone.map(({ dest, next }) => `forgets the route to ${dest} via ${next}`)];
}

function variableTexts(was: NodeChange, is: NodeChange, verbose: boolean): string[] {
  const nameOf = (text: string): string => text.split(' = ')[0]!;
  const setText = (text: string): string => {
    const value = text.slice(nameOf(text).length + 3);
    return verbose || value.length <= MAX_BRIEF_VALUE ? `sets ${nameOf(text)} to ${value}` : `changes ${nameOf(text)}`;
  };
  const emptied = without(was.variables?.map(nameOf), is.variables?.map(nameOf));
  return [...without(is.variables, was.variables).map(setText), ...emptied.map((name) => `empties ${name}`)];
}

const timersOf = ({ timers = [] }: NodeChange): string[] => timers.map((timer) => timer.replace(/ in [^ ]+$/, ''));

function changeTexts(step: Step, was: NodeChange, is: NodeChange, verbose: boolean): string[] {
  const tables = [
    ...routeTexts(was, is),
    ...without(is.blacklist, was.blacklist).map((node) => `blacklists ${node}`),
    ...without(was.blacklist, is.blacklist).map((node) => `takes ${node} off its blacklist`),
  ];
  // First values are no news.
  if (step.kind === 'start') return tables;
  const started = without(timersOf(is), timersOf(was)).map((timer) => `starts the timer ${timerText(timer)}`);
  const fired = step.kind === 'timer' && step.node === is.node ? [step.timer] : [];
  const stopped = without(timersOf(was), [...timersOf(is), ...fired]).map(
    (timer) => `stops the timer ${timerText(timer!)}`,
  );
  const phases = without(is.states, was.states).map((state) => `enters the state ${state.replace(': ', '.')}`);
  const main = [...tables, ...variableTexts(was, is, verbose), ...started, ...(is.notes ?? [])];
  return verbose ? [...main, ...stopped, ...phases] : main.length > 0 ? main : stopped;
}

/** For the start and then each step: a sentence for each node that chose, refused or changed something. */
export function effectTexts({ start, steps }: Trace, verbose = false): string[][] {
  const nodes = new Map<string, NodeChange>();
  return [start, ...steps].map((step) => {
    const { kind, frame, waits = [], choices = [], refusals = [], changes = [] } = step;
    // That some neighbour ignores a flood is no news, if another acts on it.
    const isTakenElsewhere = step.to === undefined && changes.some(({ node, routes }) => node !== step.node && routes);
    const chosen = (chose: unknown): string =>
      typeof chose === 'string' && Object.hasOwn(CHOICES, chose) ? CHOICES[chose]! : `chooses ${valueText(chose)}`;
    return [
      ...waits.map(({ node, time }) => `${Number(time.toFixed(6))} time unit${time === 1 ? '' : 's'} later at ${node}`),
      // A move that is a frame speaks for itself.
      ...choices.slice(kind === 'move' && frame ? 1 : 0).map(({ node, chose }) => `${node} ${chosen(chose)}`),
      ...(verbose || !isTakenElsewhere ? refusals : []).map(
        ({ node, guards }) => `at ${node}, ${guards.join(' and ')}`,
      ),
      ...changes.flatMap((change) => {
        const was = { ...nodes.get(change.node), node: change.node, notes: undefined };
        nodes.set(change.node, { ...was, ...change });
        const texts = changeTexts(step, was, nodes.get(change.node)!, verbose);
        return texts.length > 0 ? [`${change.node} ${listed(texts)}`] : [];
      }),
    ];
  });
}

/** The attackers that drop data in a step. */
export function droppersIn({ changes = [] }: Step, { attackers }: Trace): string[] {
  const isDropping = ({ node, notes = [] }: NodeChange): boolean =>
    attackers.some((attacker) => attacker.node === node) && notes.some((note) => note.startsWith('drops'));
  return changes.filter(isDropping).map(({ node }) => node);
}
