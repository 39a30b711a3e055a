// Requests and replies: every copy may add a path, and each path carries one reply.
import { type ActionScope, type NodeId, put, requestKey } from '../../../src/model/index.js';
import { seqOf } from '../aodv/routes.js';
import { declared, type Marks } from './frames.js';
import { add, advertise, type Path, pathsTo } from './paths.js';

type Scope<K> = ActionScope<typeof declared.types, K>;
type Discovery = { readonly origin: NodeId; readonly id: number; readonly dest: NodeId };

const markOf = (toward: NodeId, { next, last }: Path): string => `${toward} ${next} ${last}`;

function takeCopy(scope: Scope<'rreq'>, milestone: 'newRequest' | 'laterCopy'): void {
  const { self, context, params, event, set, raise } = scope;
  if (event.frame.origin === self) return;
  const frame = event.frame.hops === 0 ? { ...event.frame, firstHop: self } : event.frame;
  const path = { next: event.from, last: frame.firstHop, hops: frame.hops + 1 };
  const table = add(context, frame.origin, frame.originSeq, path, params);
  if (table) set(table);
  if (table || (frame.dest === self && params.destAnswers === 'everyCopy')) {
    raise({ type: milestone, from: event.from, frame });
  }
}

/** Pairs the first unused path of each list, if both have one, and advertises the route. */
function pair(
  { context, params, set }: Pick<Scope<string>, 'context' | 'params' | 'set'>,
  { origin, id, dest }: Discovery,
  reversePaths: readonly Path[],
  forwardPaths: readonly Path[],
): { back: NodeId; lastHop: NodeId; hops: number } | undefined {
  const request = requestKey({ type: 'rreq', origin, id });
  if (params.disjoint === 'node' && request in context.usedPaths) return undefined;
  const used = context.usedPaths[request] ?? {};
  const reverse = reversePaths.find((path) => !(markOf(origin, path) in used));
  const forward = forwardPaths.find((path) => !(markOf(dest, path) in used));
  if (!reverse || !forward) return undefined;
  const marks: Marks = { ...used, [markOf(origin, reverse)]: true, [markOf(dest, forward)]: true };
  const [hops, table] = advertise(context, dest);
  set({ ...table, usedPaths: put(context.usedPaths, request, marks) });
  return { back: reverse.next, lastHop: forward.last, hops };
}

function withForwardPath(
  scope: Pick<Scope<'rrep' | 'acceptReply'>, 'self' | 'context' | 'params' | 'event'>,
): ReturnType<typeof add> {
  const { from, frame } = scope.event;
  if (frame.dest === scope.self) return undefined;
  const path = { next: from, last: frame.lastHop, hops: frame.hops + 1 };
  return add(scope.context, frame.dest, frame.seq, path, scope.params);
}

export const withDiscovery = declared
  .provide({
    guards: { isBetterRoute: (scope) => withForwardPath(scope) !== undefined },
    actions: {
      noteNeighbour: () => {},
      markSeen: ({ context, event, set }) => set({ seen: put(context.seen, requestKey(event.frame), true) }),
      learnReverseRoute: (scope) => takeCopy(scope, 'newRequest'),
      handleDuplicate: (scope) => takeCopy(scope, 'laterCopy'),
      answerAsDestination: ({ self, context: { seq }, event: { from, frame }, unicast }) =>
        unicast(from, { type: 'rrep', origin: frame.origin, id: frame.id, dest: self, seq, hops: 0, lastHop: from }),
      answerFromTable: (scope) => {
        const { context, event, unicast } = scope;
        const { origin, id, dest } = event.frame;
        const reverse = pathsTo(context, origin).filter(({ next }) => next === event.from);
        const paired = pair(scope, event.frame, reverse, pathsTo(context, dest));
        if (!paired) return;
        const { back, ...route } = paired;
        unicast(back, { type: 'rrep', origin, id, dest, seq: seqOf(context.routes, dest), ...route });
      },
      forwardRequest: ({ context, event, set, inherited }) => {
        const [hops, table] = advertise(context, event.frame.origin);
        set(table);
        // The base adds this node's hop, which the advertised count has in it.
        inherited({ ...event, frame: { ...event.frame, hops: hops - 1 } });
      },
      learnForwardRoute: (scope) => scope.set(withForwardPath(scope) ?? {}),
      forwardReply: (scope) => {
        const { context, event, relay } = scope;
        const forward = pathsTo(context, event.frame.dest).filter(({ next }) => next === event.from);
        const paired = pair(scope, event.frame, pathsTo(context, event.frame.origin), forward);
        if (paired) relay({ ...event.frame, hops: paired.hops }, paired.back);
      },
    },
  })
  // The first relay writes its own name over this.
  .stamp('rreq', { created: ({ self }) => ({ firstHop: self }) })
  .define('laterCopy', {
    guards: {
      isCopyForMe: ({ event, check }) => check('isDestination', { ...event, type: 'rreq' }),
      mayAnswerCopy: ({ event, check }) => check('mayAnswer', { ...event, type: 'rreq' }),
    },
    actions: {
      answerCopyAsDestination: ({ event, run }) => {
        run('raiseOwnNumber', { ...event, type: 'rreq' });
        run('answerAsDestination', { ...event, type: 'rreq' });
      },
      answerCopyFromTable: ({ event, run }) => run('answerFromTable', { ...event, type: 'rreq' }),
    },
  });
