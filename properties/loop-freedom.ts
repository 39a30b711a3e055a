import { defineProperty, type NodeId, type Property, UNCOUNTED } from '../src/model/index.js';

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

/** Each next hop, under what it leads toward. Relays follow a source route whatever their own tables say. */
const edges: NonNullable<Property['edges']> = (view) =>
  view('routes')
    .filter(({ valid, path }) => valid && !path)
    .map(({ dest, next, origin, seq, hops }) => [
      origin ? `${dest} for the data of ${origin}` : dest,
      next,
      seq * (UNCOUNTED + 1) - hops,
    ]);

const loopFreedom = defineProperty({
  id: 'loop-freedom',
  summary: "Honest nodes' valid next hops toward one destination never form a cycle",
  gravity: 3,
  needs: ['routes'],
  always: ({ honest, view }) => {
    const toward = new Map<string, NextHops>();
    for (const node of honest) {
      for (const [target, next] of edges((name) => view(node, name))) {
        if (!toward.has(target)) toward.set(target, new Map());
        const nextHops = toward.get(target)!;
        if (nextHops.has(node)) nextHops.get(node)!.push(next);
        else nextHops.set(node, [next]);
      }
    }
    for (const [target, nextHops] of toward) {
      const cycle = findCycle(nextHops);
      if (cycle) return `The routes toward ${target} form the loop ${cycle.join(' > ')}.`;
    }
    return undefined;
  },
});

export default { ...loopFreedom, edges } as Property;
