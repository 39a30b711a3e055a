import { defineProperty, type NodeId } from '../src/model/index.js';

type NextHops = Map<NodeId, NodeId[]>;

function findCycle(nextHops: NextHops): NodeId[] | undefined {
  const cleared = new Set<NodeId>();
  const path: NodeId[] = [];
  const visit = (node: NodeId): NodeId[] | undefined => {
    if (cleared.has(node)) return undefined;
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    path.push(node);
    for (const next of nextHops.get(node) ?? []) {
      const cycle = visit(next);
      if (cycle) return cycle;
    }
    cleared.add(path.pop()!);
    return undefined;
  };
  for (const node of nextHops.keys()) {
    const cycle = visit(node);
    if (cycle) return cycle;
  }
  return undefined;
}

export default defineProperty({
  id: 'loop-freedom',
  summary: "Honest nodes' valid next hops toward one destination never form a cycle",
  needs: ['routes'],
  always: ({ honest, view }) => {
    const toward = new Map<NodeId, NextHops>();
    for (const node of honest) {
      for (const { dest, next, valid, path } of view(node, 'routes')) {
        // Relays follow a source route whatever their own tables say.
        if (!valid || path) continue;
        if (!toward.has(dest)) toward.set(dest, new Map());
        const nextHops = toward.get(dest)!;
        if (nextHops.has(node)) nextHops.get(node)!.push(next);
        else nextHops.set(node, [next]);
      }
    }
    for (const [dest, nextHops] of toward) {
      const cycle = findCycle(nextHops);
      if (cycle) return `The routes toward ${dest} form the loop ${cycle.join(' > ')}.`;
    }
    return undefined;
  },
});
