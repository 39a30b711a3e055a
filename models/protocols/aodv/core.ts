// The charts. Their guards and actions are in discovery.ts, forwarding.ts and upkeep.ts.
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

export const core = withUpkeep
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
  });

export type Core = typeof core;
