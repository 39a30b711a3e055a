import fc from 'fast-check';
import { Random } from '../support/random.js';
import { withFewerLinks, withFewerNodes } from './cuts.js';
import { relayNames, type Topology } from './graph.js';
import { drawLinks, usualShapes } from './shapes.js';

/**
 * Connected networks whose first nodes have the roles. It shrinks the graph itself, by dropping relays and links:
 * shrinking the numbers that a graph was drawn from would give another graph each time.
 */
export class TopologyArbitrary extends fc.Arbitrary<Topology> {
  readonly #names: readonly string[];

  constructor(
    private readonly roles: readonly string[],
    size: number,
    private readonly shapes = usualShapes(size),
  ) {
    super();
    this.#names = [...roles, ...relayNames(size - roles.length, roles)];
  }

  generate(source: fc.Random): fc.Value<Topology> {
    const random = new Random(source.nextInt(0, 2 ** 31 - 1));
    const nodes = this.#names;
    return new fc.Value(
      { nodes, links: drawLinks(random.pick(this.shapes), nodes.length, this.roles.length, random) },
      undefined,
    );
  }

  canShrinkWithoutContext(value: unknown): value is Topology {
    const { nodes, links } = (value ?? {}) as Partial<Topology>;
    return Array.isArray(nodes) && Array.isArray(links) && this.roles.every((role, i) => nodes[i] === role);
  }

  shrink(topology: Topology): fc.Stream<fc.Value<Topology>> {
    const { length } = this.roles;
    return fc
      .stream(withFewerNodes(topology, length))
      .join(withFewerLinks(topology, length))
      .map((smaller) => new fc.Value(smaller, undefined));
  }
}
