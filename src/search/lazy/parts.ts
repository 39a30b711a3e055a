// Parts: the topologies of one size, split by some links that are fixed from the start.
//
// A part is named by its path in a binary tree. Each fork takes two sets of interchangeable nodes whose links are open:
// either some link joins them, which up to renaming is the first, or none does.
import { range } from '../../network/scenario.js';
import { breadthFirst, type Link, neighbourLists } from '../../topology/graph.js';

export class Part {
  /** For each pair of nodes: whether the link is present, or `undefined` while that is open. */
  readonly #links: (boolean | undefined)[][];

  private constructor(
    readonly size: number,
    readonly firstRelay: number,
    readonly present: readonly Link[],
    readonly absent: readonly Link[],
  ) {
    this.#links = range(size).map(() => []);
    for (const [a, b] of present) this.#links[a]![b] = this.#links[b]![a] = true;
    for (const [a, b] of absent) this.#links[a]![b] = this.#links[b]![a] = false;
  }

  /** `path` is made of 1 for present and 0 for absent. The empty path is the whole. */
  static at(size: number, firstRelay: number, path: string): Part {
    let part = new Part(size, firstRelay, [], []);
    for (const turn of path) {
      const { present, absent } = part;
      const links = part.fork!;
      part =
        turn === '1'
          ? new Part(size, firstRelay, [...present, links[0]!], absent)
          : new Part(size, firstRelay, present, [...absent, ...links]);
    }
    return part;
  }

  /** The part that holds one topology. */
  static only(size: number, firstRelay: number, links: readonly Link[]): Part {
    const neighbours = neighbourLists(size, links);
    const pairs = range(size).flatMap((b) => range(b).map((a): Link => [a, b]));
    const having = (isLinked: boolean): Link[] => pairs.filter(([a, b]) => neighbours[a]!.includes(b) === isLinked);
    return new Part(size, firstRelay, having(true), having(false));
  }

  /** The links on which it splits next. Those that a flood meets first split the work best. */
  get fork(): Link[] | undefined {
    const nodes = range(this.size);
    const reached = this.#reached();
    const senders = reached.filter((node) => node === 0 || node >= this.firstRelay);
    const fresh = [...nodes.slice(this.firstRelay), ...nodes.slice(0, this.firstRelay)].filter(
      (node) => !reached.includes(node),
    );
    const open = (from: number[], to: number[]): Link[] =>
      from.flatMap((a) => to.filter((b) => a !== b && this.#links[a]![b] === undefined).map((b): Link => [a, b]));
    const first = open(senders, fresh)[0] ?? open([...senders, ...nodes], nodes)[0];
    if (!first) return undefined;
    const [from, to] = first.map((node) => this.#twinsOf(node)) as [number[], number[]];
    return open(from, to).filter(([a, b]) => a < b || !from.includes(b));
  }

  /** A like part on fewer nodes, as far as leaving out twins can make one. */
  shrunk(size: number): Part {
    const reached = this.#reached();
    const kept = range(this.size);
    while (kept.length > size) {
      const surplus = (node: number): number => this.#twinsOf(node).filter((twin) => kept.includes(twin)).length - 1;
      const spare = kept.filter((node) => surplus(node) > 0);
      const score = (node: number): number => surplus(node) * (reached.includes(node) ? 1 : 3);
      if (spare.length === 0) break;
      kept.splice(kept.indexOf(spare.reduce((best, node) => (score(node) >= score(best) ? node : best))), 1);
    }
    const among = (links: readonly Link[]): Link[] =>
      links.map(([a, b]): Link => [kept.indexOf(a), kept.indexOf(b)]).filter((link) => !link.includes(-1));
    return new Part(kept.length, this.firstRelay, among(this.present), among(this.absent));
  }

  /** Breadth first from node 0, over the present links. */
  #reached(): number[] {
    return breadthFirst(neighbourLists(this.size, this.present), 0);
  }

  #twinsOf(node: number): number[] {
    if (node < this.firstRelay) return [node];
    const nodes = range(this.size);
    const isTwin = (other: number): boolean =>
      nodes.every((x) => x === node || x === other || this.#links[node]![x] === this.#links[other]![x]);
    return nodes.slice(this.firstRelay).filter(isTwin);
  }
}
