import { nodeCount } from './labelling.js';

type Sizes = readonly number[];

/** How many graphs `connectedGraphs(classes)` yields, by Burnside's lemma and the inverse Euler transform. */
export function countConnectedGraphs(classes: Sizes): bigint {
  if (nodeCount(classes) === 0) return 0n;
  const all = remembered(countGraphs);
  // A graph is a multiset of connected ones. Count the nodes of the first class, part by part, and solve for the whole.
  const connected: (sizes: Sizes) => bigint = remembered((sizes) => {
    const first = sizes[0]!;
    let nodes = BigInt(first) * all(sizes);
    for (const part of choices(sizes.map((size) => Array.from({ length: size + 1 }, (_, taken) => taken)))) {
      const rest = sizes.map((size, at) => size - part[at]!);
      for (let copies = rest.some((size) => size > 0) ? 1 : 2; copies <= part[0]!; copies++) {
        if (part.some((size) => size % copies !== 0)) continue;
        nodes -= BigInt(part[0]! / copies) * connected(part.map((size) => size / copies)) * all(rest);
      }
    }
    return nodes / BigInt(first);
  });
  return connected(classes);
}

/** Neither count depends on empty classes or on the order of classes. */
function remembered(count: (sizes: Sizes) => bigint): (sizes: Sizes) => bigint {
  const known = new Map<string, bigint>();
  return (sizes) => {
    const sorted = sizes.filter((size) => size > 0).sort((a, b) => a - b);
    const key = sorted.join();
    if (!known.has(key)) known.set(key, count(sorted));
    return known.get(key)!;
  };
}

/** Graphs, connected or not: the mean number that a renaming leaves unchanged, summed by cycle type. */
function countGraphs(sizes: Sizes): bigint {
  const group = sizes.reduce((product, size) => product * factorial(size), 1n);
  let fixed = 0n;
  for (const types of choices(sizes.map((size) => partitions(size, size)))) {
    const alike = types.reduce((count, type) => count / centraliser(type), group);
    fixed += alike << BigInt(pairOrbits(types.flat()));
  }
  return fixed / group;
}

function pairOrbits(cycles: Sizes): number {
  let orbits = 0;
  for (const [at, length] of cycles.entries()) {
    orbits += length >> 1;
    for (let other = 0; other < at; other++) orbits += gcd(length, cycles[other]!);
  }
  return orbits;
}

/** The product of length^times * times! over the cycle lengths, which are sorted. */
function centraliser(cycles: Sizes): bigint {
  return cycles.reduce((product, length, at) => product * BigInt(length * (at - cycles.indexOf(length) + 1)), 1n);
}

function partitions(total: number, largest: number): number[][] {
  if (total === 0) return [[]];
  return Array.from({ length: Math.min(total, largest) }, (_, at) => at + 1).flatMap((first) =>
    partitions(total - first, first).map((rest) => [first, ...rest]),
  );
}

/** Every way to take one item from each list. */
export function choices<T>(options: readonly (readonly T[])[]): T[][] {
  return options.reduce<T[][]>((heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])), [[]]);
}

function factorial(n: number): bigint {
  return n < 2 ? 1n : BigInt(n) * factorial(n - 1);
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
