// A gap is a path that a network lacks. More links allow more runs, so a few largest worlds stand for all networks with it.
import type { PathQuery } from '../network/links.js';
import { range } from '../network/scenario.js';
import { type Group, World } from './world.js';

export type Gap = Pick<PathQuery, 'from' | 'to' | 'avoiding' | 'within'>;

/** Beyond this, the worlds of one gap take longer than they are worth. */
const MAX_WORLDS = 200;

export const keyOfGap = ({ from, to, avoiding, within }: Gap): string =>
  `${from} ${to} ${[...new Set(avoiding)].sort((a, b) => a - b)} ${within}`;

const relaysIn = ({ from, to, avoiding }: Gap, firstRelay: number): number[] =>
  [...new Set([from, to, ...avoiding])].filter((node) => node >= firstRelay);

/** The same gap, about the first relays. */
export function firstNamed(gap: Gap, firstRelay: number): Gap {
  const relays = relaysIn(gap, firstRelay);
  const name = (node: number): number => (node < firstRelay ? node : firstRelay + relays.indexOf(node));
  return { from: name(gap.from), to: name(gap.to), avoiding: gap.avoiding.map(name), within: gap.within };
}

/** Equal for sets of gaps that differ only in the names of relays. */
export function kindOfGaps(gaps: readonly Gap[], firstRelay: number): string {
  const distinct = new Map(gaps.map((gap) => [keyOfGap(gap), gap]));
  return String([...distinct.values()].map((gap) => keyOfGap(firstNamed(gap, firstRelay))).sort());
}

/** Each way to share out `count` things among `parts`. */
function shares(count: number, parts: number): number[][] {
  if (parts === 1) return [[count]];
  return range(count + 1).flatMap((first) => shares(count - first, parts - 1).map((rest) => [first, ...rest]));
}

/**
 * A node's place is its distance from `from`, as far as that matters, and nodes that the path must avoid have none.
 * `gap` is about the first relays. Nothing if there are too many worlds.
 */
export function worldsWith(gap: Gap, complete: World, firstRelay: number): World[] | undefined {
  const { size, isOpen } = complete;
  const within = !isOpen && gap.within >= size - 1 ? Number.POSITIVE_INFINITY : Math.floor(gap.within);
  const singles = range(firstRelay + relaysIn(gap, firstRelay).length);
  const isFree = (node: number): boolean => ![gap.from, gap.to, ...gap.avoiding].includes(node);
  const isEndless = within === Number.POSITIVE_INFINITY;
  if (!isEndless && Math.max(within, within ** singles.filter(isFree).length) > MAX_WORLDS) return undefined;

  const [places, last] = isEndless ? [[0, 2], 2] : [range(within).map((i) => i + 1), within + 1];
  const placesOf = (node: number): (number | undefined)[] =>
    node === gap.from ? [0] : node === gap.to ? [last] : isFree(node) ? places : [undefined];
  const heads = singles.reduce<Group[][]>(
    (lists, node) => lists.flatMap((list) => placesOf(node).map((place) => [...list, { size: 1, place }])),
    [[]],
  );
  const sizes = isOpen ? [places.map(() => size - firstRelay)] : shares(size - singles.length, places.length);
  if (heads.length * sizes.length > MAX_WORLDS) return undefined;
  const tails = sizes.map((each) =>
    places.map((place, i) => ({ size: each[i]!, place })).filter(({ size }) => size > 0),
  );
  return heads.flatMap((head) => tails.map((tail) => new World([...head, ...tail], isOpen)));
}
