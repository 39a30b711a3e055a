// Runs a cached reaction again, in ways that must make no difference.
import type { NodeEvent } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import { ID_COUNT } from '../model/node-id.js';
import { same } from '../model/tables.js';
import { diagnose, fingerprint, MAX_OUTCOMES, renamedProgram, unsteady } from './checked.js';
import { ChoiceEnumerator } from './choice-enumerator.js';
import { fastDriver } from './driver.js';
import { react } from './macrostep.js';
import type { Local, Program, Reaction } from './reaction.js';
import { sealed } from './sealing.js';
import { canonical } from './values.js';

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

/** A copy in which all equal parts are one object. */
function shared<V>(value: V, seen = new Map<string, V>()): V {
  if (!isObject(value)) return value;
  const text = JSON.stringify(value);
  const twin = seen.get(text);
  if (twin && same(twin, value)) return twin;
  let copy: unknown = value;
  if (Array.isArray(value)) copy = value.map((item) => shared(item, seen));
  else if (!('$' in value || 'inAnyOrder' in value))
    copy = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, shared(field as V, seen)]));
  seen.set(text, copy as V);
  return copy as V;
}

/** The order of a sum changes its last digits, and nothing else. */
const withoutLastDigits = (text: string): string =>
  text.replace(/\d+\.\d{12,}/g, (number) => String(Number(Number(number).toPrecision(12))));

let lastShift = 0;

class Trial {
  constructor(
    private readonly program: Program,
    private readonly cached: Cached,
  ) {}

  agrees([local, event]: Input, program = this.program, back?: (index: number) => number): boolean {
    const enumerator = new ChoiceEnumerator();
    const surroundings = {
      driver: fastDriver,
      choose: (count: number) => enumerator.choose(count),
      takesShortcuts: true,
    };
    const outcomes: Reaction[] = [];
    do outcomes.push(react(program, local, event, surroundings));
    while (enumerator.advance() && outcomes.length <= MAX_OUTCOMES);
    if (!back && same(outcomes, this.cached.outcomes)) return true;
    const { outcomes: expected, local: before } = this.cached;
    const [now, then] = [fingerprint(canonical(outcomes, back), before), fingerprint(expected, before)];
    return now === then || withoutLastDigits(now) === withoutLastDigits(then);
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
    return this.agrees(shared([local, event] as const));
  }
}

/** Throws unless `program`, which is freshly loaded, reacts as was cached, and `used`, which has seen the whole search. */
export function repeatReaction(program: Program, used: Program | undefined, cached: Cached, rank: number): void {
  const trial = new Trial(program, cached);
  const isSteady = (): boolean => trial.agrees([cached.local, cached.event]);
  try {
    sealed(() => {
      if (used && !trial.agrees([cached.local, cached.event], used)) throw unsteady();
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
          'it tells equal objects, such as frames or secrets, apart by their identity, which a state does not keep. Compare them with `same`, and not with `===` or `includes`.',
        );
      }
    });
  } catch (error) {
    throw diagnose(error);
  }
}
