import { defineProperty, type Layout, type NodeId } from '../src/model/index.js';

/** Attackers that share what they know count as one node. */
function isJoined(
  { attackers, reaches }: Layout,
  from: NodeId,
  to: NodeId,
  within?: number,
  avoiding?: readonly NodeId[],
): boolean {
  const leads = (a: NodeId, b: NodeId): boolean => reaches(a, b, { within, avoiding, links: 'ever' });
  const standsFor = (node: NodeId): readonly NodeId[] => (attackers.includes(node) ? attackers : [node]);
  if (standsFor(from).some((a) => standsFor(to).some((b) => leads(a, b)))) return true;
  return within === undefined && attackers.some((a) => leads(from, a)) && attackers.some((b) => leads(b, to));
}

export default defineProperty({
  id: 'route-validity',
  summary: 'Every path that an honest source accepts runs over real links',
  gravity: 8,
  needs: ['routes'],
  eachNode: ({ self, view }, layout) => {
    const isOwn = (dest: NodeId): boolean => layout.flows.some((flow) => flow.source === self && flow.dest === dest);
    const findings = view('routes').flatMap(({ dest, next, path, valid, origin = self }) => {
      if (!valid || origin !== self || !isOwn(dest)) return [];
      const line = path ? [self, ...path, dest] : [self, next];
      const route = path ? `the path ${line.join(' > ')}` : `a route to ${dest} via ${next}`;
      const gap = line.findIndex((node, i) => i > 0 && !isJoined(layout, line[i - 1]!, node, 1));
      if (gap > 0) return `${self} accepts ${route}, but there is no link ${line[gap - 1]}-${line[gap]}.`;
      // Of a distance vector, only the first link is known.
      const leadsOn = path !== undefined || isJoined(layout, next, dest, undefined, [self]);
      return leadsOn ? [] : `${self} accepts ${route}, which cannot reach ${dest} except through ${self}.`;
    });
    return findings[0];
  },
});
