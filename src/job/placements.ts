// Gives the nodes of a user's network their roles.
import { UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';
import { componentOf, type Link, type Topology } from '../topology/graph.js';

export interface Role {
  /** For people: "source", "attacker". */
  readonly title: string;
  /** The node that has it. Without one, it is tried in every place. */
  readonly node?: string;
  /** It may lie outside the source's part of the network. */
  readonly mayBeApart?: boolean;
  /** Runs the same machine as the role before it, so that swapping the two changes nothing. */
  readonly isLikePrevious?: boolean;
}

/** A user's network, and the roles to place in it. The first role is the source. */
export interface Placing {
  readonly label: string;
  readonly topology: Topology;
  readonly roles: readonly Role[];
  /** The options that read the network from its file again, if it has one. */
  readonly flags?: readonly string[] | undefined;
}

/** A user's own network. */
export interface Given {
  /** What it was made from. */
  readonly placing?: Placing;
  readonly label: string;
  readonly nodes: number;
  /** Who has which role, and what was left out. */
  readonly notes: readonly string[];
  /** The network for each way to place the roles, with its nodes in the scenario's order. `order` sorts a role's places. */
  readonly placements: (order?: (places: number[]) => number[]) => Iterable<Topology>;
}

const listed = (names: readonly string[]): string =>
  names.length > 12 ? `${names.slice(0, 12).join(', ')}, ...` : names.join(', ');

/** The nodes with roles, then the rest of the source's part. A role elsewhere stays, with no links. */
function arranged({ nodes, links }: Topology, placed: readonly number[], part: readonly number[]): Topology {
  const order = [...placed, ...part.filter((node) => !placed.includes(node))];
  const [index, inPart] = [new Map(order.map((node, i) => [node, i])), new Set(part)];
  const kept = links
    .filter(([a]) => inPart.has(a))
    .map(([a, b]): Link => [Math.min(index.get(a)!, index.get(b)!), Math.max(index.get(a)!, index.get(b)!)]);
  return { nodes: order.map((node) => nodes[node]!), links: kept.sort((x, y) => x[0] - y[0] || x[1] - y[1]) };
}

export function place(placing: Placing): Given {
  const { label, topology, roles } = placing;
  const { nodes } = topology;
  const fixed = roles.map(({ node, title }) => {
    if (node !== undefined && !nodes.includes(node))
      throw new UsageError(`the ${title} is not in ${label}: ${unknownName('node', node, nodes)}`);
    return node === undefined ? undefined : nodes.indexOf(node);
  });
  const twice = fixed.find((node, i) => node !== undefined && fixed.indexOf(node) < i);
  if (twice !== undefined) throw new UsageError(`the node ${nodes[twice]} cannot have two roles.`);
  if (nodes.length < roles.length) {
    throw new UsageError(
      `${label} has ${nodes.length} nodes, too few for ${roles.map(({ title }) => title).join(', ')}. For honest nodes only, use --attacker none.`,
    );
  }
  const partOf = (source: number): number[] => componentOf(topology, source).toSorted((a, b) => a - b);

  function* extend(
    placed: readonly number[],
    part: readonly number[],
    order: (places: number[]) => number[],
  ): Generator<Topology> {
    const i = placed.length;
    const role = roles[i];
    if (!role) {
      yield arranged(topology, placed, part);
      return;
    }
    const after = role.isLikePrevious && fixed[i - 1] === undefined ? placed[i - 1]! : -1;
    const free = part.filter((node) => node > after && !fixed.includes(node) && !placed.includes(node));
    for (const node of fixed[i] === undefined ? order(free) : [fixed[i]]) {
      if (role.mayBeApart || part.includes(node))
        yield* extend([...placed, node], i === 0 ? partOf(node) : part, order);
    }
  }

  const notes = [roles.map(({ title, node }) => `${title}: ${node ?? 'tried in every place'}`).join('; ')];
  const part = partOf(fixed[0] ?? 0);
  if (part.length < nodes.length) {
    const left = nodes.filter((_, node) => !part.includes(node));
    const which =
      fixed[0] === undefined
        ? "Each check covers its source's part."
        : `Left out, as the source cannot reach them: ${listed(left)}.`;
    notes.push(`The network is not connected. ${which}`);
  }
  return {
    placing,
    label,
    nodes: nodes.length,
    notes,
    placements: (order = (places) => places) => extend([], [...nodes.keys()], order),
  };
}
