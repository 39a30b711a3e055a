// What a node signs, and what it demands of a frame before any chart sees it.
import {
  type FrameOf,
  type GuardScope,
  type Heard,
  type NodeId,
  nodesOf,
  same,
  verifies,
} from '../../../src/model/index.js';
import { declared, flowOf } from './frames.js';

type Types = typeof declared.types;
type Scope = Pick<GuardScope<Types>, 'self' | 'context' | 'params' | 'signedPart'>;
type Reply = Heard<FrameOf<Types, 'rrep'>>;
type Routed = { readonly origin: NodeId; readonly dest: NodeId; readonly path: readonly NodeId[] };

const wholePath = ({ origin, path, dest }: Routed): NodeId[] => [origin, ...path, dest];
const isSimple = (nodes: readonly NodeId[]): boolean => new Set(nodes).size === nodes.length;

/** The next node toward the destination (1) or the source (-1). */
export function beside(self: NodeId, route: Routed, step: 1 | -1): NodeId | undefined {
  const nodes = wholePath(route);
  return nodes.includes(self) ? nodes[nodes.indexOf(self) + step] : undefined;
}

export function routeOf({ packet: { origin, dest }, path }: FrameOf<Types, 'data'>): Routed {
  return { origin, dest, path };
}

const isSigned = ({ signedPart }: Scope, frame: FrameOf<Types>, signer: NodeId): boolean =>
  verifies(frame.signature, signer, signedPart(frame, 'signature'));

const isHopSigned = ({ signedPart }: Scope, frame: FrameOf<Types, 'data'>, signer: NodeId): boolean =>
  verifies(frame.hopSignature, signer, signedPart(frame, 'hopSignature'));

function admitsRequest(scope: Scope, heard: Heard<FrameOf<Types, 'rreq'>>): boolean {
  const { self, context, params } = scope;
  const { frame } = heard;
  return (
    frame.origin !== self &&
    (!params.signedRequests || isSigned(scope, frame, frame.origin)) &&
    frame.id > (context.asked[flowOf(frame)]?.id ?? 0) &&
    (!params.namedSenders || heard.from === (frame.path.at(-1) ?? frame.origin)) &&
    !frame.path.includes(self) &&
    isSimple(wholePath(frame)) &&
    nodesOf(frame.avoid).length <= params.maxAvoided &&
    ![self, ...wholePath(frame)].some((node) => node in frame.avoid)
  );
}

/** A path may name a link that does not exist. No honest node can have passed a reply back over that. */
export function isRetraced({ self, params }: Pick<Scope, 'self' | 'params'>, { from, frame }: Reply): boolean {
  return !params.retracedReplies || (!frame.astray && from === beside(self, frame, 1));
}

function awaitsReply(scope: Scope, reply: Reply): boolean {
  const { self, context, params } = scope;
  const { frame } = reply;
  if (frame.origin === self) {
    const { request, withheld } = context.sessions[frame.dest] ?? {};
    if (request === undefined || (params.freshReplies && frame.id !== request)) return false;
    return (frame.flood && !withheld) || isRetraced(scope, reply);
  }
  const last = context.asked[flowOf(frame)];
  if (!last || frame.dest === self) return false;
  // A flooded reply may overtake its request, but not the unanswered one before that.
  if (frame.id !== last.id) return frame.id > last.id && frame.flood;
  if (last.reply === 'retraced') return false;
  return frame.flood ? !last.reply || isRetraced(scope, reply) : frame.path.includes(self) && isRetraced(scope, reply);
}

function admitsReply(scope: Scope, reply: Reply): boolean {
  return (
    (!scope.params.signedReplies || isSigned(scope, reply.frame, reply.frame.dest)) &&
    awaitsReply(scope, reply) &&
    isSimple(wholePath(reply.frame))
  );
}

function admitsData(scope: Scope, heard: Heard<FrameOf<Types, 'data'>>): boolean {
  const { self, context, params } = scope;
  const { frame } = heard;
  if (params.signedData && !isSigned(scope, frame, frame.packet.origin)) return false;
  if (params.freshData && frame.serial <= (context.carried[flowOf(frame.packet)]?.serial ?? 0)) return false;
  const route = routeOf(frame);
  const previous = beside(self, route, -1);
  return (
    previous !== undefined &&
    (!params.namedSenders || heard.from === previous) &&
    isSimple(wholePath(route)) &&
    (!params.signedDataHops || isHopSigned(scope, frame, previous))
  );
}

/** Is this about data that the node has sent or passed on, over the path that it took? */
function concerns({ self, context }: Scope, frame: FrameOf<Types, 'ack' | 'rerr'>): boolean {
  if (frame.origin === self) {
    const { route, pending = [] } = context.sessions[frame.dest] ?? {};
    return route !== undefined && pending.some(({ serial }) => serial === frame.serial) && same(route.path, frame.path);
  }
  const last = frame.dest === self ? undefined : context.carried[flowOf(frame)];
  return last !== undefined && frame.serial > 0 && frame.serial <= last.serial && same(last.path, frame.path);
}

/** Each check reads the sender and the path as late as it can, which spares a search for forgeries most of its work. */
function admits(scope: Scope, heard: Heard<FrameOf<Types>>): boolean {
  const { params } = scope;
  const { frame } = heard;
  switch (frame.type) {
    case 'rreq':
      return admitsRequest(scope, heard as Heard<typeof frame>);
    case 'rrep':
      return admitsReply(scope, heard as Reply);
    case 'data':
      return admitsData(scope, heard as Heard<typeof frame>);
    case 'ack':
      return (!params.signedAcks || isSigned(scope, frame, frame.dest)) && concerns(scope, frame);
    default:
      return concerns(scope, frame) && (!params.signedErrors || frame.path.some((by) => isSigned(scope, frame, by)));
  }
}

type Stamping = Pick<GuardScope<Types>, 'sign' | 'signedPart'> & { readonly frame: FrameOf<Types> };

const signed = ({ sign, signedPart, frame }: Stamping) => ({ signature: sign(signedPart(frame, 'signature')) });
const hopSigned = ({ sign, signedPart, frame }: Stamping) => ({
  hopSignature: sign(signedPart(frame, 'hopSignature')),
});

export const withChecks = declared
  .provide({ guards: { listens: (scope) => admits(scope, scope.event) } })
  .describe({
    listens: "Checks the creator's signature and the path of each frame. Relays do not sign the path of a request.",
  })
  .stamp('rreq', { created: signed })
  .stamp('rrep', { created: signed })
  .stamp('data', { created: signed })
  .stamp('data', { created: hopSigned, relayed: hopSigned })
  .stamp('ack', { created: signed })
  .stamp('rerr', { created: signed });
