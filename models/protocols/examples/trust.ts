// A trust score: each node listens whether its next hop passes data on.
import {
  field,
  type NodeId,
  type NodeTable,
  packetKey,
  param,
  payload,
  put,
  without,
} from '../../../src/model/index.js';
import aodv from '../aodv/index.js';

export default aodv
  .extend({
    id: 'trust',
    summary: 'An example: a score for each next hop rises with a forwarded packet, and falls with a dropped one',
    claims: [
      {
        says: 'A black hole takes only a few packets before the network routes round it.',
        properties: ['bounded-loss', 'recovery'],
      },
    ],
    rules: [
      'A node that hands on a packet listens for its next hop to do the same.',
      "That neighbour's score rises by one if it does, and falls by one if it does not.",
      'At a score of 0 the node blacklists it, and floods an alarm that everyone believes.',
    ],
    parameters: { credit: param.integer(2, 'the first and highest score; at 0 a node is blacklisted', { min: 1 }) },
    properties: ['bounded-loss', 'recovery'],
    concedes: ['no-capture', 'no-forged-route', 'delivery', 'detection', 'hop-integrity'],
    overhears: true,
    blacklists: true,
    timerUnitMs: 500,
    // For each packet under watch, the neighbour that owes it.
    context: { owed: {} as Record<string, NodeId>, scores: {} as NodeTable<number> },
    events: { settled: payload<{ debt: string; change: number }>() },
  })
  .message('alarm', { travels: 'everyone', fields: { suspect: field.node }, means: { accuses: 'suspect' } })
  .define(['overheard', 'data', 'linkFailure'], {
    actions: {
      noteForwarding: ({ context, event: { from, frame }, raise }) => {
        if (frame.type === 'data' && context.owed[packetKey(frame.packet)] === from)
          raise({ type: 'settled', debt: packetKey(frame.packet), change: 1 });
      },
      // A packet that never reached the neighbour is not its fault.
      excuse: ({ event: { frame }, raise }) => {
        if (frame.type === 'data') raise({ type: 'settled', debt: packetKey(frame.packet), change: 0 });
      },
    },
  })
  .define('settled', {
    actions: {
      rate: ({
        context: { owed, scores },
        params: { credit },
        event: { debt, change },
        set,
        stopTimer,
        raise,
        post,
      }) => {
        const suspect = owed[debt]!;
        const score = Math.min(Math.max((scores[suspect] ?? credit) + change, 0), credit);
        stopTimer(debt);
        set({ owed: without(owed, debt), scores: put(scores, suspect, score) });
        if (score > 0) return;
        raise({ type: 'blacklist', node: suspect });
        post({ type: 'alarm', suspect });
      },
    },
  })
  .chart('watch', {
    on: {
      dataLeft: {
        guard: ({ event: { to, packet } }) => to !== packet.dest,
        actions: ({ context, event: { to, packet }, set, startTimer }) => {
          set({ owed: put(context.owed, packetKey(packet), to!) });
          startTimer(packetKey(packet), 1, { type: 'settled', debt: packetKey(packet), change: -1 });
        },
      },
      overheard: { actions: 'noteForwarding' },
      data: { actions: 'noteForwarding' },
      linkFailure: { actions: 'excuse' },
      settled: { guard: ({ context, event }) => event.debt in context.owed, actions: 'rate' },
      alarmArrived: { actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.frame.suspect }) },
    },
  });
