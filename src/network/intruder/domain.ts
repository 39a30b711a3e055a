// The options for one field of a forged frame: picked by a few small choices, listed, or spelt out from a stored value.

import { everyWay, type Spelt } from '../../machine/choice-enumerator.js';
import { canonical, type Interner, textOf } from '../../machine/values.js';
import type { FieldKind } from '../../model/fields.js';
import type { NodeId } from '../../model/node-id.js';
import { type FieldOptions, storedOption } from '../../model/repertoire.js';
import { nodesOf, same } from '../../model/tables.js';
import { Stopped } from '../../support/errors.js';
import { range } from '../scenario.js';

/** Picks one of `count` options, of which there are at least two. */
export type Choose = (count: number) => number;
/** Gives a value the names that a stored counterexample uses. */
export type Show = (value: unknown) => unknown;

export interface Option extends Spelt {
  /** Equal for equal values, in every domain. */
  readonly id: number;
  readonly value: unknown;
}

/** Takes one of some options. To spell a value, it takes the one that `fits`. */
type Ask = <V>(options: readonly V[], fits: (option: V, wanted: unknown, show: Show) => boolean) => V;

/** Paths of distinct names pass this on nine nodes. */
const MAX_OPTIONS = 120_000;

export function tooMany(what: string): Stopped {
  const advice = 'use fewer nodes, a narrower attacker or a random search';
  return new Stopped('states', `the attacker can forge too many ${what} to try them all: ${advice}`);
}

export function oneOf<V>(options: readonly V[], choose: Choose): V {
  return options[options.length > 1 ? choose(options.length) : 0]!;
}

const isValue = (option: unknown, wanted: unknown, show: Show): boolean => same(show(storedOption(option)), wanted);
const namesIn = (list: unknown): unknown[] => (Array.isArray(list) ? list : Object.keys(list ?? {}));

export class Domain {
  /** `undefined` stands for the lists. */
  readonly #groups: readonly (readonly unknown[] | undefined)[];
  #first: Option | undefined;
  #all: readonly Option[] | undefined;

  constructor(
    /** Equal for equal options. */
    readonly id: number,
    private readonly kind: FieldKind,
    private readonly options: FieldOptions,
    private readonly values: Interner<unknown>,
  ) {
    const listed = [options.likely, options.others].map((set) => set?.inAnyOrder ?? []).filter((set) => set.length > 0);
    this.#groups = options.lists ? [...listed, undefined] : listed;
  }

  get isEmpty(): boolean {
    return this.#groups.length === 0;
  }

  get first(): Option {
    this.#first ??= this.pick(() => 0);
    return this.#first;
  }

  get all(): readonly Option[] {
    if (this.#all) return this.#all;
    const all = new Map<number, Option>();
    if (this.#listCount() > MAX_OPTIONS) throw tooMany(this.kind === 'path' ? 'paths' : 'lists of nodes');
    for (const choose of everyWay()) {
      const option = this.pick(choose);
      if (!all.has(option.id)) all.set(option.id, option);
    }
    this.#all = [...all.values()];
    return this.#all;
  }

  pick(choose: Choose): Option {
    const picks: number[] = [];
    const value = canonical(this.#make((options) => oneOf(options, (count) => picks[picks.push(choose(count)) - 1]!)));
    const id = this.values.id(textOf(value), () => value);
    return { id, value: this.values.values[id], picks };
  }

  /** The picks that lead to a stored value, if any do. */
  spell(wanted: unknown, show: Show): readonly number[] | undefined {
    const picks: number[] = [];
    const value = this.#make((options, fits) => {
      const fitting = options.findIndex((option) => fits(option, wanted, show));
      const at = Math.max(fitting, 0);
      if (options.length > 1) picks.push(at);
      return options[at]!;
    });
    return isValue(value, wanted, show) ? picks : undefined;
  }

  #make(ask: Ask): unknown {
    const group = ask(
      this.#groups,
      (values, wanted, show) => values?.some((each) => isValue(each, wanted, show)) ?? true,
    );
    if (group) return ask(group, isValue);
    const { names, most, numbers } = this.options.lists!;
    let left = nodesOf(names);
    const length = ask(range(Math.min(most, left.length) + 1), (count, wanted) => count === namesIn(wanted).length);
    const list: NodeId[] = [];
    for (let i = 0; i < length; i++) {
      if (this.kind === 'path') {
        list.push(ask(left, (name, wanted, show) => show(name) === namesIn(wanted)[i]));
        left = left.filter((name) => name !== list[i]);
      } else {
        // A set has no order, so its names are taken in one order only.
        const open = left.slice(0, left.length - (length - 1 - i));
        list.push(ask(open, (name, wanted, show) => namesIn(wanted).includes(show(name))));
        left = left.slice(left.indexOf(list[i]!) + 1);
      }
    }
    if (this.kind === 'path') return list;
    const entry = (name: NodeId): unknown =>
      ask<unknown>(
        numbers?.inAnyOrder ?? [true],
        (value, wanted, show) => Object(wanted)[show(name) as string] === value,
      );
    return Object.fromEntries(list.map((name) => [name, entry(name)]));
  }

  #listCount(): number {
    if (!this.options.lists) return 0;
    const { names, most, numbers } = this.options.lists;
    const count = nodesOf(names).length;
    let [total, ofLength] = [1, 1];
    for (let length = 1; length <= Math.min(most, count); length++) {
      ofLength *= ((count - length + 1) * (numbers?.inAnyOrder.length ?? 1)) / (this.kind === 'path' ? 1 : length);
      total += ofLength;
    }
    return total;
  }
}
