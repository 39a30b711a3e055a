import { type NodeId, nodesOf, put, unusedAddress } from '../../../src/model/index.js';
import { declared } from './frames.js';

function addressOf(source: NodeId, bait: number, kind: 'fresh' | 'fixed'): NodeId {
  return kind === 'fixed' ? unusedAddress('bait') : unusedAddress(source, bait);
}

// Who is blamed for a reply, and how requests spread the blame: sections III and IV, steps 8 to 17.
const withSharedBlacklist = declared
  .stamp('rreq', { created: ({ context }) => ({ blacklist: context.blacklist }) })
  .stamp('rrep', {
    created: ({ self }) => ({ record: self }),
    relayed: ({ self, params }) => (params.recordHolds === 'lastSender' ? { record: self } : {}),
  })
  .define('rreq', {
    actions: {
      adoptList: ({ context: { blacklist, heard, routes }, params, event: { frame }, raise }) => {
        for (const node of nodesOf(frame.blacklist)) {
          const isKnown = !params.listNeedsEntry || node in heard || node in routes;
          if (isKnown && !(node in blacklist)) raise({ type: 'blacklist', node });
        }
      },
    },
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

// The bait: section IV, steps 1 to 6.
export const withRules = withSharedBlacklist
  .define('rrep', {
    guards: {
      answersBait: ({ self, context, params, event: { frame } }) => {
        if (frame.origin !== self) return false;
        for (let bait = context.baits; bait > 0; bait--) {
          if (frame.dest === addressOf(self, bait, params.baitAddress)) return true;
        }
        return false;
      },
    },
  })
  .provide({
    actions: {
      startDiscovery: ({ key, raise }) => raise({ type: 'routeWanted', dest: key }),
      doubtReply: ({ event, check, raise, inherited }) => {
        if (check('answersBait')) raise({ ...event, type: 'baitTaken' });
        else inherited();
      },
    },
  })
  .define('baitTaken', {
    actions: {
      blameForBait: ({ params, event, raise, run }) => {
        raise({ type: 'blacklist', node: event.frame.record });
        if (params.countReceived === 'all') run('countUntested', { ...event, type: 'ignored' });
      },
    },
  })
  .define({
    guards: {
      needsNoBait: ({ context, params }) => params.baitWhen === 'once' && context.baits > 0,
      skipsWait: ({ params }) => params.baitWait === 'none',
    },
    actions: {
      layBait: ({ self, context, params, set, run }) => {
        const baits = params.baitAddress === 'fixed' ? 1 : context.baits + 1;
        set({ baits });
        run('sendRequest', { type: 'discover', dest: addressOf(self, baits, params.baitAddress) });
      },
      askInEarnest: ({ key, raise }) => raise({ type: 'discover', dest: key }),
    },
  });
