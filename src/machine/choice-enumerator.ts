/**
 * Enumerates every way through a function that makes choices, by running it again and again:
 * `do run(choices.choose); while (choices.advance())`. The function itself stays straight-line code.
 */
export class ChoiceEnumerator implements Chooser {
  limits: Chooser['limits'];
  readonly #picks: number[] = [];
  readonly #counts: number[] = [];
  readonly #menus: (readonly Spelt[] | undefined)[] = [];
  #depth = 0;
  #length = 0;

  /** The picks of the run just made. */
  get picks(): number[] {
    return this.#picks.slice(0, this.#depth).flatMap((pick, depth) => this.#menus[depth]?.[pick]?.picks ?? pick);
  }

  choose(count: number): number {
    const depth = this.#depth++;
    if (depth === this.#length) {
      this.#picks[depth] = 0;
      this.#counts[depth] = count;
      this.#menus[depth] = undefined;
      this.#length++;
    }
    return this.#picks[depth]!;
  }

  among<E extends Spelt>(menu: () => readonly E[]): E {
    const depth = this.#depth;
    const entries = depth === this.#length ? menu() : (this.#menus[depth] as readonly E[]);
    const entry = entries[this.choose(entries.length)]!;
    this.#menus[depth] = entries;
    return entry;
  }

  /** Prepares the next run. When there is none, it is ready for another function. */
  advance(): boolean {
    this.#depth = 0;
    while (this.#length > 0 && ++this.#picks[this.#length - 1]! === this.#counts[this.#length - 1]) this.#length--;
    return this.#length > 0;
  }

  reset(): void {
    this.#depth = this.#length = 0;
    this.limits = undefined;
  }
}

/** Yields the function that chooses, once for each way through the body of the loop that takes it. */
export function* everyWay(): Generator<(count: number) => number> {
  const enumerator = new ChoiceEnumerator();
  const choose = (count: number): number => enumerator.choose(count);
  do yield choose;
  while (enumerator.advance());
}

/** Something that a row of choices would lead to. */
export interface Spelt {
  readonly picks: readonly number[];
}

export interface Chooser {
  /** To be told while a long menu is made. They throw once the search must stop. */
  readonly limits?: { checkLimits(): void; countTrial(): void };
  /** Picks one of `count` options, of which there are at least two. For a loss, option 1 is to miss the frame. An idle one would have changed nothing. */
  choose(count: number, about: 'loss' | 'idle-loss' | 'node' | 'seq' | 'link' | 'forgery' | 'wait'): number;
  /**
   * Only for a chooser that tries everything: takes an entry of a menu in place of a row of choices. It reports the entry's
   * picks as its own, so that any other chooser can repeat the step with no menu.
   */
  among?<E extends Spelt>(menu: () => readonly E[]): E;
}
