// What a property may read. Each read has a small integer for an answer, so that verdicts can be remembered by them.

import { canonical, Interner } from '../machine/values.js';
import { ACCUSATIONS, type Accusations, accusedOf } from '../model/accusations.js';
import { viewsOf } from '../model/definition.js';
import { type NodeId, nodeId } from '../model/node-id.js';
import type { PathOptions, World } from '../model/property.js';
import type { Flow } from '../model/scope.js';
import type { NodeSet } from '../model/tables.js';
import type { Packet } from '../model/tokens.js';
import type { PathQuery } from '../network/links.js';
import type { Network } from '../network/network.js';
import { GUILTY } from '../network/node-states.js';
import { DEFAULT_TOLERATED, holdersOf, isAttacker, range } from '../network/scenario.js';
import { remembered } from '../support/maps.js';
import { unknownName } from '../support/suggest.js';
import type { Lens } from './lens.js';
import { ViewTable } from './view-table.js';

export type Read =
  | { readonly kind: 'path'; readonly query: PathQuery }
  | { readonly kind: 'view'; readonly node: number; readonly view: ViewTable }
  | { readonly kind: 'undelivered'; readonly node: number; readonly flow: number; readonly packet?: number }
  | { readonly kind: 'guilty'; readonly node: number };

/** Equal for equal reads. */
export function keyOf(read: Read): string {
  if (read.kind === 'path') return `path ${read.query.id}`;
  if (read.kind === 'view') return `view ${read.node} ${read.view.name}`;
  return read.kind === 'guilty' ? `guilty ${read.node}` : `undelivered ${read.flow} ${read.packet}`;
}

const PATH_OPTIONS = ['avoiding', 'within', 'links'];
const LINK_KINDS = ['now', 'always', 'ever'];

export class GroundTruth {
  /** The state in question. */
  row: Int32Array = new Int32Array();
  /** Whether the packets that are still to be sent count as undelivered. */
  countsUnsent = true;
  readonly honest: readonly number[];
  readonly #views = new Map<string, ViewTable>();
  readonly #queries = new Interner<Read>();
  /** Equal reads are one object. */
  readonly #guilt: readonly Read[];
  readonly #losses = new Map<string, Read>();
  readonly #arrivals = new Map<number, ReadonlySet<number>>();
  /** The nodes whose roles do not relay. */
  readonly #deadEnds: readonly number[];

  constructor(readonly network: Network) {
    const { scenario, size } = network;
    this.#guilt = range(size).map((node) => ({ kind: 'guilty', node }));
    const { roles } = scenario.protocol.definition;
    this.#deadEnds = holdersOf(scenario).flatMap(({ node, role }) => (roles[role]!.relays ? [] : node));
    this.honest = range(size).filter((node) => !isAttacker(scenario, node));
  }

