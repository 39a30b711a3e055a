import { choices } from './count.js';
import type { Link } from './graph.js';
import { Labelling } from './labelling.js';

/** The one labelling that all renamings within classes share, and that `connectedGraphs` yields. Sorted. */
export function canonicalLinks(classes: readonly number[], links: readonly Link[]): Link[] {
  const labelling = new Labelling(classes);
  const { count, classStarts, order } = labelling;
  const graph = new Int32Array(count);
  for (let current = links; ; ) {
    graph.fill(0);
    for (const [a, b] of current) {
      graph[a]! |= 1 << b;
      graph[b]! |= 1 << a;
    }
    if (!labelling.canImprove(graph, 0, classStarts, count)) return labelling.naturalLinks(graph);
    current = current.map(([a, b]) => [order.indexOf(a), order.indexOf(b)]);
  }
}

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}

/** Every permutation of the nodes that keeps each in its class, the identity first. */
export function renamings(classes: readonly number[]): number[][] {
  let next = 0;
  const members = classes.map((size) => Array.from({ length: size }, () => next++));
  return choices(members.map(permutations)).map((parts) => parts.flat());
}
