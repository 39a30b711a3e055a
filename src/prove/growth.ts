// Why a saturation does not close.
import { isToken } from '../model/tokens.js';
import type { Shapes } from '../network/shapes.js';
import { remembered } from '../support/maps.js';
import type { Single } from './single-node.js';

/** Numbers in frames are capped, so a variable with more values than this counts by itself. */
const MAX_NUMBERS = 40;

function numbersIn(value: unknown): number[] {
  if (typeof value !== 'object' || value === null || isToken(value)) return typeof value === 'number' ? [value] : [];
  return Object.values(value).flatMap(numbersIn);
}

export class Growth {
  /** For each variable: its values, and the numbers in them. */
  readonly #variables = new Map<string, { readonly values: Set<number>; readonly numbers: Set<number> }>();
  readonly #seen = new Set<Single>();

  constructor(private readonly shapes: Shapes) {}

  note(states: readonly Single[]): void {
    for (const state of states.filter((each) => !this.#seen.has(each))) {
      this.#seen.add(state);
      const { context, inner } = state.local.value;
      for (const [name, value] of Object.entries({ ...inner?.context, ...context })) {
        const { values, numbers } = remembered(this.#variables, name, () => ({
          values: new Set<number>(),
          numbers: new Set<number>(),
        }));
        const { shape } = this.shapes.of(value);
        if (!values.has(shape)) for (const number of numbersIn(value)) numbers.add(number);
        values.add(shape);
      }
    }
  }

  get counter(): string | undefined {
    return [...this.#variables].find(([, { numbers }]) => numbers.size > MAX_NUMBERS)?.[0];
  }

  /** The variable with the most values, in words. */
  get largest(): string | undefined {
    const [first] = [...this.#variables].sort(([, a], [, b]) => b.values.size - a.values.size);
    return first && `\`${first[0]}\` had taken ${first[1].values.size} values`;
  }
}
