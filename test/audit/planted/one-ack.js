// Signed paths. The destination expects a signed acknowledgement of its reply, and bars a neighbour that swallows it.
// Weakness: it never asks again, so one lost acknowledgement bars an honest neighbour.
import { field, payload } from 'holecheck';
import { signed, signedBy, signedPaths } from './signed-paths.js';

export default signedPaths()
  .extend({
    id: 'one-ack',
    blacklists: true,
    events: { answered: payload() },
    frames: {
      ack: {
        fields: {
          by: field.node,
          origin: field.node,
          dest: field.node,
          id: field.id,
          seq: field.seq,
          sig: field.signature(),
        },
      },
    },
  })
  .stamp('ack', { created: signed })
  .provide({
    actions: {
      answerAsDestination: ({ event, inherited, raise }) => {
        inherited();
        raise({ type: 'answered', to: event.from });
      },
    },
  })
  .chart('acking', {
    on: {
      rrep: {
        actions: (h) => {
          const {
            from,
            frame: { origin, dest, id, seq },
          } = h.event;
          if (from === dest && signedBy(h, dest)) h.unicast(from, { type: 'ack', by: h.self, origin, dest, id, seq });
        },
      },
    },
  })
  .chart('watch', {
    per: { answered: ({ to }) => to, ack: ({ from }) => from, linkFailure: ({ to }) => to },
    delays: { patience: () => 2 },
    initial: 'idle',
    states: {
      idle: { on: { answered: 'waiting' } },
      waiting: {
        on: {
          ack: { guard: (h) => h.event.frame.dest === h.self && signedBy(h, h.key), target: 'idle' },
          linkFailure: 'idle',
        },
        after: { patience: { target: 'idle', actions: ({ key, raise }) => raise({ type: 'blacklist', node: key }) } },
      },
    },
  });
