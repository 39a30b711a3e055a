import {
  type Frame,
  field,
  type NodeId,
  type NodeTable,
  type Packet,
  packetKey,
  param,
  payload,
  put,
  without,
} from '../../src/model/index.js';
import aodv from './aodv/index.js';

/** A packet that a neighbour owes the network. */
interface Pending {
  readonly next: NodeId;
  readonly dest: NodeId;
}

interface Rating {
  readonly dropped: number;
  readonly forwarded: number;
}

const UNRATED: Rating = { dropped: 0, forwarded: 0 };

const debtOf = (node: NodeId, packet: Packet): string => `${node} owes ${packetKey(packet)}`;
const debtIn = (node: NodeId, frame: Frame): string | undefined =>
  frame.type === 'data' ? debtOf(node, frame.packet as Packet) : undefined;

export default aodv
  .extend({
    id: 'watchdog',
    summary: 'A node blacklists a next hop that it does not overhear forwarding its packet in time',
    source: 'The watchdog, as described by Khajuria and Kumar 2014 (their reference 6), whose sections are cited',
    claims: [
      {
        says: 'Overhearing exposes a neighbour that drops data, however it came to be on the route.',
        attacker: 'dropper',
        properties: ['detection'],
      },
    ],
    rules: [
      'A node that hands data to a neighbour other than its destination starts a timer.',
      'The watch ends when it hears that neighbour send the packet on, or the link fails, or the neighbour reports that it has no route.',
      'If the timer fires, the packet counts as dropped. A neighbour with too many drops is blacklisted.',
    ],
    parameters: {
      dropRatio: param.integer(0, 'the drops that a neighbour is forgiven for each 100 packets that it forwarded', {
        literal: { value: 0, section: 'II: the threshold is never given' },
      }),
      errorExcuses: param.flag(true, "a neighbour's error for the destination excuses the packets that it holds", {
        literal: { value: false, section: 'II: only drops and forwarded packets count' },
      }),
      tellNeighbours: param.flag(false, 'a node that blacklists broadcasts an alarm, which its neighbours believe', {
        literal: { value: true, section: 'II' },
      }),
    },
    overhears: true,
    blacklists: true,
    // The packet waits in two queues before it can be overheard.
    timerUnitMs: 500,
    frames: { alarm: { means: { accuses: 'suspect' }, fields: { suspect: field.node } } },
    context: { pending: {} as Readonly<Record<string, Pending>>, ratings: {} as NodeTable<Rating> },
    events: { handedOver: payload<Pending & { debt: string }>(), dropped: payload<{ node: NodeId }>() },
  })
  .define(['send', 'data'], {
    actions: {
      watchNextHop: ({ context, event, raise }) => {
        const packet = event.type === 'send' ? event.packet : event.frame.packet;
        const { next } = context.routes[packet.dest]!;
        if (next !== packet.dest) raise({ type: 'handedOver', debt: debtOf(next, packet), next, dest: packet.dest });
      },
    },
  })
  .provide({
    actions: {
      sendData: ({ run, inherited }) => {
        inherited();
        run('watchNextHop');
      },
      forwardData: ({ run, inherited }) => {
        inherited();
        run('watchNextHop');
      },
    },
  })
  // In the watch chart, `key` names the neighbour and the packet.
  .define('handedOver', {
    actions: {
      notePending: ({ context, key, event: { next, dest }, set }) =>
        set({ pending: put(context.pending, key, { next, dest }) }),
    },
  })
  .define('rerr', {
    guards: {
      isExcused: ({ context, params, key, event: { from, frame } }) => {
        const { next, dest } = context.pending[key]!;
        return params.errorExcuses && from === next && dest in frame.unreachable;
      },
    },
  })
  .define({
    actions: {
      forgetPending: ({ context, key, set }) => set({ pending: without(context.pending, key) }),
      countForwarded: ({ context: { pending, ratings }, params, key, set }) => {
        // Where no drop is forgiven, a good record cannot matter.
        if (params.dropRatio === 0) return;
        const { next } = pending[key]!;
        const rating = ratings[next] ?? UNRATED;
        set({ ratings: put(ratings, next, { ...rating, forwarded: rating.forwarded + 1 }) });
      },
      reportDrop: ({ context, key, raise }) => raise({ type: 'dropped', node: context.pending[key]!.next }),
    },
  })
  .define('dropped', {
    guards: {
      isForgiven: ({ context, params, event }) => {
        const { dropped, forwarded } = context.ratings[event.node] ?? UNRATED;
        return (dropped + 1) * 100 <= forwarded * params.dropRatio;
      },
    },
    actions: {
      countDropped: ({ context: { ratings }, event: { node }, set }) =>
        set({ ratings: put(ratings, node, { ...ratings[node]!, dropped: ratings[node]!.dropped + 1 }) }),
      condemn: ({ context, params, event: { node }, set, raise, broadcast }) => {
        if (node in context.blacklist) return;
        set({ ratings: without(context.ratings, node) });
        raise({ type: 'blacklist', node });
        if (params.tellNeighbours) broadcast({ type: 'alarm', suspect: node });
      },
    },
  })
  .define('alarm', {
    guards: { believesAlarms: ({ params }) => params.tellNeighbours },
    actions: { heedAlarm: ({ event, raise }) => raise({ type: 'blacklist', node: event.frame.suspect }) },
  })
  .chart('watch', {
    per: {
      handedOver: ({ debt }) => debt,
      overheard: ({ from, frame }) => debtIn(from, frame),
      data: ({ from, frame }) => debtIn(from, frame),
      linkFailure: ({ to, frame }) => debtIn(to, frame),
    },
    initial: 'idle',
    states: {
      idle: { on: { handedOver: { target: 'listening', actions: 'notePending' } } },
      listening: {
        on: {
          overheard: { target: 'idle', actions: ['countForwarded', 'forgetPending'] },
          // A packet that comes straight back was forwarded too.
          data: { target: 'idle', actions: ['countForwarded', 'forgetPending'] },
          linkFailure: { target: 'idle', actions: 'forgetPending' },
          rerr: { guard: 'isExcused', target: 'idle', actions: 'forgetPending' },
        },
        after: { 1: { target: 'idle', actions: ['reportDrop', 'forgetPending'] } },
      },
    },
  })
  .chart('rating', {
    initial: 'rating',
    states: {
      rating: {
        on: {
          dropped: [{ guard: 'isForgiven', actions: 'countDropped' }, { actions: 'condemn' }],
          alarm: { guard: 'believesAlarms', actions: 'heedAlarm' },
        },
      },
    },
  });
