import { printable } from '../figures/markup.js';
import { joins, momentAt, nextHops, type Role, roleOf } from '../figures/moments.js';
import { PRINT } from '../figures/shapes.js';
import { titleOf } from '../trace-text.js';
import { type Figure, towardOf } from './figure.js';

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
/** Graphviz reads HTML entities even in a plain label. */
const labelled = (text: string): string => `label=${quoted(printable(text).replaceAll('&', '&amp;'))}`;

const LOOKS: Readonly<Record<Role, string>> = {
  source: 'shape=box, penwidth=2',
  holder: 'shape=box, style=dashed',
  destination: 'shape=ellipse, peripheries=2',
  attacker: `shape=hexagon, style=filled, color="${PRINT.bad}", fontcolor=white`,
  relay: 'shape=ellipse',
};

/** The network, with an arrowhead for each next hop. Its nodes keep their names, so `--topology` reads it back. */
export function traceDot({ counterexample: trace, layout, step }: Figure): string {
  const moment = momentAt(trace, step);
  const hops = nextHops(moment, towardOf(trace));
  const isHop = (from: string, to: string): boolean => hops.some(([a, b]) => a === from && b === to);
  const nodes = trace.nodes.map((node, i) => {
    const [x, y] = layout.points[i]!;
    return `${quoted(node)} [${labelled(node)}, ${LOOKS[roleOf(trace, node)]}, pos="${x},${layout.height - y}!"];`;
  });
  const links = moment.links.map(([a, b]) => {
    const dir = isHop(a, b) ? (isHop(b, a) ? 'both' : 'forward') : isHop(b, a) && 'back';
    const forged = trace.steps
      .slice(0, step)
      .findIndex(({ forged, node, heardBy }) => forged && heardBy?.some((to) => joins([a, b], node, to)));
    const looks = [
      ...(dir ? [`dir=${dir}, color="${PRINT.hop}", penwidth=2`] : []),
      ...(forged < 0 ? [] : [`style=dashed, fontcolor="${PRINT.bad}", ${labelled(`${forged + 1}. FORGED`)}`]),
    ];
    return `${quoted(a)} -- ${quoted(b)}${looks.length > 0 ? ` [${looks.join(', ')}]` : ''};`;
  });
  const caption = `${titleOf(trace)}. Arrows: next hops to ${towardOf(trace)} after step ${step}.`;
  const lines = [
    `graph [layout=neato, inputscale=72, fontname=Helvetica, fontsize=11, ${labelled(caption)}];`,
    'node [fontname=Helvetica, width=0.5, height=0.5];',
    'edge [fontname=Helvetica, fontsize=10];',
    ...nodes,
    ...links,
  ];
  return `graph network {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}
