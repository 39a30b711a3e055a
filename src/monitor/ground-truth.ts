// What a property may read. Each read has a small integer for an answer, so that verdicts can be remembered by them.

import { canonical, Interner } from '../machine/values.js';
import { viewsOf } from '../model/definition.js';
import { type NodeId, nodeId } from '../model/node-id.js';
import type { PathOptions, World } from '../model/property.js';
import type { Packet } from '../model/tokens.js';
import type { PathQuery } from '../network/links.js';
import type { Network } from '../network/network.js';
import { GUILTY } from '../network/node-states.js';
import { isAttacker, range } from '../network/scenario.js';
import { remembered } from '../support/maps.js';
import { unknownName } from '../support/suggest.js';
import type { Lens } from './lens.js';
import { ViewTable } from './view-table.js';

export type Read =
  | { readonly kind: 'path'; readonly query: PathQuery }
  | { readonly kind: 'view'; readonly node: number; readonly view: ViewTable }
  | { readonly kind: 'undelivered'; readonly node: number; readonly flow: number }
  | { readonly kind: 'guilty'; readonly node: number };

/** Equal for equal reads. */
export function keyOf(read: Read): string {
  if (read.kind === 'path') return `path ${read.query.id}`;
  if (read.kind === 'view') return `view ${read.node} ${read.view.name}`;
  return read.kind === 'guilty' ? `guilty ${read.node}` : `undelivered ${read.flow}`;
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
  readonly #losses: readonly Read[];
  readonly #undelivered = new Map<number, number>();

  constructor(readonly network: Network) {
    const { scenario, size } = network;
    this.#guilt = range(size).map((node) => ({ kind: 'guilty', node }));
    this.#losses = scenario.flows.map(([, node], flow) => ({ kind: 'undelivered', node, flow }));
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
        return this.#countUndelivered(row[read.node]!, read.flow) - (this.countsUnsent ? 0 : this.#unsent(read.flow));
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
    const view = (node: NodeId, name: string): unknown => {
      if (!views.includes(name)) throw new Error(`it reads the view "${name}", so it must list that under \`needs\``);
      const [index, table] = [lens.index(node), this.view(name)];
      if (index < 0 || isAttacker(scenario, index)) throw new Error('only an honest node has views');
      return table.value(answer(table.reads[index]!), lens);
    };
    return {
      honest: idsOf(false),
      attackers,
      flows,
      exists,
      reaches,
      hasHonestPath: ({ source, dest }) => reaches(source, dest, { avoiding: attackers, links: 'always' }),
      view: view as World['view'],
      isGuilty: (node) => exists(node) && answer(this.#guilt[lens.index(node)]!) !== 0,
      undelivered: ({ source, dest }) => {
        const flow = flows.findIndex((other) => other.source === source && other.dest === dest);
        if (flow < 0) throw new Error('`undelivered` takes one of `flows`');
        return answer(this.#losses[flow]!);
      },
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
    const barred = avoiding
      .map(lens.index)
      .filter((node) => node >= 0)
      .sort((a, b) => a - b);
    const make = (id: number): Read => ({ kind: 'path', query: { id, from, to, avoiding: barred, within, links } });
    return this.#queries.value(`${from} ${to} ${barred} ${within} ${links}`, make);
  }

  #unsent(flow: number): number {
    const { packets, rounds } = this.network.scenario.bounds;
    const { round, sent } = this.network.progressOf(this.row);
    return (rounds - round + 1) * packets - sent[flow]!;
  }

  #countUndelivered(state: number, flow: number): number {
    const { bounds, flows } = this.network.scenario;
    return remembered(this.#undelivered, state * flows.length + flow, () => {
      const delivered = this.network.states.all[state]!.delivered.map(({ value }) => value);
      const arrived = wholePackets(delivered.filter(({ origin }) => origin === nodeId(flows[flow]![0])));
      return bounds.packets * bounds.rounds - arrived;
    });
  }
}

/** How many packets of one flow are whole among these distinct packets and parts. */
function wholePackets(parts: readonly Packet[]): number {
  const isWhole = ({ id, part }: Packet): boolean =>
    !part ||
    range(part[1]).every((i) =>
      parts.some((other) => other.id === id && other.part?.[0] === i && other.part[1] === part[1]),
    );
  return new Set(parts.filter(isWhole).map(({ id }) => id)).size;
}
