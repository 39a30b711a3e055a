// The paper's claim and rules, on top of PEAK in mr-aodv. Its frames are in frames.ts, and its named guards and actions in rules.ts.
import { put } from '../../../src/model/index.js';
import { withRepairs } from './repairs.js';
import { withRules } from './rules.js';

const paper = withRules
  .extend({
    id: 'bait-peak',
    summary: 'A request for an address that nobody has baits black holes, and PEAK screens the real replies',
    source: 'Khajuria and Kumar 2014, doi:10.9790/0661-16212126133',
    claims: [
      {
        says: 'Detects a black hole that bids above PEAK, and gives it no data.',
        properties: ['no-forged-route', 'no-capture'],
      },
      {
        says: 'A black hole that bids under PEAK is caught by the bait.',
        attacker: 'low-seq',
        properties: ['no-forged-route'],
      },
      { says: 'So is a gray hole.', attacker: 'gray-hole', properties: ['no-forged-route'] },
    ],
    rules: [
      'A discovery starts with a bait: an ordinary request for a fresh address that no node has.',
      'A reply records its creator. The source blacklists the creator of any reply to a bait.',
      "After a wait comes the real request. Each request carries its origin's blacklist, which every node adopts.",
      'Each node tests bids against PEAK as in mr-aodv, and blacklists the recorded creator of one above it.',
    ],
  })
  // The bait: section IV, steps 1 to 6.
  .provide({
    actions: {
      startDiscovery: ({ key, raise }) => raise({ type: 'routeWanted', dest: key }),
      doubtReply: ({ event, check, raise, inherited }) => {
        if (check('answersBait')) raise({ ...event, type: 'baitTaken' });
        else inherited();
      },
    },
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
  .chart('trap', { initial: 'set', states: { set: { on: { baitTaken: { actions: 'blameForBait' } } } } })
  // Who is blamed for a reply, and how requests spread the blame: sections III and IV, steps 8 to 17.
  .stamp('rreq', { created: ({ context }) => ({ blacklist: context.blacklist }) })
  .stamp('rrep', {
    created: ({ self }) => ({ record: self }),
    relayed: ({ self, params }) => (params.recordHolds === 'lastSender' ? { record: self } : {}),
  })
  .provide({
    guards: {
      listens: ({ context, params, event: { frame }, inherited }) =>
        inherited() && !(frame.type === 'rrep' && params.blame === 'record' && frame.record in context.blacklist),
    },
    actions: {
      noteNeighbour: ({ context, params, event, set, inherited }) => {
        if (params.listNeedsEntry) set({ heard: put(context.heard, event.from, true) });
        inherited();
      },
      markSeen: ({ run, inherited }) => {
        run('adoptList');
        inherited();
      },
      blameForBid: ({ params, event, raise, inherited }) => {
        if (params.blame === 'record') raise({ type: 'blacklist', node: event.frame.record });
        else inherited();
      },
    },
  });

export default withRepairs(paper);
