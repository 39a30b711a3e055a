// The voter table of the paper's section 3.2.
import { type NodeId, type NodeSet, nodesOf } from '../../../src/model/index.js';

export interface Trial {
  readonly suspect: NodeId;
  /** Absent if any neighbour may vote. */
  readonly jury?: NodeSet;
  /** The jurors whose notice came in time. */
  readonly voters: NodeSet;
  /** The jurors whose check the suspect has passed on. */
  readonly passed: NodeSet;
}

export type Outcome = 'convict' | 'clear' | 'undecided';

interface Readings {
  readonly noVoters: Outcome;
  readonly tally: 'majority' | 'unanimous';
}

export function countVotes({ voters, passed }: Trial): { clear: number; guilty: number } {
  const clear = nodesOf(voters).filter((voter) => voter in passed).length;
  return { clear, guilty: nodesOf(voters).length - clear };
}

export function outcomeOf(trial: Trial, { noVoters, tally }: Readings): Outcome {
  const { clear, guilty } = countVotes(trial);
  if (clear + guilty === 0) return noVoters;
  if (clear === guilty || (tally === 'unanimous' && clear > 0 && guilty > 0)) return 'undecided';
  return clear > guilty ? 'clear' : 'convict';
}
