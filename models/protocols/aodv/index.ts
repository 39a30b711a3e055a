// The claim and charts. The model is built up from frames.ts, discovery.ts, forwarding.ts and upkeep.ts.
import { mapTable, nodesOf } from '../../../src/model/index.js';
import { expiredSeq, invalidate } from './routes.js';
import { withUpkeep } from './upkeep.js';

// Guards see the table as it was before the neighbour rule, which is how a reply from its own destination is judged.
const acceptReply = [
  { guard: 'isBetterRoute', actions: ['noteNeighbour', 'learnForwardRoute', 'keepForwardRoute', 'forwardReply'] },
  { guard: 'forwardsEveryReply', actions: ['noteNeighbour', 'forwardReply'] },
  { actions: 'noteNeighbour' },
] as const;

const sendBuffered = ['sendBuffered', 'keepOwnRoute'] as const;

export default withUpkeep
  .extend({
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
  })
  .define('start', {
    actions: {
      boot: ({ event: { seq, routes }, set }) =>
        set({ seq, routes: Object.fromEntries(routes.map(({ dest, ...route }) => [dest, route])) }),
    },
  })
  .define('rrep', { guards: { distrustReply: ({ check }) => !check('trustReply') } })
  .define('newRound', {
    actions: {
      expireRoutes: ({ context: { routes }, params, set }) => {
        const numbers = mapTable(routes, (route) => expiredSeq(route, params));
        set({ routes: invalidate(routes, numbers) });
      },
    },
  })
  .move(
    'wipe',
    ({ context }) => (nodesOf(context.routes).length > 0 ? [{}] : []),
    ({ wipeTables }) => wipeTables,
  )
  .define('wipe', { actions: { wipeTable: ({ set }) => set({ routes: {} }) } })
  .chart('router', {
    initial: 'up',
    states: {
      up: {
        on: {
          start: { actions: 'boot' },
          send: { actions: 'bufferData' },
          discover: { actions: ['sendRequest', 'ageRequests'] },
          rreq: [
            { guard: 'isDuplicate', actions: ['noteNeighbour', 'handleDuplicate'] },
            { actions: ['noteNeighbour', 'markSeen', 'learnReverseRoute', 'keepReverseRoute', 'ageRequests'] },
          ],
          newRequest: [
            { guard: 'isDestination', actions: ['raiseOwnNumber', 'answerAsDestination'] },
            { guard: 'mayAnswer', actions: 'answerFromTable' },
            { guard: 'isAtEdgeOfRing' },
            { actions: 'forwardRequest' },
          ],
          rrep: [{ guard: 'distrustReply', actions: 'doubtReply' }, ...acceptReply],
          acceptReply,
          data: [
            { guard: 'hasArrived', actions: 'deliverData' },
            { guard: 'dropsReturnedData', actions: 'dropReturnedData' },
            { guard: 'canForward', actions: ['forwardData', 'keepUsedRoute'] },
            { actions: 'reportNoRoute' },
          ],
          linkFailure: { actions: 'reportBrokenLink' },
          rerr: { actions: 'passErrorOn' },
          blacklist: { actions: 'bar' },
          routesBarred: { actions: 'reportBarredRoutes' },
          newRound: { actions: 'expireRoutes' },
          wipe: { actions: 'wipeTable' },
          routeExpired: { actions: 'expireRoute' },
          requestsAged: { actions: 'forgetRequests' },
        },
      },
    },
  })
  .chart('discovery', {
    per: { send: ({ packet }) => packet.dest, waitEnded: ({ dest }) => dest, unanswered: ({ dest }) => dest },
    initial: 'idle',
    states: {
      idle: {
        on: {
          send: [
            { guard: 'hasRoute', actions: sendBuffered },
            { target: 'discovering', actions: 'trimBuffer' },
          ],
        },
      },
      discovering: {
        entry: ['startDiscovery', 'awaitReply'],
        exit: 'stopWaiting',
        always: { guard: 'hasRoute', target: 'idle', actions: sendBuffered },
        on: {
          send: { actions: 'trimBuffer' },
          waitEnded: [
            { guard: 'hasRoute', target: 'idle', actions: sendBuffered },
            // The data stays for the retry.
            { guard: 'retriesRequests' },
            { target: 'idle', actions: 'dropBuffered' },
          ],
          unanswered: [
            { guard: 'mayRetry', actions: ['startDiscovery', 'awaitRetry'] },
            { guard: 'hasLaterData', target: 'discovering', reenter: true, actions: 'dropEarlierData' },
            { target: 'idle', actions: 'dropBuffered' },
          ],
          newRound: { target: 'idle', actions: 'dropBuffered' },
        },
      },
    },
  })
  .asUndefended();
