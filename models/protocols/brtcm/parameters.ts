// Where the paper can be read in several ways. `literal` names the reading that is closest to its words.
import { param } from '../../../src/model/index.js';

const literal = <const V>(value: V, section: string) => ({ literal: { value, section } });

export const parameters = {
  compareWith: param.choice(['gap', 'bid'], 'what is compared with the mean gap', literal('bid', '3.1.1')),
  comparison: param.choice(
    ['above', 'atLeast'],
    'whether a reply at the threshold is suspect too',
    literal('atLeast', 'Algorithm 1, line 14'),
  ),
  divisor: param.choice(
    ['replies', 'neighbours'],
    'the sum of gaps is divided by the number of replies, or of their senders',
    literal('neighbours', '3.1.1, Figure 3'),
  ),
  thresholdAt: param.choice(
    ['timer', 'arrival'],
    'a reply meets the mean of all replies, or of those up to itself',
    literal('timer', 'Algorithm 1, lines 10 to 14'),
  ),
  checkAt: param.choice(
    ['source', 'everyNode'],
    'whether relays also drop replies above their own mean, with no trial',
    literal('source', 'Algorithm 2, notations'),
  ),
  noVoters: param.choice(
    ['undecided', 'convict', 'clear'],
    'the outcome of a trial in which nobody votes',
    literal('convict', 'Algorithm 2, line 27'),
  ),
  tally: param.choice(
    ['majority', 'unanimous'],
    'a mixed vote goes to the majority, or is undecided',
    literal('majority', '3.2, step 12'),
  ),
  blacklistAt: param.choice(
    ['conviction', 'suspicion'],
    'a node is blacklisted once convicted, or from suspicion until it is cleared',
    literal('suspicion', '3.1.1 and Algorithm 2, line 33'),
  ),
  jury: param.choice(
    ['commonNeighbours', 'anyNeighbour'],
    'the source names the common neighbours as jurors, or all that hear it serve',
    literal('commonNeighbours', 'Algorithm 2, line 2'),
  ),
  checkWait: param.integer(3, 'the units from the summons to the verdict; notices count for the first 2', {
    min: 3,
    max: 100,
    ...literal(5, 'Algorithm 2, lines 14 and 16'),
  }),
};
