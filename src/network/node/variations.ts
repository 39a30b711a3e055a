// Runs a cached reaction again, in ways that must make no difference.
import type { NodeEvent } from '../../model/definition.js';
import { ModelError } from '../../model/model-error.js';
import { ID_COUNT } from '../../model/node-id.js';
import { same } from '../../model/tables.js';
import { Odometer } from '../odometer.js';
import { canonical } from '../values.js';
import { diagnose, fingerprint, MAX_OUTCOMES, renamedProgram, unsteady } from './checked.js';
import { fastDriver } from './driver.js';
import type { Local, Program, Reaction } from './reaction.js';
import { react } from './run.js';
import { sealed } from './sealing.js';

export interface Cached {
  readonly local: Local;
  readonly event: NodeEvent;
  readonly outcomes: readonly Reaction[];
}

type Input = readonly [Local, NodeEvent];
type Order = (keys: string[]) => string[];

const reversed: Order = (keys) => keys.reverse();
const rotated: Order = (keys) => [...keys.slice(1), ...keys.slice(0, 1)];

/** How many reactions of a group get each of the costlier variations. */
const RENAMED = 8;
const VARIED = 200;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** A copy whose tables have their keys in another order. With `keepsText`, `JSON.stringify` cannot tell. */
export function reordered<V>(value: V, order: Order = reversed, keepsText = false): V {
  if (!isObject(value) || '$' in value || 'inAnyOrder' in value) return value;
  if (Array.isArray(value)) return value.map((item) => reordered(item, order, keepsText)) as V;
  // The fields of a frame or an event are no table.
  const keys = typeof value.type === 'string' ? Object.keys(value) : order(Object.keys(value));
  const copy: Record<string, unknown> = {};
  for (const key of keys) copy[key] = reordered(value[key], order, keepsText);
  return (keepsText ? Object.defineProperty(copy, 'toJSON', { value: () => value }) : copy) as V;
}

/** `part`, with each frame and token in it replaced by an equal one from `pool`. */
function sharedWith(part: unknown, pool: readonly object[]): unknown {
  if (!isObject(part) || Array.isArray(part)) return part;
  const twin = pool.find((other) => same(other, part));
  if (twin || '$' in part) return twin ?? part;
  const entries = Object.entries(part).map(([key, field]) => [key, sharedWith(field, pool)] as const);
  return entries.every(([key, field]) => field === part[key]) ? part : Object.fromEntries(entries);
}

function framesAndTokensIn(value: unknown): object[] {
  if (!isObject(value)) return [];
  if ('$' in value) return [value];
  return [...('type' in value ? [value] : []), ...Object.values(value).flatMap(framesAndTokensIn)];
}

let lastShift = 0;

class Trial {
  constructor(
    private readonly program: Program,
    private readonly cached: Cached,
  ) {}

  agrees([local, event]: Input, program = this.program, back?: (index: number) => number): boolean {
    const odometer = new Odometer();
    const surroundings = {
      driver: fastDriver,
      choose: (count: number) => odometer.choose(count),
      takesShortcuts: true,
    };
    const outcomes: Reaction[] = [];
    do outcomes.push(react(program, local, event, surroundings));
    while (odometer.advance() && outcomes.length <= MAX_OUTCOMES);
    if (!back && same(outcomes, this.cached.outcomes)) return true;
    const { outcomes: expected, local: before } = this.cached;
    return fingerprint(canonical(outcomes, back), before) === fingerprint(expected, before);
  }

  /** Under ids that it has never seen, a table outside its context is empty even if the model cannot be loaded again. */
  agreesRenamed(): boolean {
    lastShift = (lastShift + 16) % (ID_COUNT / 2);
    const shift = 16 + lastShift;
    const to = (index: number): number => index + shift;
    const { local, event } = this.cached;
    const input = canonical([local, event] as const, to);
    return this.agrees(input, renamedProgram(this.program, to), (index) => index - shift);
  }

  agreesReordered(order: Order): boolean {
    const { local, event } = this.cached;
    const vary = (keepsText: boolean): Input => reordered([local, event], order, keepsText);
    try {
      return this.agrees(vary(false)) || this.agrees(vary(true));
    } catch {
      return false;
    }
  }

  agreesShared(): boolean {
    const { local, event } = this.cached;
    const shared = sharedWith(event, framesAndTokensIn(local)) as NodeEvent;
    return shared === event || this.agrees([local, shared]);
  }
}

/** Throws unless `program`, which is freshly loaded, reacts as was cached. */
export function repeatReaction(program: Program, cached: Cached, rank: number): void {
  const trial = new Trial(program, cached);
  const isSteady = (): boolean => trial.agrees([cached.local, cached.event]);
  try {
    sealed(() => {
      if (rank < RENAMED && !(isSteady() && trial.agreesRenamed())) throw unsteady();
      if (!trial.agreesReordered(reversed) || (rank < VARIED && !trial.agreesReordered(rotated))) {
        if (!isSteady()) throw unsteady();
        throw new ModelError(
          'node-order',
          'it depends on the order of the keys of an object, which a state does not keep. For an order of arrival, use a list.',
        );
      }
      if (rank < VARIED && !trial.agreesShared()) {
        throw new ModelError(
          'not-data',
          'it tells equal frames, packets or secrets apart by their identity, which a state does not keep. Compare them with `same`, and not with `===` or `includes`.',
        );
      }
    });
  } catch (error) {
    throw diagnose(error);
  }
}
