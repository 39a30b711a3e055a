// The claim and charts. The model is built up from frames.ts, checks.ts, relay.ts and source.ts.
import { withSource } from './source.js';

export default withSource
  .extend({
    id: 'hardened',
    summary: 'Signed source routes, signed acknowledgements, and a search that avoids the relays of a failed route',
    source: 'Part of holecheck, from ideas of DSR, Ariadne and ODSBR',
    claims: [
      {
        says: 'Hands no data to an attacker that has no real way on.',
        attacker: 'general',
        set: { budget: 1, about: 'flows', pathLength: 2 },
        properties: ['no-forged-route'],
      },
      { says: 'Finds a way round a relay that drops data.', attacker: 'dropper', properties: ['delivery'] },
    ],
    rules: [
      'A request records its path, which must end with its sender. The source signs all the rest.',
      'Only the destination replies. It signs the path of the first copy, with the id of the request.',
      'A reply gives a route only if it came back along its path, hop by hop.',
      'Data carries its path and a serial number, signed by the source and by the last hop. Relays hold no routes.',
      'A relay passes on each serial number once. The destination signs an acknowledgement, and a relay an error.',
      'When a route fails, the source discovers again, avoiding each of its relays in turn, and resends.',
      'When no reply comes, the source asks again for a reply that is flooded. If that comes only by another way, its route counts as failed.',
      'When nothing is left to try, it drops its data and pauses.',
    ],
    assumptions: ['Every node has a key pair of its own and knows all public keys.'],
  })
  .chart('relay', {
    initial: 'up',
    states: {
      up: {
        on: {
          rreq: [
            { guard: 'isDestination', actions: ['noteRequest', 'answerRequest'] },
            { actions: ['noteRequest', 'forwardRequest'] },
          ],
          rrep: [
            { guard: 'isFloodForOther', actions: ['noteReply', 'floodReply'] },
            { guard: 'isForOther', actions: ['noteReply', 'passBack'] },
          ],
          data: [
            { guard: 'hasArrived', actions: ['noteData', 'deliverData', 'acknowledge'] },
            { actions: ['noteData', 'forwardData'] },
          ],
          ack: { guard: 'isForOther', actions: 'passBack' },
          rerr: [{ guard: 'isForOther', actions: 'passBack' }, { actions: 'giveUpRoute' }],
          linkFailure: { actions: 'reportBrokenLink' },
        },
      },
    },
  })
  .chart('source', {
    per: {
      send: ({ packet }) => packet.dest,
      rrep: ({ frame }) => frame.dest,
      ack: ({ frame }) => frame.dest,
      routeBroke: ({ dest }) => dest,
    },
    delays: {
      replyWait: ({ params }) => params.replyWait,
      ackWait: ({ params }) => params.ackWait,
      pause: ({ params }) => params.pause,
    },
    initial: 'idle',
    on: { send: { actions: 'bufferData' }, newRound: { target: '.idle', actions: 'giveUp' } },
    states: {
      idle: { on: { send: { target: 'discovering', actions: 'bufferData' } } },
      discovering: {
        entry: 'sendRequest',
        on: {
          rrep: [
            { guard: 'givesRoute', target: 'awaitingAcks', actions: ['takeRoute', 'sendWaiting'] },
            { guard: 'isOwnReply', actions: 'noteWithheld' },
          ],
        },
        after: {
          replyWait: [
            { guard: 'isWithheld', target: 'planning', actions: 'suspectWithholders' },
            { target: 'planning', actions: 'noteSilence' },
          ],
        },
      },
      awaitingAcks: {
        always: { guard: 'isAllAcked', target: 'connected' },
        on: {
          send: { actions: ['bufferData', 'sendWaiting'] },
          // The timer runs for the oldest packet, so a relay cannot hold it off by passing on the later ones.
          ack: [
            { guard: 'acksOldest', target: 'awaitingAcks', reenter: true, actions: ['noteAck', 'sendWaiting'] },
            { guard: 'isOwnAck', actions: ['noteAck', 'sendWaiting'] },
          ],
          // Nodes move, so a break in a route that has delivered casts no suspicion.
          routeBroke: [
            { guard: 'isProven', target: 'planning', actions: 'forgetRoute' },
            { target: 'planning', actions: ['suspectRelays', 'forgetRoute'] },
          ],
        },
        after: { ackWait: { target: 'planning', actions: ['suspectRelays', 'forgetRoute'] } },
      },
      connected: { on: { send: { target: 'awaitingAcks', actions: ['bufferData', 'sendWaiting'] } } },
      planning: {
        always: [
          { guard: 'hasPlan', target: 'discovering' },
          { guard: 'mayRestart', target: 'resting', actions: 'restartSearch' },
          { target: 'resting', actions: 'giveUp' },
        ],
      },
      resting: { after: { pause: [{ guard: 'hasData', target: 'discovering' }, { target: 'idle' }] } },
    },
  });
