// What the nodes send and keep.

import { type Carries, field, type NodeId, type NodeSet, payload } from '../../../src/model/index.js';
import mrAodv from '../mr-aodv.js';
import { parameters } from './parameters.js';

export const declared = mrAodv.extend({
  id: 'bait-peak',
  parameters,
  // The first PEAK: the bait, the request and one reply.
  thresholds: ({ firstPeak }) => [firstPeak + 3],
  frames: {
    rreq: { means: { accuses: 'blacklist' }, fields: { blacklist: field.nodes } },
    rrep: { fields: { record: field.node } },
  },
  /** `baits` counts those laid, and so names them. `heard` is kept only for `listNeedsEntry`. */
  context: { baits: 0, heard: {} as NodeSet },
  events: { routeWanted: payload<{ dest: NodeId }>(), baitTaken: payload<Carries<'rrep'>>() },
});
