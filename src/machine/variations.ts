// Runs a cached reaction again, in ways that must make no difference.
import type { NodeEvent } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import { ID_COUNT } from '../model/node-id.js';
import { same } from '../model/tables.js';
import { byIdentity, diagnose, fingerprint, MAX_OUTCOMES, renamedProgram, unsteady } from './checked.js';
import { everyWay } from './choice-enumerator.js';
import { type Order, reordered, reversed, shared, unshared } from './copies.js';
import { fastDriver } from './driver.js';
import type { Local, Program, Reaction } from './reaction.js';
import { sealed } from './sealing.js';
import { canonical } from './values.js';
import { watchedReaction } from './watched.js';

export interface Cached {
  readonly local: Local;
  readonly event: NodeEvent;
  readonly outcomes: readonly Reaction[];
}

type Input = readonly [Local, NodeEvent];

const rotated: Order = (keys) => [...keys.slice(1), ...keys.slice(0, 1)];

/** How many reactions of a group get each of the costlier variations. */
const RENAMED = 8;
const VARIED = 200;

/** The order of a sum changes its last digits, and nothing else. */
const withoutLastDigits = (text: string): string =>
  text.replace(/\d+\.\d{12,}/g, (number) => String(Number(Number(number).toPrecision(12))));

let lastShift = 0;

function agrees(cached: Cached, program: Program, [local, event]: Input, back?: (index: number) => number): boolean {
  const outcomes: Reaction[] = [];
  for (const choose of everyWay()) {
    outcomes.push(watchedReaction(program, local, event, { driver: fastDriver, choose, takesShortcuts: true }));
    if (outcomes.length > MAX_OUTCOMES) break;
  }
  if (!back && same(outcomes, cached.outcomes)) return true;
  const { outcomes: expected, local: before } = cached;
  const [now, then] = [fingerprint(canonical(outcomes, back), before), fingerprint(expected, before)];
  return now === then || withoutLastDigits(now) === withoutLastDigits(then);
}

/** Throws unless `program`, which is freshly loaded, reacts as was cached, and `used`, which has seen the whole search. */
export function repeatReaction(program: Program, used: Program | undefined, cached: Cached, rank: number): void {
  const input: Input = [cached.local, cached.event];
  const isSteady = (): boolean => agrees(cached, program, input);
  const agreesShared = (): boolean => [shared, unshared].every((copy) => agrees(cached, program, copy(input)));

  /** Under ids that it has never seen, a table outside its context is empty even if the model cannot be loaded again. */
  function agreesRenamed(): boolean {
    lastShift = (lastShift + 16) % (ID_COUNT / 2);
    const shift = 16 + lastShift;
    const to = (index: number): number => index + shift;
    return agrees(cached, renamedProgram(program, to), canonical(input, to), (index) => index - shift);
  }

  function agreesReordered(order: Order): boolean {
    try {
      return [false, true].some((keepsText) => agrees(cached, program, reordered(input, order, keepsText)));
    } catch {
      return false;
    }
  }

  try {
    sealed(() => {
      if (used && !agrees(cached, used, input)) throw unsteady();
      if (rank < VARIED && !agreesShared()) throw isSteady() ? byIdentity() : unsteady();
      if (rank < RENAMED && !(isSteady() && agreesRenamed())) throw unsteady();
      if (!agreesReordered(reversed) || (rank < VARIED && !agreesReordered(rotated))) {
        if (!isSteady()) throw unsteady();
        if (!agreesShared()) throw byIdentity();
        throw new ModelError(
          'node-order',
          'it depends on the order of the keys of an object, which a state does not keep. For an order of arrival, use a list.',
        );
      }
    });
  } catch (error) {
    throw diagnose(error);
  }
}
