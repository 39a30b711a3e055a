// The AODV of ns-3.37, as a delta. `holecheck conform aodv --set implementation=ns-3` compares it with the real code.
import { entriesOf } from '../../../../src/model/index.js';
import type { Core } from '../core.js';
import { withErrors } from './errors.js';
import { declare } from './frames.js';
import { forward, sourceOf } from './ip.js';
import { withReplies } from './replies.js';
import { withRequests } from './requests.js';
import { withSearch } from './search.js';
import { validated, withSender } from './table.js';

const aged = ({ frame: { ipTtl } }: { frame: { ipTtl?: number } }): { ipTtl?: number } => ({
  ipTtl: ipTtl && ipTtl - 1,
});

const isOnDetour = (frame: { readonly type: string }): boolean =>
  frame.type !== 'data' && ('ipDest' in frame || 'ipSource' in frame);

export const asNs3 = (aodv: Core) =>
  withSearch(withErrors(withReplies(withRequests(declare(aodv)))))
    .stamp('rreq', { relayed: aged })
    .stamp('rrep', { relayed: aged })
    .stamp('timeExceeded', { relayed: aged })
    .provide({
      guards: {
        // ns-3 knows a sender by its IP address, and that of data is its source's.
        listens: ({ context, event: { from, frame }, inherited }) =>
          frame.type === 'data' ? !(from in context.blacklist) : !isOnDetour(frame) && inherited(),
      },
      actions: { boot: ({ event, inherited }) => inherited({ ...event, seq: event.seq === 1 ? 0 : event.seq }) },
    })
    .define('ignored', {
      guards: { isOnDetour: ({ event }) => isOnDetour(event.frame) },
      actions: {
        followDetour: (scope) => {
          const { self, event, check, raise } = scope;
          const {
            ipSource: _,
            ipDest,
            ...frame
          } = event.frame as typeof event.frame & Partial<Record<'ipSource' | 'ipDest', typeof self>>;
          const from = sourceOf(event.from, event.frame);
          if (from === self) return;
          if (ipDest && ipDest !== self) forward(scope, from, ipDest, frame);
          else if (check('listens', { type: 'ignored', from, frame }))
            raise({ type: frame.type, from, frame } as never);
        },
      },
    })
    .define('rrepAck', {
      actions: {
        noteAcknowledgement: ({ context, params, event: { from }, set }) =>
          set({ routes: validated(withSender(context.routes, from, params), from) }),
      },
    })
    .chart('ip', {
      initial: 'up',
      states: {
        up: {
          on: {
            ignored: { guard: 'isOnDetour', actions: 'followDetour' },
            rrepAck: { actions: 'noteAcknowledgement' },
          },
        },
      },
    })
    .view('routes', ({ context }) =>
      entriesOf(context.routes).map(([dest, { next, hops, seq, valid }]) => ({ dest, next, hops, seq, valid })),
    );