  view(name: string): ViewTable {
    return remembered(this.#views, name, () => {
      const views = viewsOf(this.network.scenario.protocol);
      if (!Object.hasOwn(views, name)) throw new Error(unknownName('view', name, Object.keys(views)));
      return new ViewTable(this.network, name);
    });
  }

  answer(read: Read): number {
    const { network, row } = this;
    switch (read.kind) {
      case 'path':
        return network.links.reaches(read.query, network.progressOf(row).changes);
      case 'view':
        return read.view.id(row[read.node]!);
      case 'guilty':
        return network.states.flags[row[read.node]!]! & GUILTY;
      default:
        return this.#countUndelivered(read.flow, read.packet);
    }
  }

  /** The world of a property that has declared these views, and whose every read goes through `answer`. */
  world(views: readonly string[], answer: (read: Read) => number, lens: Lens): World {
    const { scenario } = this.network;
    const idsOf = (areAttackers: boolean): readonly NodeId[] =>
      Object.freeze(lens.order.filter((node) => isAttacker(scenario, node) === areAttackers).map(lens.id));
    const attackers = idsOf(true);
    const flows = canonical(scenario.flows.map(([source, dest]) => ({ source: lens.id(source), dest: lens.id(dest) })));
    const exists = (address: NodeId): boolean => lens.index(address) >= 0;
    const reaches = (from: NodeId, to: NodeId, options: PathOptions = {}): boolean =>
      [from, to].filter(exists).length === 2 && answer(this.#path(from, to, options, lens)) !== 0;
    const viewOf = (node: NodeId, name: string, needed = name): unknown => {
      if (!views.includes(needed))
        throw new Error(`it reads the view "${needed}", so it must list that under \`needs\``);
      const [index, table] = [lens.index(node), this.view(name)];
      if (index < 0 || isAttacker(scenario, index)) throw new Error('only an honest node has views');
      return table.value(answer(table.reads[index]!), lens);
    };
    const holders = (role?: string): readonly NodeId[] => {
      const known = Object.keys(scenario.protocol.definition.roles);
      if (role !== undefined && !known.includes(role)) throw new Error(unknownName('role', role, known));
      const playing = holdersOf(scenario).filter((holder) => role === undefined || holder.role === role);
      return lens.order.filter((node) => playing.some((holder) => holder.node === node)).map(lens.id);
    };
    const loss = ({ source, dest }: Flow, packet?: number): number => {
      const flow = flows.findIndex((other) => other.source === source && other.dest === dest);
      if (flow < 0) throw new Error('it asks about the packets of a flow that is none of `flows`');
      const read = (): Read => ({ kind: 'undelivered', node: scenario.flows[flow]![1], flow, packet });
      return answer(remembered(this.#losses, `${flow} ${packet}`, read));
    };
    const { packets, rounds, tolerate = DEFAULT_TOLERATED } = scenario.bounds;
    return {
      honest: idsOf(false),
      attackers,
      flows,
      exists,
      reaches,
      hasHonestPath: ({ source, dest }) => reaches(source, dest, { avoiding: attackers, links: 'always' }),
      holders,
      isCovered: (node, role) =>
        holders(role).some((holder) => holder === node || reaches(holder, node, { within: 1, links: 'always' })),
      view: ((node, name) => viewOf(node, name)) as World['view'],
      accusedBy: (node) =>
        accusedOf(viewOf(node, 'blacklist') as NodeSet, viewOf(node, ACCUSATIONS, 'blacklist') as Accusations),
      isGuilty: (node) => exists(node) && answer(this.#guilt[lens.index(node)]!) !== 0,
      packets: packets * rounds,
      tolerated: tolerate,
      undelivered: (flow) => loss(flow),
      isDelivered: (flow, packet) => loss(flow, packet) === 0,
    };
  }

  #path(source: NodeId, dest: NodeId, options: PathOptions, lens: Lens): Read {
    const { avoiding = [], within = Number.POSITIVE_INFINITY, links = 'now' } = options;
    const stray = Object.keys(options).find((key) => !PATH_OPTIONS.includes(key));
    if (stray !== undefined) throw new Error(`\`reaches\` has an ${unknownName('option', stray, PATH_OPTIONS)}`);
    if (!LINK_KINDS.includes(links))
      throw new Error(`\`reaches\` has an ${unknownName('kind of links', links, LINK_KINDS)}`);
    if (typeof within !== 'number' || Number.isNaN(within)) throw new Error(`\`within\` is ${within}, and no number`);
    const from = lens.index(source);
    const to = lens.index(dest);
    const passable = [from, to];
    const barred = [...avoiding.map(lens.index), ...this.#deadEnds.filter((node) => !passable.includes(node))]
      .filter((node) => node >= 0)
      .sort((a, b) => a - b);
    const make = (id: number): Read => ({ kind: 'path', query: { id, from, to, avoiding: barred, within, links } });
    return this.#queries.value(`${from} ${to} ${barred} ${within} ${links}`, make);
  }

  /** Of all packets of a flow, or of just one. */
  #countUndelivered(flow: number, packet?: number): number {
    const { packets, rounds } = this.network.scenario.bounds;
    const { round, sent } = this.network.progressOf(this.row);
    const due = this.countsUnsent ? packets * rounds : (round - 1) * packets + sent[flow]!;
    const arrived = this.#arrived(flow);
    return packet === undefined ? due - arrived.size : Number(packet <= due && !arrived.has(packet));
  }

  #arrived(flow: number): ReadonlySet<number> {
    const { flows } = this.network.scenario;
    const [source, dest] = flows[flow]!;
    const state = this.row[dest]!;
    return remembered(this.#arrivals, state * flows.length + flow, () => {
      const delivered = this.network.states.all[state]!.delivered.map(({ value }) => value);
      return wholePackets(delivered.filter(({ origin }) => origin === nodeId(source)));
    });
  }
}

/** The numbers of the packets of one flow that are whole among these distinct packets and parts. */
function wholePackets(parts: readonly Packet[]): Set<number> {
  const isWhole = ({ id, part }: Packet): boolean =>
    !part ||
    range(part[1]).every((i) =>
      parts.some((other) => other.id === id && other.part?.[0] === i && other.part[1] === part[1]),
    );
  return new Set(parts.filter(isWhole).map(({ id }) => id));
}
