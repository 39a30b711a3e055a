// The marks of the SVG pictures. Each meaning has a shape of its own, so that none rests on colour.
import { along, distance, halfWidth, NAME_SIZE, type Point, RADIUS, shortened } from './geometry.js';
import { type Markup, markup } from './markup.js';
import type { Reception, Role } from './moments.js';

export const PRINT = {
  paper: '#ffffff',
  ink: '#1b2130',
  muted: '#5b6578',
  link: '#b4bccb',
  air: '#1f5fd1',
  hop: '#0b7a5b',
  bad: '#c22a1e',
};
export type Palette = typeof PRINT;

/** On a page the style sheet picks the colours, for light or dark. */
export const THEMED = Object.fromEntries(Object.keys(PRINT).map((name) => [name, `var(--${name})`])) as Palette;

export const FONT = 'ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace';

const pointsOf = (points: readonly Point[]): Markup[] => points.map(([x, y]) => markup`${x},${y} `);

export function line(points: readonly Point[], colour: string, width: number, dashes = 'none'): Markup {
  return markup`<polyline points="${pointsOf(points)}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dashes}" stroke-linejoin="round"/>`;
}

function zigzag(a: Point, b: Point): Point[] {
  const bends = Math.max(0, Math.floor(distance(a, b) / 6) - 1);
  return [a, ...Array.from({ length: bends }, (_, i) => along(a, b, 6 * i + 3, i % 2 ? 3.5 : -3.5)), along(b, a, 2), b];
}

interface Stroke {
  readonly colour: string;
  readonly width: number;
  readonly forged?: boolean;
  readonly how?: Reception['how'];
}

/** A forged frame zigzags, an overheard one is dotted, and a missed one ends in a cross. */
export function arrow(a: Point, b: Point, { colour, width, forged, how = 'heard' }: Stroke): Markup {
  const size = 5 + 2 * width;
  const neck = along(b, a, size);
  const shaft =
    how === 'overheard'
      ? line([a, neck], colour, 1.5, '2 4')
      : line(forged ? zigzag(a, neck) : [a, neck], colour, width);
  const cross = [1, -1].map((side) => line([along(b, a, 2, 6 * side), along(b, a, 14, -6 * side)], colour, 2.5));
  const head = pointsOf([b, along(b, a, size, size * 0.45), along(b, a, size, -size * 0.45)]);
  const tip = markup`<polygon points="${head}" fill="${how === 'heard' ? colour : 'none'}" stroke="${colour}"/>`;
  return markup`${shaft}${how === 'missed' ? cross : tip}`;
}

export function label([x, y]: Point, text: string, colour: string, size = 12, anchor = 'start'): Markup {
  return markup`<text x="${x}" y="${y + size * 0.35}" fill="${colour}" font-size="${size}" text-anchor="${anchor}">${text}</text>`;
}

/** The source is square, the destination has two rings, a node with an honest role two squares, and an attacker is a filled hexagon. */
export function nodeShape(name: string, role: Role, [x, y]: Point, { paper, ink, muted, bad }: Palette): Markup {
  const [w, h] = [halfWidth(name), RADIUS];
  const box = (inset: number, round: number, colour: string, width: number): Markup =>
    markup`<rect x="${x - w + inset}" y="${y - h + inset}" width="${2 * (w - inset)}" height="${2 * (h - inset)}" rx="${round}" fill="${paper}" stroke="${colour}" stroke-width="${width}"/>`;
  const side = (sign: number): Point[] => [
    [x + sign * (w - 8), y - sign * h],
    [x + sign * (w + 3), y],
    [x + sign * (w - 8), y + sign * h],
  ];
  const outline = {
    source: box(1, 5, ink, 2.5),
    destination: [box(0, h, ink, 1.6), box(3.5, h - 3.5, ink, 1.6)],
    attacker: markup`<polygon points="${pointsOf([...side(1), ...side(-1)])}" fill="${bad}"/>`,
    holder: [box(0, 2, ink, 1.4), box(3.5, 1, ink, 1.4)],
    relay: box(1, h - 1, muted, 1.4),
  }[role];
  const text = label([x, y], shortened(name), role === 'attacker' ? paper : ink, NAME_SIZE, 'middle');
  return markup`<g class="node" font-weight="600"><title>${name}: ${role === 'holder' ? 'honest role' : role}</title>${outline}${text}</g>`;
}
