// The verdict on each topology, and their counts by size.
import type { Verdict } from '../search/search-result.js';
import { type Census, MAX_LISTED } from '../search/units.js';
import type { Link } from '../topology/graph.js';
import type { SizeCount } from '../verdict/result.js';

export class Tally {
  readonly listed: { readonly links: string; readonly verdicts: readonly Verdict[] }[] = [];
  total = 0;
  readonly #sizes = new Map<number, { topologies: number; violating: number[] }>();

  add(nodes: number, censuses: readonly Census[], label: (links: readonly Link[]) => string): void {
    const size = this.#sizes.get(nodes) ?? { topologies: 0, violating: [] };
    this.#sizes.set(nodes, size);
    for (const { topologies, violating } of censuses) {
      this.total += topologies;
      size.topologies += topologies;
      size.violating = violating.map((count, i) => count + (size.violating[i] ?? 0));
    }
    const listed = censuses.flatMap((census) => census.listed).sort((a, b) => a.index - b.index);
    for (const { links, verdicts } of listed.slice(0, MAX_LISTED - this.listed.length))
      this.listed.push({ links: label(links), verdicts });
  }

  /** Of the property with this index. */
  sizes(property: number): SizeCount[] {
    return [...this.#sizes]
      .sort(([a], [b]) => a - b)
      .map(([nodes, { topologies, violating }]) => ({ nodes, topologies, violating: violating[property] ?? 0 }));
  }
}
