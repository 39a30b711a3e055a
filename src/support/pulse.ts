// A thread shows in shared memory which of a user's functions it is in. So its owner can name one that never returns.
import { relative } from 'node:path';

/** The cells of the memory: a count that rises while the thread gets on, and the number of its place, or 0 in our own code. */
export const BEATS = 0;
export const PLACE = 1;

export interface Place {
  /** Such as `mine.ts:3: the function trustReply`. */
  readonly text: string;
  readonly isLoading?: boolean;
}

interface Owner {
  readonly cells: Int32Array;
  /** Is told of each place before it is first entered. They are numbered from 1. */
  readonly onPlace: (place: Place) => void;
}

type Rule<R = unknown> = (first: never, second: never) => R;

let owner: Owner | undefined;
let ruleDepth = 0;
/** The code of users' files as it runs, which has the lines of the original. */
const sources = new Map<string, string>();
const numbers = new Map<string, number>();
const places = new WeakMap<object, number>();

export function startPulse(given: Owner): void {
  owner = given;
}

export const hasOwner = (): boolean => owner !== undefined;

export const usersFiles = (): string[] => [...new Set(sources.values())];

export function noteSource(file: string, code: string): void {
  if (!owner) return;
  // The latest comes last, and is looked at first: two versions of a file may share a function.
  sources.delete(code);
  sources.set(code, relative('.', file));
}

export function beat(): void {
  if (owner && ruleDepth === 0) owner.cells[BEATS]!++;
}

function numberOf(place: Place): number {
  if (!numbers.has(place.text)) {
    numbers.set(place.text, numbers.size + 1);
    owner!.onPlace(place);
  }
  return numbers.get(place.text)!;
}

/** 0 for a function that stands in no user's file. */
function placeOf(rule: Rule): number {
  if (!places.has(rule)) {
    const text = String(rule);
    const [code, file] = [...sources].findLast(([code]) => code.includes(text)) ?? [];
    const line = code?.slice(0, code.indexOf(text)).split('\n').length;
    const name = rule.name ? `the function ${rule.name}` : 'this code';
    places.set(rule, file ? numberOf({ text: `${file}:${line}: ${name}` }) : 0);
  }
  return places.get(rule)!;
}

/** Returns the function that leaves the place again. */
export function enter(place: Place): (() => void) | undefined {
  const cells = owner?.cells;
  if (!cells || (sources.size === 0 && !place.isLoading)) return undefined;
  const outer = cells[PLACE]!;
  cells[PLACE] = numberOf(place);
  beat();
  return () => {
    cells[PLACE] = outer;
  };
}

/** Calls a function of a model. A loop that calls other rules is no progress, so only the outermost call is a beat. */
export function callRule<R>(rule: Rule<R>, first: unknown, second?: unknown): R {
  if (!owner || sources.size === 0) return rule(first as never, second as never);
  const { cells } = owner;
  const outer = cells[PLACE]!;
  cells[PLACE] = placeOf(rule) || outer;
  beat();
  ruleDepth++;
  try {
    return rule(first as never, second as never);
  } finally {
    ruleDepth--;
    cells[PLACE] = outer;
  }
}
