// The named guards and actions of the bait and of the shared blacklist.
import { type NodeId, nodesOf, unusedAddress } from '../../../src/model/index.js';
import { declared } from './frames.js';

function addressOf(source: NodeId, bait: number, kind: 'fresh' | 'fixed'): NodeId {
  return kind === 'fixed' ? unusedAddress('bait') : unusedAddress(source, bait);
}

export const withRules = declared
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
