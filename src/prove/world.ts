// A world stands for every network that maps into it: groups of interchangeable nodes, and which groups may ever be linked.
import { firstRelay, range, type Scenario } from '../network/scenario.js';

export type Renaming = (node: number) => number;

export interface Group {
  readonly size: number;
  /** Two groups whose places differ by more than 1 are never linked. One with no place may be linked to all. */
  readonly place?: number;
}

export class World {
  readonly size: number;
  /** Equal for equal worlds. */
  readonly key: string;
  /** The nodes of each group. */
  readonly members: readonly (readonly number[])[];
  readonly #groupOf: readonly number[];

  /** Each node with a role has a group of its own, and these come first. */
  constructor(
    readonly groups: readonly Group[],
    /** Whether each larger group stands for any number of relays. */
    readonly isOpen: boolean,
  ) {
    this.#groupOf = groups.flatMap(({ size }, group) => range(size).map(() => group));
    this.size = this.#groupOf.length;
    this.members = groups.map((_, group) => range(this.size).filter((node) => this.#groupOf[node] === group));
    const rows = this.members.map(([a]) => this.members.map(([b]) => Number(this.#isNear(a!, b!))).join(''));
    this.key = `${groups.map(({ size }) => size)} ${rows}`;
  }

  /** Every link may be up. */
  static complete(scenario: Scenario, relays: number, isOpen: boolean): World {
    const roles = range(firstRelay(scenario)).map(() => ({ size: 1 }));
    return new World(relays > 0 ? [...roles, { size: relays }] : roles, isOpen);
  }

  groupOf(node: number): number {
    return this.#groupOf[node]!;
  }

  mayLink(a: number, b: number): boolean {
    return a !== b && a >= 0 && b >= 0 && this.#isNear(a, b);
  }

  #isNear(a: number, b: number): boolean {
    const [one, other] = [a, b].map((node) => this.groups[this.groupOf(node)]!.place);
    return one === undefined || other === undefined || Math.abs(one - other) <= 1;
  }

  /** The names that put these nodes, in this order, first in their groups. */
  firstNames(nodes: readonly number[]): number[] {
    const counts = this.groups.map(() => 0);
    return nodes.map((node) => this.members[this.groupOf(node)]![counts[this.groupOf(node)]!++]!);
  }

  /** Each way to give distinct names to `nodes` within their groups: one of `held`, or else the next that is free. */
  *namings(nodes: readonly number[], held: readonly number[], names: readonly number[] = []): Generator<number[]> {
    const node = nodes[names.length];
    if (node === undefined) return yield [...names];
    const free = this.members[this.groupOf(node)]!.filter((name) => !names.includes(name));
    const fresh = free.find((name) => !held.includes(name));
    for (const name of free)
      if (name === fresh || held.includes(name)) yield* this.namings(nodes, held, [...names, name]);
  }
}

/** Nothing if it would change no name. */
export function renaming(from: readonly number[], to: readonly number[]): Renaming | undefined {
  return from.every((node, i) => node === to[i]) ? undefined : (node) => to[from.indexOf(node)] ?? node;
}
