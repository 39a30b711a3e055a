// Proves a property under ever wider caps, for as long as that stays cheap. The widest proof stands.
import type { Property } from '../model/property.js';
import type { Budget } from '../search/budget.js';
import { Stopped } from '../support/errors.js';
import type { Caps } from './caps.js';
import type { Prover } from './prover.js';
import { Unprovable } from './unprovable.js';

export type Outcome =
  | { readonly caps: Caps; readonly doubt?: undefined }
  /** After an alarm the property may fail. */
  | { readonly doubt: string; readonly kind: 'alarm' | 'limit' | 'refusal' };

export interface Effort {
  /** The work after which it gives up on a first proof, and on wider ones. */
  readonly first: number;
  readonly wider: number;
  /** Only this rung. */
  readonly rung?: number;
}

/** The lowest rungs may be too narrow for data to move. */
const LAST_IDLE_RUNG = 5;
const LAST_RUNG = 16;

export async function climb(prover: Prover, property: Property, effort: Effort, budget: Budget): Promise<Outcome> {
  let best: Outcome | undefined;
  let spent = 0;
  for (let rung = effort.rung ?? 1; ; rung++) {
    const caps = prover.capsAt(rung);
    const work = (best ? effort.wider : effort.first) - spent;
    const own = budget.within({ work });
    try {
      if (best && work <= 0) return best;
      const attempt = await prover.attempt(property, caps, own);
      const isLast = effort.rung !== undefined || caps.reached.size === 0;
      if (attempt.outcome === 'alarm') return { doubt: attempt.why, kind: 'alarm' };
      if (attempt.outcome === 'proved') best = { caps };
      else if (isLast || rung === LAST_IDLE_RUNG) return { doubt: `no run tested it: ${attempt.why}`, kind: 'refusal' };
      if (isLast || rung === LAST_RUNG) return best!;
      spent += own.work;
    } catch (error) {
      if (error instanceof Unprovable) return { doubt: error.message, kind: 'refusal' };
      if (!(error instanceof Stopped)) throw error;
      const cause = error.limit === 'states' ? 'the states of single nodes do not close' : error.message;
      const { largest } = prover.growth;
      return best ?? { doubt: largest ? `${cause}: ${largest}` : cause, kind: 'limit' };
    }
  }
}
