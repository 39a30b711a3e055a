// Monitor nodes: they carry no data, watch the nodes around them, and alone may raise an alarm.
import {
  field,
  type NodeId,
  type NodeSet,
  type NodeTable,
  packetKey,
  param,
  payload,
  put,
} from '../../../src/model/index.js';
import aodv from '../aodv/index.js';

export default aodv
  .extend({
    id: 'monitors',
    summary: 'An example: monitor nodes count the packets that go into a neighbour and do not come out',
    claims: [
      {
        says: 'Where monitors hear every node, the network soon routes round a black hole.',
        properties: ['covered-recovery'],
      },
    ],
    rules: [
      'A monitor counts the packets that a neighbour takes and does not pass on.',
      'After enough of them it floods an alarm under its certificate, and everyone blacklists the suspect.',
    ],
    parameters: { strikes: param.integer(2, 'the vanished packets that condemn a node', { min: 1 }) },
    properties: ['covered-recovery'],
    concedes: ['no-capture', 'no-forged-route', 'delivery', 'detection', 'hop-integrity'],
    roles: { monitor: { relays: false, letter: 'W', simulate: 9 } },
    overhears: true,
    blacklists: true,
    timerUnitMs: 500,
    context: { inRange: {} as NodeSet, vanished: {} as NodeTable<number> },
    events: { swallowed: payload<{ suspect: NodeId }>() },
  })
  .message('alarm', {
    travels: 'everyone',
    certifiedBy: 'monitor',
    fields: { suspect: field.node },
    means: { accuses: 'suspect' },
  })
  .define(['rreq', 'overheard'], {
    actions: { noteSender: ({ context, event, set }) => set({ inRange: put(context.inRange, event.from, true) }) },
  })
  .define('overheard', {
    actions: {
      followData: ({ context, event: { from, to, frame }, startTimer, stopTimer }) => {
        if (frame.type !== 'data') return;
        stopTimer(`${from} owes ${packetKey(frame.packet)}`);
        // It cannot tell what a node out of its range does.
        if (to !== frame.packet.dest && to in context.inRange)
          startTimer(`${to} owes ${packetKey(frame.packet)}`, 1, { type: 'swallowed', suspect: to });
      },
    },
  })
  .chart(
    'monitor',
    {
      on: {
        rreq: { actions: 'noteSender' },
        overheard: { actions: ['noteSender', 'followData'] },
        swallowed: {
          guard: ({ context, event }) => !(event.suspect in context.blacklist),
          actions: ({ context: { vanished }, params, event: { suspect }, set, raise, post }) => {
            const count = (vanished[suspect] ?? 0) + 1;
            set({ vanished: put(vanished, suspect, count) });
            if (count < params.strikes) return;
            raise({ type: 'blacklist', node: suspect });
            post({ type: 'alarm', suspect });
          },
        },
      },
    },
    { role: 'monitor' },
  )
  .chart('alarms', {
    on: { alarmArrived: { actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.frame.suspect }) } },
  });
