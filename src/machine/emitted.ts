// A machine of XState's acts on the network through `emit`.
import type { Definition, NodeEvent } from '../model/definition.js';
import type { Frame } from '../model/fields.js';
import type { NodeId } from '../model/node-id.js';
import type { Packet } from '../model/tokens.js';
import { nearestName, unknownName } from '../support/suggest.js';
import type { Scope } from './scope.js';

const NEEDS: Readonly<Record<string, readonly string[]>> = {
  broadcast: ['frame'],
  unicast: ['to', 'frame'],
  deliver: ['packet'],
  discard: ['packet'],
  askNeighbours: ['node'],
};

export function sendEmitted(tools: Scope, kind: Definition['kind'], event: NodeEvent): void {
  const { type } = event;
  if (!Object.hasOwn(NEEDS, type)) {
    // Any other event is for the machine's own listeners, unless it looks like a slip.
    const isSlip = ['frame', 'packet'].some((name) => name in event) && nearestName(type, Object.keys(NEEDS));
    if (isSlip) throw new Error(`it emits an ${unknownName('event', type, Object.keys(NEEDS))}`);
    return;
  }
  const missing = NEEDS[type]!.find((name) => event[name] === undefined);
  if (missing) throw new Error(`it emits ${type} without \`${missing}\``);
  const frame = event.frame as Frame;
  const to = type === 'unicast' ? (event.to as NodeId) : undefined;
  if (type === 'deliver') tools.deliver(event.packet as Packet);
  else if (type === 'discard') tools.discard(event.packet as Packet, String(event.reason ?? 'discarded'));
  else if (type === 'askNeighbours') tools.askNeighbours(event.node as NodeId);
  else if (kind === 'attacker') tools.forge(frame, { to, as: event.as as NodeId | undefined });
  else if (event.relayed) tools.relay(frame, to);
  else if (to) tools.unicast(to, frame);
  else tools.broadcast(frame);
}
