import type { Counterexample } from '../../counterexample/format.js';
import type { Layout } from '../figures/geometry.js';

/** What an export draws. */
export interface Figure {
  readonly counterexample: Counterexample;
  readonly layout: Layout;
  /** The network is drawn as it is after this step. */
  readonly step: number;
  readonly only?: 'network' | 'chart';
}

/** Exports draw the next hops toward the destination of the first flow. */
export const towardOf = ({ flows }: Counterexample): string => flows[0]![1];
