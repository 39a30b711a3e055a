import type { Budget } from '../search/budget.js';
import type { Caps } from './caps.js';
import type { SingleNodes } from './single-node.js';

/** What a saturation works with. */
export interface Setting {
  readonly singles: SingleNodes;
  readonly caps: Caps;
  readonly budget: Budget;
  /** Whether each copy of a packet remembers its way, which only a check of hand-overs needs. */
  readonly keepsTrails: boolean;
}
