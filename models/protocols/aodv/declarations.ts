import {
  type Carries,
  defineProtocol,
  entriesOf,
  field,
  type NodeId,
  type NodeSet,
  type NodeTable,
  type Packet,
  param,
  payload,
} from '../../../src/model/index.js';
import type { Routes } from './routes.js';

export const declared = defineProtocol({
  id: 'aodv',
  summary: 'Plain AODV with no defence: the base of every scheme',
  source: 'Perkins, Belding-Royer and Das, RFC 3561, sections 6.1 to 6.7 and 6.11',
  claim: 'Finds loop-free routes on demand among nodes that trust each other.',
  rules: [
    'A source with no valid route buffers its data and floods a request.',
    'Each node handles the first copy of a request, and stores the way back to its origin.',
    'The destination replies, and so does a relay whose valid route is fresh enough.',
    'A route replaces another if its number is newer, or equal with fewer hops.',
    'A relay passes a reply on if it changed the table.',
    'A broken link invalidates the routes over it, raises their numbers and sends an error.',
  ],
  parameters: {
    seqCompare: param.choice(
      ['unsigned', 'rollover'],
      'a newer number is larger (ns-2), or ahead modulo 2^32 (the RFC)',
    ),
    forwardReplies: param.choice(
      ['ifChanged', 'always'],
      'a relay passes on the replies that change its table (the RFC), or every reply (ns-3, INET)',
    ),
    brokenRoute: param.choice(['raise', 'keep'], "what a broken link does to a route's number; keep allows loops", {
      readings: [],
    }),
    wipeTables: param.flag(false, 'a node may lose its routing table at any time, as in a reboot; this allows loops', {
      readings: [],
    }),
    expiredRoute: param.choice(['keep', 'raise'], "what expiry does to a route's number; the RFC and ns-2 raise it"),
    barredRoute: param.choice(
      ['break', 'keep'],
      'a route over a blacklisted node ends as if its link broke, or silently with its number; keep allows loops',
      { before: 'keep', readings: [] },
    ),
    heedErrors: param.choice(
      ['ifNewer', 'always'],
      "the next hop's error ends a route if it lists a newer number, or whatever it lists (the RFC)",
    ),
    expandingRing: param.flag(false, 'requests go 1, 3, 5 and 7 hops far before one is flooded (the RFC)'),
    replyNumber: param.choice(
      ['requested', 'nextEven'],
      "a destination's number rises to the requested one (the RFC), or past both to an even one (ns-2)",
    ),
    ownName: param.choice(
      ['accept', 'ignore'],
      'what a node does with a frame sent under its own name; ns-3 ignores it',
    ),
    ownData: param.choice(
      ['forward', 'drop'],
      'what a source does with its own packet if that comes back; ns-2 drops it',
    ),
    neighbourRoutes: param.choice(
      ['flowEnds', 'all'],
      'the neighbour rule stores routes to the ends of flows only, which saves states, or to every sender',
    ),
    neighbourRule: param.flag(true, 'a request or reply gives a one-hop route to its sender (the RFC), or not (ns-2)', {
      simulate: false,
    }),
    routeLifetimeMs: param.limit('none', 'an unused route expires after this, and a new one after twice this', {
      min: 1,
      simulate: 3000,
    }),
    requestRetries: param.limit(
      'none',
      'how often a source asks again before it gives up; with none it waits for ever',
      { max: 16, simulate: 2 },
    ),
    requestWaitMs: param.integer(2800, 'the wait before the first retry, which doubles for each later one', { min: 1 }),
    requestMemoryMs: param.limit('none', 'a node remembers a request for at least this, and at most twice this', {
      min: 1,
      simulate: 5600,
    }),
    bufferLimit: param.limit('none', 'how many packets may wait for a route; the oldest gives way', {
      min: 1,
      simulate: 64,
    }),
  },
  frames: {
    rreq: {
      role: 'request',
      answer: 'rrep',
      fields: {
        origin: field.node,
        id: field.id,
        originSeq: field.seq,
        dest: field.node,
        destSeq: field.seq,
        hops: field.hops,
        /** How many hops far it may go. Unlike a time to live it never changes, so a signature can cover it. */
        ringHops: field.optional(field.number(1), ({ expandingRing }) => expandingRing === true),
      },
    },
    rrep: { role: 'reply', fields: { origin: field.node, dest: field.node, seq: field.seq, hops: field.hops } },
    rerr: { role: 'error', fields: { unreachable: field.seqTable } },
    data: { fields: { packet: field.packet } },
  },
  context: {
    seq: 1,
    requestId: 0,
    routes: {} as Routes,
    seen: {} as Readonly<Record<string, true>>,
    buffer: [] as readonly Packet[],
    blacklist: {} as NodeSet,
    /** The timer that forgets old requests is running. */
    isAgeing: false,
    /** For each discovery in an expanding ring: how far its next request may go. */
    ringLimits: undefined as NodeTable<number> | undefined,
  },
  events: {
    /** Milestone: a discovery begins. */
    discover: payload<{ dest: NodeId }>(),
    /** Milestone: the first copy of a request has been noted, and is now answered or passed on. */
    newRequest: payload<Carries<'rreq'>>(),
    /** Milestone: `trustReply` turned a reply down. It changed nothing, and a defence may hold it. */
    doubtedReply: payload<Carries<'rrep'>>(),
    /** Resumes work: handle this reply without asking `trustReply`. */
    acceptReply: payload<Carries<'rrep'>>(),
    /** Resumes work: a defence's wait is over. Without a valid route by now, the buffered data is dropped. */
    waitEnded: payload<{ dest: NodeId }>(),
    /** Timers of a long run. A defence that keeps something for each route or request lets it go at these. */
    routeExpired: payload<{ dest: NodeId }>(),
    requestsAged: payload<{ old: Readonly<Record<string, true>> }>(),
    unanswered: payload<{ dest: NodeId; retries: number; newest: number }>(),
  },
  timerUnitMs: 100,
}).view('routes', ({ context }) => entriesOf(context.routes).map(([dest, route]) => ({ dest, ...route })));
