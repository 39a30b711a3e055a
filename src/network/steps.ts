// A step is one integer: its kind, and up to two arguments.
import { MAX_NODES } from './progress.js';

/** Boots every node. */
export const START = 0;
/** Of a flow. */
export const SEND = 1;
/** Of a node. A loss is one of the ways in which it can turn out. */
export const TRANSMIT = 2;
/** Of a node, and the index of its timer. */
export const TIMER = 3;
export const NEW_ROUND = 4;
/** Of a node, and `FORGING` if it sends a frame of its repertoire. */
export const MOVE = 5;
export const FORGING = 1;
/** Of two nodes. */
export const LINK_CHANGE = 6;
/** As `TIMER`, for a periodic timer that nothing waits for. */
export const TICK = 7;

export const stepOf = (kind: number, first = 0, second = 0): number => kind + 8 * (first + MAX_NODES * second);
export const kindOf = (step: number): number => step & 7;
export const firstOf = (step: number): number => (step >> 3) & (MAX_NODES - 1);
export const secondOf = (step: number): number => step >> 15;

/** The node that takes the step, or -1. */
export function actorOf(step: number): number {
  const kind = kindOf(step);
  return kind === TRANSMIT || kind === TIMER || kind === MOVE || kind === TICK ? firstOf(step) : -1;
}

/** Moves, link changes and ticks may happen. Nothing waits for them, and a state with no other step is final. */
export const isOptional = (step: number): boolean => kindOf(step) >= MOVE;

/** A step, and how each choice within it fell. */
export interface Taken {
  readonly step: number;
  readonly picks: readonly number[];
}

/** Of the first `count` enabled steps, in which the optional ones come last. */
export const isFinal = (steps: readonly number[], count: number): boolean => count === 0 || isOptional(steps[0]!);

export const isForging = (step: number): boolean => kindOf(step) === MOVE && secondOf(step) === FORGING;
