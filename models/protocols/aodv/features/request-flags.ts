// The G and D flags of a request: RFC 3561, sections 5.1 and 6.6.3.
import { field } from '../../../../src/model/index.js';
import type { Core } from '../core.js';

/** A flag that is clear is left out. */
export const flag = { ...field.optional(field.flag), tried: [null, true] };

export const requestFlags = { gratuitous: flag, destinationOnly: flag };

export const withRequestFlags = (aodv: Core) =>
  aodv
    .extend({ id: 'aodv', frames: { rreq: { fields: requestFlags } } })
    .stamp('rreq', {
      created: ({ params }) => ({
        gratuitous: params.gratuitousFlag === 'set' || undefined,
        destinationOnly: params.destinationOnlyFlag === 'set' || undefined,
      }),
    })
    .provide({
      guards: { mayAnswer: ({ event, inherited }) => inherited() && !event.frame.destinationOnly },
      actions: {
        answerFromTable: ({ context: { routes }, event: { frame }, inherited, unicast }) => {
          inherited();
          const [back, ahead] = [routes[frame.origin], routes[frame.dest]];
          if (!back?.valid || !ahead || !frame.gratuitous) return;
          unicast(ahead.next, {
            type: 'rrep',
            origin: frame.dest,
            dest: frame.origin,
            seq: frame.originSeq,
            hops: back.hops,
          });
        },
      },
    });
