// A property's view of the real nodes, with what each judgement has relied on.

import { accusedOf, NO_ACCUSATIONS } from '../model/accusations.js';
import { viewsOf } from '../model/definition.js';
import { nodeIndex } from '../model/node-id.js';
import type { Property, RouteView, World } from '../model/property.js';
import type { Flow } from '../model/scope.js';
import { type NodeSet, setOf } from '../model/tables.js';
import { GroundTruth } from '../monitor/ground-truth.js';
import { plainLens } from '../monitor/lens.js';
import type { LockStep } from './lock-step.js';
import type { RealGuilt } from './real-guilt.js';
import { idWord, type Reported } from './wire.js';

/** The parts of a route that the line protocol has no word for. */
const UNSPOKEN = ['path', 'origin'] as const;

export interface Reads {
  readonly reports: Set<Reported>;
  readonly unspoken: Set<(typeof UNSPOKEN)[number]>;
  /** It asked about an attacker that is guilty in the model alone. */
  hasFalseGuilt: boolean;
}

export class RealWorld {
  readonly #truth: GroundTruth;
  /** Those that the model's routes have had so far. */
  readonly #unspoken = new Set<(typeof UNSPOKEN)[number]>();

  constructor(
    private readonly run: LockStep,
    private readonly guilt: RealGuilt,
    private readonly property: Property,
  ) {
    this.#truth = new GroundTruth(run.network);
  }

  /** Only roles and links are the trace's. */
  now(reads: Reads): World {
    const { real, network, row } = this.run;
    this.#truth.row = row;
    this.#noteUnspoken();
    const model = this.#truth.world(
      this.property.needs ?? [],
      (read) => this.#truth.answer(read),
      plainLens(network.size),
    );
    const view = (node: string, name: 'routes' | 'blacklist'): unknown => {
      const { routes, blacklist } = real.nodes[nodeIndex(node)]!.latest;
      reads.reports.add(name);
      return name === 'routes' ? routes.map((route) => this.#watched(route, reads)) : setOf(blacklist);
    };
    const arrivals = ({ source, dest }: Flow): string[] => {
      reads.reports.add('deliveries');
      return [...real.nodes[nodeIndex(dest)]!.delivered].filter((packet) => packet.startsWith(`${idWord(source)}:`));
    };
    return {
      ...model,
      view: view as World['view'],
      // The model still excuses an attacker that loses only what an honest node would.
      isGuilty: (attacker) => {
        if (!model.isGuilty(attacker)) return false;
        const isShown = this.guilt.isShown(nodeIndex(attacker));
        reads.hasFalseGuilt ||= !isShown;
        return isShown;
      },
      accusedBy: (node) => accusedOf(view(node, 'blacklist') as NodeSet, NO_ACCUSATIONS),
      undelivered: (flow) => model.packets - arrivals(flow).length,
      isDelivered: (flow, number) => arrivals(flow).some((packet) => packet.endsWith(`:${number}`)),
    };
  }

  #noteUnspoken(): void {
    const { real, network, row } = this.run;
    const { protocol } = network.scenario;
    for (const node of real.honest) {
      const { local } = network.states.all[row[node]!]!;
      const routes = viewsOf(protocol).routes?.({ ...local.value, params: protocol.params } as never) ?? [];
      for (const part of UNSPOKEN)
        if ((routes as RouteView[]).some((route) => route[part] !== undefined)) this.#unspoken.add(part);
    }
  }

  #watched(route: RouteView, reads: Reads): RouteView {
    const watched = { ...route };
    for (const part of this.#unspoken)
      Object.defineProperty(watched, part, { enumerable: true, get: () => void reads.unspoken.add(part) });
    return watched;
  }
}
