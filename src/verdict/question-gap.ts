// Whether a new result answers all of the question that a saved one did.
import type { ParameterValues } from '../model/parameters.js';
import { same } from '../model/tables.js';
import { SENDS, SENDS_BEFORE } from '../network/scenario.js';
import type { Result } from './result.js';

type Bounds = Result['bounds'];

/** A saved result may leave out any of it. */
export interface Question {
  readonly parameters?: ParameterValues;
  readonly changed?: readonly string[];
  readonly bounds?: object;
}

export interface Difference {
  readonly group: 'parameters' | 'bounds';
  readonly name: string;
  readonly was: unknown;
  readonly is: unknown;
  /**
   * - `wider`: the new question holds the old one.
   * - `model`: it is the change to the defence that is being tested.
   * - `gap`: some of the old question is no longer asked.
   */
  readonly effect: 'wider' | 'model' | 'gap';
}

const isMore = (was: number, is: number): boolean => is > was;

/** A bound that is not here holds only itself. */
const IS_WIDER: {
  readonly [B in keyof Bounds]?: (was: NonNullable<Bounds[B]>, is: NonNullable<Bounds[B]>) => boolean;
} = {
  nodes: isMore,
  packets: isMore,
  rounds: isMore,
  losses: isMore,
  linkChanges: isMore,
  ticks: isMore,
  sends: (was, is) => SENDS.indexOf(is) > SENDS.indexOf(was),
  timers: (_, is) => is === 'eager',
  schedule: (_, is) => is === 'any',
  initialSeq: (was, is) => is[0] <= was[0] && is[1] >= was[1],
};

function boundEffect(name: string, was: unknown, is: unknown): Difference['effect'] {
  // Only a model with periodic timers has this bound.
  if (name === 'ticks' && (was === undefined || is === undefined)) return 'model';
  // A baseline that was shortened claims nothing about a bound that it leaves out.
  if (was === undefined) return name === 'routes' || name === 'topology' ? 'gap' : 'model';
  return is !== undefined && IS_WIDER[name as keyof Bounds]?.(was as never, is as never) ? 'wider' : 'gap';
}

export function differencesOf(before: Question, after: Question): Difference[] {
  const between = (
    group: Difference['group'],
    [old, now]: readonly (object | undefined)[],
    effectOf: typeof boundEffect,
  ): Difference[] =>
    Object.keys(old && now ? { ...old, ...now } : {}).flatMap((name) => {
      const [was, is] = [Reflect.get(old!, name), Reflect.get(now!, name)];
      return same(was, is) ? [] : { group, name, was, is, effect: effectOf(name, was, is) };
    });
  const boundsOf = ({ bounds }: Question): object | undefined =>
    bounds && { ...bounds, sends: (bounds as Partial<Bounds>).sends ?? SENDS_BEFORE };
  const isTolerant = (after.bounds as Partial<Bounds> | undefined)?.tolerate !== undefined;
  return [
    ...between('parameters', [before.parameters, after.parameters], (name) =>
      name.startsWith('attacker.') || before.changed?.includes(name) ? 'gap' : 'model',
    ),
    ...between('bounds', [before, after].map(boundsOf), (name, was, is) =>
      // That the last of more packets arrives says nothing of the last of fewer.
      isTolerant && (name === 'packets' || name === 'rounds') ? 'gap' : boundEffect(name, was, is),
    ),
  ];
}
