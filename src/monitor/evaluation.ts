// Runs one check of a property, and notes what it reads. A user's property is checked as a user's protocol is.

import { diagnose } from '../machine/checked.js';
import { sealed } from '../machine/sealing.js';
import { ModelError } from '../model/model-error.js';
import type { Finding, Property, World } from '../model/property.js';
import { OPEN, YES } from '../network/links.js';
import { classesOf } from '../network/scenario.js';
import { type GroundTruth, keyOf, type Read } from './ground-truth.js';
import { type Lens, otherLens, plainLens } from './lens.js';

/** `key` stands for the check's other argument. */
export type Check = (property: Property, key: number, world: World, lens: Lens) => Finding;

export interface Answered {
  readonly read: Read;
  readonly answer: number;
}

export interface Evaluation {
  readonly finding: string | false;
  readonly reads: readonly Answered[];
}

const MAX_LENSES = 6;
/** This many evaluations are repeated on a fresh copy of the property, and of later ones a share. */
const RECHECKED_IN_FULL = 5000;
const RECHECKED_ONE_IN = 61;

export class Evaluator {
  readonly #views: { readonly lens: Lens; readonly world: World }[] = [];
  #reads: Answered[] = [];
  #answer: (read: Read) => number;
  #count = 0;

  constructor(
    private readonly truth: GroundTruth,
    private readonly property: Property,
    private readonly name: string,
    private readonly check: Check,
  ) {
    this.#answer = this.#ask;
  }

  evaluate(key: number): Evaluation {
    this.#reads = [];
    const finding = this.#run(this.property, key, 0);
    if (!this.property.isBuiltIn) {
      this.#compareLenses(key, finding);
      if (++this.#count <= RECHECKED_IN_FULL || this.#count % RECHECKED_ONE_IN === 0) this.#planRecheck(key, finding);
    }
    return { finding, reads: this.#reads };
  }

  unsteady(): ModelError {
    return this.#broken(
      new ModelError('nondeterminism', 'it judges one state in two ways. It must keep no state of its own.'),
    );
  }

  #ask(read: Read): number {
    // Any one completion will do, and this is the one with the most links.
    const answer = this.truth.answer(read);
    this.#reads.push({ read, answer: answer === OPEN && read.kind === 'path' ? YES : answer });
    return this.#reads.at(-1)!.answer;
  }

  /** What it reads under the other lenses counts as read too, so that it is asked again when any of that changes. */
  #compareLenses(key: number, finding: string | false): void {
    const { size, scenario } = this.truth.network;
    const lenses = Math.min(Math.max(...classesOf(scenario, size), scenario.attackers.length, 1), MAX_LENSES);
    const distinct = (): Answered[] => [...new Map(this.#reads.map((each) => [keyOf(each.read), each])).values()];
    const own = distinct().length;
    for (let lens = 1; lens <= lenses; lens++) {
      if (!this.#run(this.property, key, lens) !== !finding) {
        if (this.#run(this.property, key, 0) !== finding) throw this.unsteady();
        const advice = 'Do not pick a node or a route by its place in a list, or by a name such as "M".';
        throw this.#broken(
          new ModelError('node-order', `it monitors differently when the nodes are renamed. ${advice}`),
        );
      }
      this.#reads = distinct();
      if (this.#reads.length === own) return;
    }
  }

  #planRecheck(key: number, finding: string | false): void {
    const reads = this.#reads;
    const repeat = (property: Property): void => {
      const answers = new Map(reads.map(({ read, answer }) => [keyOf(read), answer]));
      this.#answer = (read) => {
        if (!answers.has(keyOf(read))) throw new ModelError('nondeterminism', 'it keeps state of its own.');
        return answers.get(keyOf(read))!;
      };
      try {
        if (this.#run(property, key, 0) !== finding) throw this.unsteady();
      } finally {
        this.#answer = this.#ask;
      }
    };
    const group = `property ${this.property.id} ${this.property.file} ${this.name} ${Boolean(finding)}`;
    const { recheck } = this.truth.network.states;
    recheck.add(group, ({ property }) => repeat(this.property.reload ? property! : this.property), this.property);
  }

  #run(property: Property, key: number, lensIndex: number): string | false {
    const { lens, world } = this.#view(lensIndex);
    try {
      const finding: unknown = property.isBuiltIn
        ? this.check(property, key, world, lens)
        : sealed(() => this.check(property, key, world, lens));
      if (finding === undefined || finding === false || finding === null) return false;
      if (typeof finding === 'string' && finding !== '') return finding;
      throw new Error(
        `a check returns a sentence where the property fails, and nothing where it holds; not ${JSON.stringify(finding)}`,
      );
    } catch (error) {
      throw this.#broken(error);
    }
  }

  #view(index: number): { readonly lens: Lens; readonly world: World } {
    if (!this.#views[index]) {
      const { size, scenario } = this.truth.network;
      const lens = index === 0 ? plainLens(size) : otherLens(scenario, size, index - 1);
      const world = this.truth.world(this.property.needs ?? [], (read) => this.#answer(read), lens);
      this.#views[index] = { lens, world: Object.freeze(world) };
    }
    return this.#views[index];
  }

  #broken(error: unknown): ModelError {
    const { fault, message, cause } = diagnose(error);
    return Object.assign(new ModelError(fault, `the property ${this.property.id} is broken: ${message}`), { cause });
  }
}
