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
  /** The first rung, and whether it is the only one. */
  readonly rung: number;
  readonly isFixed?: boolean;
}

/** The lowest rungs may be too narrow for data to move. */
const MAX_IDLE_RUNGS = 4;
export const LAST_RUNG = 16;

export async function climb(prover: Prover, property: Property, effort: Effort, budget: Budget): Promise<Outcome> {
  let best: Outcome | undefined;
  let [spent, idle] = [0, 0];
  for (let rung = effort.rung; ; rung++) {
    const caps = prover.capsAt(rung);
    const work = (best ? effort.wider : effort.first) - spent;
    const own = budget.within({ work });
    try {
      if (best && work <= 0) return best;
      const attempt = await prover.attempt(property, caps, own);
      if (attempt.outcome === 'alarm') return { doubt: attempt.why, kind: 'alarm' };
      if (attempt.outcome === 'proved') best = { caps };
      const isHopeless = attempt.outcome === 'idle' && ++idle === MAX_IDLE_RUNGS;
      if (effort.isFixed || caps.reached.size === 0 || rung >= LAST_RUNG || isHopeless) {
        const doubt =
          attempt.outcome === 'idle' ? `no run tested it: ${attempt.why}` : 'the caps would cut off an ordinary run';
        return best ?? { doubt, kind: 'refusal' };
      }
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
