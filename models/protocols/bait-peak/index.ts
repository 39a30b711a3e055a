// The paper's claim and charts. The model is built up from frames.ts, rules.ts and repairs.ts.
import { withRepairs } from './repairs.js';

export default withRepairs
  .extend({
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
  })
  .chart('bait', {
    per: { routeWanted: ({ dest }) => dest },
    initial: 'idle',
    states: {
      idle: {
        on: {
          routeWanted: [
            { guard: 'needsNoBait', actions: 'askInEarnest' },
            { guard: 'skipsWait', actions: ['layBait', 'askInEarnest'] },
            { target: 'baiting', actions: 'layBait' },
          ],
        },
      },
      baiting: {
        after: {
          1: [
            { guard: 'hasRoute', target: 'idle' },
            { target: 'idle', actions: 'askInEarnest' },
          ],
        },
      },
    },
  })
  // An answer to a bait may come at any time, long after the wait.
  .chart('trap', { initial: 'set', states: { set: { on: { baitTaken: { actions: 'blameForBait' } } } } });
