// HELLO messages: RFC 3561, sections 6.9 and 6.10.
import { field, isNewer, type NodeId, payload, put } from '../../../../src/model/index.js';
import type { Core } from '../core.js';
import { NEW, renewRoute } from '../lifetime.js';
import { seqOf } from '../routes.js';

export const withHello = (aodv: Core) =>
  aodv
    .extend({
      id: 'aodv',
      frames: { hello: { fields: { seq: field.seq } } },
      events: { helloMissed: payload<{ neighbour: NodeId }>() },
    })
    .every('helloDue', ({ helloPeriod }) => helloPeriod)
    .define({ actions: { sendHello: ({ context, broadcast }) => broadcast({ type: 'hello', seq: context.seq }) } })
    .define('hello', {
      actions: {
        learnFromHello: (scope) => {
          const { self, context, params, event, set } = scope;
          if (event.from === self) return;
          const stored = seqOf(context.routes, event.from);
          const seq = isNewer(stored, event.frame.seq, params.seqCompare) ? stored : event.frame.seq;
          set({ routes: put(context.routes, event.from, { seq, hops: 1, next: event.from, valid: true }) });
          renewRoute(scope, event.from, NEW);
        },
        awaitHello: ({ params: { helloLoss, helloPeriod }, event: { from }, startTimer }) => {
          if (helloLoss === 'none') return;
          // The last one may be a little late.
          startTimer(`hello(${from})`, helloLoss * helloPeriod + 1, { type: 'helloMissed', neighbour: from });
        },
      },
    })
    .define('helloMissed', {
      actions: {
        loseNeighbour: ({ self, context: { seq }, event, raise }) =>
          raise({ type: 'linkFailure', from: self, to: event.neighbour, frame: { type: 'hello', seq } }),
      },
    })
    .chart('hello', {
      initial: 'up',
      states: {
        up: {
          on: {
            helloDue: { actions: 'sendHello' },
            hello: { actions: ['learnFromHello', 'awaitHello'] },
            helloMissed: { actions: 'loseNeighbour' },
          },
        },
      },
    });
