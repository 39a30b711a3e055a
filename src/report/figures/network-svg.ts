// The network after one step: roles, links, next hops, and the frame on the air.
import type { Step, Trace } from '../../counterexample/format.js';
import { remembered } from '../../support/maps.js';
import { along, distance, halfWidth, type Layout, type Point, RADIUS, rim } from './geometry.js';
import { type Markup, markup } from './markup.js';
import { joins, linksEver, type Moment, nextHops, receptionsOf, roleOf } from './moments.js';
import { arrow, label, line, nodeShape, type Palette } from './shapes.js';

/** `earlier` are the steps before the moment, if the picture must stand alone and so show the lies among them. */
export function networkSvg(
  trace: Trace,
  layout: Layout,
  moment: Moment,
  toward: string,
  palette: Palette,
  earlier: readonly Step[] = [],
): Markup {
  const { step } = moment;
  const at = (node: string): Point => layout.points[trace.nodes.indexOf(node)]!;
  const ends = (from: string, to: string, aside = 0): [Point, Point] => {
    const [a, b] = [at(from), at(to)];
    return [along(a, b, rim(from, a, b) + 3, aside), along(b, a, rim(to, b, a) + 3, -aside)];
  };
  const links = linksEver(trace).map((link) => {
    const isUp = moment.links.some((other) => joins(other, ...link));
    const isChanged = step.kind === 'link-change' && joins(link, step.node, step.to);
    return line(link.map(at), isChanged ? palette.air : palette.link, isChanged ? 3 : 1.5, isUp ? 'none' : '3 6');
  });
  // Beside its link and short, so that two opposite next hops and a frame all fit.
  const hops = nextHops(moment, toward).map(([from, to]) => {
    const [a, b] = ends(from, to, 11);
    const tip = along(a, b, Math.max(Math.min(distance(a, b), 24), distance(a, b) * 0.6));
    return markup`<g class="hop">${arrow(a, tip, { colour: palette.hop, width: 1.8 })}</g>`;
  });
  const colour = step.forged ? palette.bad : palette.air;
  const air = receptionsOf(trace, step).map(
    ({ node, how }) =>
      markup`<g class="air">${arrow(...ends(step.node!, node), { colour, width: 3, forged: step.forged, how })}</g>`,
  );
  const lies = new Map<string, { from: string; to: string; steps: number[] }>();
  for (const [i, lie] of earlier.entries())
    for (const { node: to } of lie.forged ? receptionsOf(trace, lie).filter(({ how }) => how === 'heard') : [])
      remembered(lies, JSON.stringify([lie.node, to]), () => ({
        from: lie.node!,
        to,
        steps: [] as number[],
      })).steps.push(i + 1);
  const told = [...lies.values()].map(({ from, to, steps }) => {
    const [a, b] = ends(from, to, 13);
    const place = along(a, b, distance(a, b) / 2, 15);
    return markup`<g class="lie">${arrow(a, b, { colour: palette.bad, width: 1.8, forged: true })}${label(place, steps.join(', '), palette.bad, 12, 'middle')}</g>`;
  });
  const halo = (node: string, by: number): Markup => {
    const [[x, y], w, h] = [at(node), halfWidth(node) + by, RADIUS + by];
    return markup`<rect class="actor" x="${x - w}" y="${y - h}" width="${2 * w}" height="${2 * h}" rx="${h}" fill="${colour}" opacity="0.11"/>`;
  };
  const isBroadcast = step.frame && step.to === undefined && !step.tunnel;
  const halos = step.node !== undefined && (isBroadcast ? [8, 15, 22] : [8]).map((by) => halo(step.node!, by));
  const nodes = trace.nodes.map((node) => nodeShape(node, roleOf(trace, node), at(node), palette));
  return markup`${halos}${links}${hops}${told}${air}${nodes}`;
}
