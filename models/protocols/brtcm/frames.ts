// What the nodes send and keep.

import { type FrameOf, field, type Heard, type NodeId, type NodeTable } from '../../../src/model/index.js';
import aodv from '../aodv/index.js';
import { parameters } from './parameters.js';
import type { Bids } from './threshold.js';
import type { Trial } from './votes.js';

const answerFields = { origin: field.node, dest: field.node, seq: field.seq, hops: field.hops };

export const declared = aodv.extend({
  id: 'brtcm',
  parameters,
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
