// Source routes as pure functions. A `path` lists the relays only, from the origin's side.
import type { NodeId } from '../../../src/model/index.js';

export interface Routed {
  readonly origin: NodeId;
  readonly dest: NodeId;
  readonly path: readonly NodeId[];
}

export const lineOf = ({ origin, dest, path }: Routed): NodeId[] => [origin, ...path, dest];

/** A route that names a node twice would carry a frame round for ever. */
export const hasLoop = (routed: Routed): boolean => new Set(lineOf(routed)).size < routed.path.length + 2;

/** The node that stands `offset` places after `self`. Nothing if `self` is not on the route, or that has a loop. */
export function beside(routed: Routed, self: NodeId, offset: 1 | -1): NodeId | undefined {
  const line = lineOf(routed);
  return line.includes(self) && !hasLoop(routed) ? line[line.indexOf(self) + offset] : undefined;
}

export const hasLink = (routed: Routed, from: NodeId, to: NodeId): boolean => beside(routed, from, 1) === to;

export function someLink(routed: Routed, test: (one: NodeId, other: NodeId) => boolean): boolean {
  const line = lineOf(routed);
  return line.slice(1).some((node, i) => test(line[i]!, node));
}
