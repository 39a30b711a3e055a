// One check of a property, remembered as a decision tree over what it reads. The property's own code runs only to add
// a path to the tree, so a user's property costs little more than a built-in one, in either engine.
import { NO, OPEN, YES } from '../network/links.js';
import { LINK_CHANGED, pairCode } from '../network/progress.js';
import type { Evaluation, Evaluator } from './evaluation.js';
import type { GroundTruth, Read } from './ground-truth.js';

interface Fork {
  readonly read: Read;
  readonly next: Map<number, Tree>;
}

/** A leaf is the finding, or `false`. */
type Tree = Fork | string | false;

/** Is told of the links under which there is a finding. */
export interface Collector {
  /** Has it got all completions of the links as they are now decided? */
  has(): boolean;
  /** Takes the links as they are now decided, and says whether that is enough. */
  add(): boolean;
}

const MAX_PATHS = 300_000;

function linksIn(masks: Int32Array): [number, number][] {
  const links: [number, number][] = [];
  for (let a = 0; a < masks.length; a++)
    for (let b = 0; b < a; b++) if (((masks[a]! >> b) | (masks[b]! >> a)) & 1) links.push([a, b]);
  return links;
}

export class Question {
  /** Whether it has read nothing but views so far. */
  readsOnlyViews = true;
  readonly #roots = new Map<number, Tree>();
  #latest: Evaluation | undefined;
  #paths = 0;
  #key = 0;
  #finding: string | undefined;
  #collector: Collector | undefined;

  constructor(
    private readonly truth: GroundTruth,
    private readonly evaluator: Evaluator,
    /** If not, only the latest finding is kept. For fixed links and one key only. */
    private readonly growsTree = true,
  ) {}

  /** The finding under some completion of the links. `key` stands for the check's other argument. */
  ask(key: number, collector?: Collector, isAboutStep = false): string | undefined {
    if (!this.growsTree) return this.#askAfresh();
    if (this.#paths > MAX_PATHS) {
      this.#roots.clear();
      this.#paths = 0;
    }
    this.#key = key;
    this.#finding = undefined;
    this.#collector = collector;
    this.#walkWithChanges(isAboutStep);
    return this.#finding;
  }

  /** With late changes, it also tries each that could alter an answer. It would have come just before, or just after, the step. */
  #walkWithChanges(isAboutStep: boolean): boolean {
    const { network, row } = this.truth;
    const { late } = network.links;
    if (!late || !network.mayChangeLate(row)) return this.#walk(this.#roots, this.#key);
    late.decisive.fill(0);
    if (this.#walk(this.#roots, this.#key)) return true;
    if (!late.decisive.some(Boolean)) return false;
    const progress = row[network.size]!;
    return linksIn(late.decisive).some(([a, b]) => {
      network.advance(row, LINK_CHANGED, pairCode(a, b));
      // A link that the step has read must be as the step found it.
      const isUsed = isAboutStep && (late.used[a]! >> b) & 1;
      const isPossible = !isUsed || network.mayChangeLate(row);
      if (isUsed) network.advance(row, LINK_CHANGED, pairCode(a, b));
      const isEnough = isPossible && this.#walkWithChanges(isAboutStep);
      row[network.size] = progress;
      return isEnough;
    });
  }

  #askAfresh(): string | undefined {
    const isStale = this.#latest?.reads.some(({ read, answer }) => this.truth.answer(read) !== answer) ?? true;
    if (isStale) this.#latest = this.evaluator.evaluate(0);
    return this.#latest!.finding || undefined;
  }

  /** Returns true once there is no need to look further. */
  #walk(branches: Map<number, Tree>, answer: number): boolean {
    let [level, key] = [branches, answer];
    for (;;) {
      const tree = level.get(key);
      if (tree === undefined) this.#grow();
      else if (tree === false) return false;
      else if (typeof tree === 'string') return this.#found(tree);
      else {
        const next = this.truth.answer(tree.read);
        if (next === OPEN && tree.read.kind === 'path') return this.#split(tree, () => this.#walk(level, key));
        level = tree.next;
        key = next;
      }
    }
  }

  #found(finding: string): boolean {
    this.#finding = finding;
    return this.#collector?.add() ?? true;
  }

  #split({ read, next }: Fork, again: () => boolean): boolean {
    if (read.kind !== 'path' || (next.get(YES) === false && next.get(NO) === false) || this.#collector?.has())
      return false;
    const { network, row } = this.truth;
    return network.links.split(read.query, network.progressOf(row).changes, next.get(YES) !== false, again);
  }

  #grow(): void {
    const { finding, reads } = this.evaluator.evaluate(this.#key);
    let [level, key] = [this.#roots, this.#key];
    for (const { read, answer } of reads) {
      const fork = level.get(key) ?? { read, next: new Map() };
      if (typeof fork !== 'object' || fork.read !== read) throw this.evaluator.unsteady();
      this.readsOnlyViews &&= read.kind === 'view';
      level.set(key, fork);
      [level, key] = [fork.next, answer];
    }
    if (level.has(key)) throw this.evaluator.unsteady();
    level.set(key, finding);
    this.#paths++;
  }
}
