import { type FrameOf, field, type Heard, type NodeId, type NodeTable, param } from '../../../src/model/index.js';
import aodv from '../aodv/index.js';
import type { Bids } from './threshold.js';
import type { Trial } from './votes.js';

const literal = <const V>(value: V, section: string) => ({ literal: { value, section } });

const answerFields = { origin: field.node, dest: field.node, seq: field.seq, hops: field.hops };

export const declared = aodv.extend({
  id: 'brtcm',
  summary: 'The source suspects bids above the mean, and common neighbours test the suspect and vote',
  source: 'Bakshi, Mishra and Batra, BRTCM: Black Hole Removal Using Threshold and Co-operative Method',
  claim: 'Finds and removes a black hole that answers at once with a very high number and swallows all data.',
  rules: [
    'The source holds replies for one unit after its request, and drops later ones.',
    "A reply's gap is its number minus the stored one. The sender of a gap above the mean is a suspect.",
    'Suspects are tried one at a time. The jury is the common neighbours of the source and the suspect.',
    'Each juror asks its neighbours for a route to the source.',
    "On the suspect's answer, the juror sends a check through the suspect and a notice straight to the source.",
    'A notice whose check never comes is a guilty vote. A majority convicts or clears; otherwise the suspect is undecided.',
    'The source releases the replies of all senders that are neither convicted nor undecided.',
    "A convict is blacklisted by the source and, through an alarm, by the source's neighbours.",
  ],
  parameters: {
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
    heedAlarms: param.flag(true, 'a repair, not in the paper: with false, a node trusts only its own trials', {
      readings: [],
    }),
    minGuilty: param.integer(1, 'a repair, not in the paper: how many guilty votes a conviction needs', {
      min: 1,
      max: 255,
    }),
    useCleared: param.flag(
      true,
      "a repair, not in the paper: with false, a cleared suspect's replies are dropped too",
      { readings: [] },
    ),
  },
  frames: {
    detect: {
      means: { summons: { suspect: 'suspect', jury: 'jury', test: 'check', notice: 'notice' } },
      fields: {
        judge: field.node,
        suspect: field.node,
        jury: field.optional(field.nodes, ({ jury }) => jury === 'commonNeighbours'),
      },
    },
    probe: {
      role: 'request',
      answer: 'probeReply',
      // `suspect` decides nothing. It tells a search which answers are sure to be dropped.
      fields: { origin: field.node, id: field.id, dest: field.node, destSeq: field.seq, suspect: field.node },
    },
    probeReply: { role: 'reply', fields: answerFields },
    /** The answer of a node that is not on trial. The juror drops it, so no chart handles it. */
    bystanderReply: { role: 'reply', fields: answerFields },
    check: { role: 'data', means: { testFor: 'judge' }, fields: { judge: field.node, voter: field.node } },
    notice: { fields: { suspect: field.node } },
    alarm: { means: { accuses: 'convict' }, fields: { convict: field.node } },
  },
  context: {
    /** At a source: the replies for each destination, in order of arrival. */
    held: {} as NodeTable<readonly Heard<FrameOf<typeof aodv.types, 'rrep'>>[]>,
    /** The suspects that await a verdict, each with the destination that it bid for. */
    docket: [] as readonly { readonly suspect: NodeId; readonly dest: NodeId }[],
    trial: null as Trial | null,
    /** At a juror: the suspect whose answer it awaits, for each source that summoned it. */
    probing: {} as NodeTable<NodeId>,
    probeId: 0,
    /** At a relay that checks replies: the bids of the latest discovery of each origin and destination. */
    relayedBids: {} as Readonly<Record<string, Bids>>,
  },
  blacklists: true,
  knowsNeighbours: ({ jury }) => jury === 'commonNeighbours',
  // One unit must cover a request's way across the network and the reply's way back.
  timerUnitMs: 200,
});
