import { type Carries, field, type NodeId, type NodeSet, param, payload } from '../../../src/model/index.js';
import mrAodv from '../mr-aodv.js';

export const declared = mrAodv.extend({
  id: 'bait-peak',
  summary: 'A request for an address that nobody has baits black holes, and PEAK screens the real replies',
  source: 'Khajuria and Kumar 2014, doi:10.9790/0661-16212126133',
  claim: 'Detects single and multiple black and gray holes. Whoever bids under PEAK is caught by the bait.',
  rules: [
    'A discovery starts with a bait: an ordinary request for a fresh address that no node has.',
    'A reply records its creator. The source blacklists the creator of any reply to a bait.',
    "After a wait comes the real request. Each request carries its origin's blacklist, which every node adopts.",
    'Each node tests bids against PEAK as in mr-aodv, and blacklists the recorded creator of one above it.',
  ],
  parameters: {
    blame: param.choice(['record', 'sender'], 'whom PEAK blames, and whom the blacklist test of a reply looks at', {
      literal: { value: 'sender', section: 'IV, steps 11 to 16' },
    }),
    recordHolds: param.choice(['creator', 'lastSender'], 'relays leave the record alone, or write their own name', {
      literal: { value: 'creator', section: 'III' },
    }),
    baitWait: param.choice(
      ['timer', 'none'],
      'the source waits for answers to the bait, or sends both requests at once',
      {
        literal: { value: 'timer', section: 'IV, steps 3 to 8: the request lists those caught' },
      },
    ),
    baitWhen: param.choice(['everyDiscovery', 'once'], 'how often a source lays a bait', {
      literal: { value: 'everyDiscovery', section: 'III' },
    }),
    baitAddress: param.choice(['fresh', 'fixed'], 'each bait has its own address, or the network has one', {
      literal: { value: 'fresh', section: 'III: reuse is not mentioned' },
    }),
    listNeedsEntry: param.flag(
      false,
      'a listed node is blacklisted only by those that had a request or reply from it',
      {
        literal: { value: true, section: 'IV, step 9' },
      },
    ),
  },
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
