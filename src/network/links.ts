import type { Link } from '../topology/graph.js';
import { pairOf, timesChanged } from './progress.js';

/** Is there a path? A question of a property, with its nodes as numbers. */
export interface PathQuery {
  readonly id: number;
  readonly from: number;
  readonly to: number;
  readonly avoiding: readonly number[];
  readonly within: number;
  readonly links: 'now' | 'always' | 'ever';
}

/** The answers to a `PathQuery`. It is open while it depends on links that are undecided. */
export const NO = 0;
export const YES = 1;
export const OPEN = 2;

/** A change that no step has seen yet can still be seen by a property. Each mask is that of one end of a link. */
export interface LateChanges {
  /** The links that the step under way has read. */
  readonly used: Int32Array;
  /** The links whose change could alter the answer to a query, since this was last cleared. */
  readonly decisive: Int32Array;
}

/** The links with which a network starts. The lazy search decides them as they are read. */
export interface Links {
  /** Whether it keeps track of which links matter. Then an absent link that would have mattered must be read too. */
  readonly notesReads: boolean;
  /** Only if a link changes when a step reads it, and not in a step of its own. */
  readonly late?: LateChanges;
  /** Every node that may be linked to this one, in ascending order. */
  candidates(node: number): readonly number[];
  /** False only if reading the link is certain to give the opposite of `isLinked`. This is no read. */
  mayBe(a: number, b: number, isLinked: boolean): boolean;
  isLinked(a: number, b: number): boolean;
  reaches(query: PathQuery, changes: readonly number[]): number;
  /** For an open query: decides one link on which it hangs, each way in turn, until `visit` returns true. */
  split(query: PathQuery, changes: readonly number[], first: boolean, visit: () => boolean): boolean;
}

/** Does a link count for a query, given how it began and how often it has changed? */
export function counts(links: PathQuery['links'], wasUp: boolean, times: number): boolean {
  if (times === 0) return wasUp;
  return links === 'now' ? wasUp !== (times % 2 === 1) : links === 'ever';
}

/** One topology, of any size. */
export class FixedLinks implements Links {
  readonly notesReads = false;
  links: readonly Link[] = [];
  readonly #neighbours: number[][];
  readonly #matrix: Uint8Array;
  readonly #answers = new Map<number, number>();

  constructor(
    readonly size: number,
    links: readonly Link[] = [],
  ) {
    this.#neighbours = Array.from({ length: size }, () => []);
    this.#matrix = new Uint8Array(size * size);
    this.set(links);
  }

  set(links: readonly Link[]): void {
    const { size } = this;
    this.links = links;
    this.#answers.clear();
    this.#matrix.fill(0);
    for (const [a, b] of links) this.#matrix[a * size + b] = this.#matrix[b * size + a] = 1;
    for (let a = 0; a < size; a++) {
      const neighbours: number[] = [];
      for (let b = 0; b < size; b++) if (this.#matrix[a * size + b]) neighbours.push(b);
      this.#neighbours[a] = neighbours;
    }
  }

  candidates(node: number): readonly number[] {
    return this.#neighbours[node]!;
  }

  mayBe(a: number, b: number, isLinked: boolean): boolean {
    return this.isLinked(a, b) === isLinked;
  }

  isLinked(a: number, b: number): boolean {
    return this.#matrix[a * this.size + b] === 1;
  }

  reaches(query: PathQuery, changes: readonly number[]): number {
    if (changes.length > 0) return this.#search(query, changes);
    let answer = this.#answers.get(query.id);
    if (answer === undefined) {
      answer = this.#search(query, changes);
      this.#answers.set(query.id, answer);
    }
    return answer;
  }

  split(): boolean {
    throw new Error('every link of a fixed topology is decided');
  }

  #search({ from, to, avoiding, within, links }: PathQuery, changes: readonly number[]): number {
    const changed = changes.flatMap(pairOf);
    const seen = new Set([from, ...avoiding]);
    let frontier = [from];
    for (let hops = 0; hops <= within && frontier.length > 0; hops++) {
      if (frontier.includes(to)) return YES;
      const next: number[] = [];
      for (const a of frontier) {
        for (const b of changed.includes(a) ? [...this.candidates(a), ...changed] : this.candidates(a)) {
          if (seen.has(b) || !counts(links, this.isLinked(a, b), timesChanged(changes, a, b))) continue;
          seen.add(b);
          next.push(b);
        }
      }
      frontier = next;
    }
    return NO;
  }
}
