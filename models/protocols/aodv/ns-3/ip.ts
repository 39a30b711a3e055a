// ns-3 sends each unicast by its routing table, even to a neighbour. So a routing frame may take a detour, or wait for a route.
import type { ActionScope, Frame, FrameOf, NodeId } from '../../../../src/model/index.js';
import type { Declared } from './frames.js';
import { type Table, UNSET } from './table.js';

export type Sending = Pick<
  ActionScope<Declared['types']>,
  'self' | 'context' | 'set' | 'raise' | 'relay' | 'unicast' | 'broadcast'
>;
type AnyFrame = FrameOf<Declared['types']>;

const ICMP_TTL = 64;

export function sourceOf(from: NodeId, frame: AnyFrame): NodeId {
  return ('ipSource' in frame && frame.ipSource) || (frame.type === 'data' ? frame.packet.origin : from);
}

/** Hands a frame for `dest` to the next hop of its entry, be that valid or not. */
export function transmit(scope: Sending, dest: NodeId, frame: Frame, isRelayed: boolean): void {
  const { next } = scope.context.routes[dest]!;
  if (next === scope.self) return;
  const addressed = { ...frame, ipDest: next === dest ? undefined : dest } as AnyFrame;
  if (isRelayed) scope.relay(addressed, next);
  else scope.unicast(next, addressed);
}

/** The source address that the entry for `dest` gives a packet, if that is not the node's own. */
export function falseSource({ context }: Pick<Sending, 'context'>, dest: NodeId): NodeId | undefined {
  return (context.routes as Table)[dest]?.hasNoSource && UNSET;
}

export function sendTo(scope: Sending, dest: NodeId, frame: AnyFrame, isRelayed = false): void {
  const { routes, buffer, deferredFrames = [] } = scope.context;
  if (routes[dest]?.valid) {
    transmit(scope, dest, frame, isRelayed);
    return;
  }
  const behind = buffer.filter((packet) => packet.dest === dest).length;
  scope.set({ deferredFrames: [...deferredFrames, { dest, frame, isRelayed, behind }] });
  scope.raise({ type: 'frameDeferred', dest });
}

export function reportNoRoute(scope: Sending, source: NodeId, dest: NodeId): void {
  const table: Table = scope.context.routes;
  const entry = table[dest];
  const error = { type: 'rerr', unreachable: { [dest]: entry && !entry.isSeqUnknown ? entry.seq : 0 } } as const;
  if (table[source]?.valid) sendTo(scope, table[source].next, error);
  else scope.broadcast(error);
}

/** For a routing frame that is on a detour to `dest`. Errors and acknowledgements live for one hop. */
export function forward(scope: Sending, source: NodeId, dest: NodeId, frame: AnyFrame): void {
  const isSpent = frame.type === 'rerr' || frame.type === 'rrepAck' || ('ipTtl' in frame && frame.ipTtl === 1);
  if (!scope.context.routes[dest]?.valid) reportNoRoute(scope, source, dest);
  else if (!isSpent) transmit(scope, dest, { ...frame, ipSource: source }, true);
  else if (frame.type !== 'timeExceeded')
    sendTo(scope, source, {
      type: 'timeExceeded',
      ipTtl: ICMP_TTL,
      ipSource: scope.context.routes[source]?.valid ? falseSource(scope, source) : undefined,
    });
}
