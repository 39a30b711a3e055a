// Puts a property's checks to the states and steps of a network.

import { ACCUSATIONS } from '../model/accusations.js';
import { viewsOf } from '../model/definition.js';
import { type NodeId, nodeId, nodeIndex } from '../model/node-id.js';
import type { Edge, HonestNode, Layout, Property, World } from '../model/property.js';
import { viewsNeeded } from '../model/property.js';
import { nodesOf } from '../model/tables.js';
import { packetKey } from '../model/tokens.js';
import type { Network } from '../network/network.js';
import { ACTED, ATTACKER_ACTED, BOTH_HAPPENED, DATA_MOVED } from '../network/node-states.js';
import { holdersOf, type Scenario } from '../network/scenario.js';
import { callRule } from '../support/pulse.js';
import { type Check, Evaluator } from './evaluation.js';
import type { GroundTruth } from './ground-truth.js';
import { plainLens } from './lens.js';
import { type Collector, Question } from './memoised-check.js';
import type { ViewTable } from './view-table.js';

/** Why the property does not apply, if it does not. */
export function lacking(property: Property, scenario: Scenario): string | undefined {
  const [{ needs = [] }, { protocol, attackers }] = [property, scenario];
  if (needs.includes('attacker') && attackers.length === 0) return 'there is no attacker';
  if (needs.includes('honest-role') && holdersOf(scenario).length === 0) return 'no node plays an honest role';
  const view = viewsNeeded(property).find((name) => !Object.hasOwn(viewsOf(protocol), name));
  return view && `${protocol.definition.id} has no ${view === 'blacklist' ? view : `view "${view}"`}`;
}

/** Checks that run only on some changes must not see the rest of the world. */
function layoutOf({ honest, attackers, flows, exists, reaches, hasHonestPath, holders, isCovered }: World): Layout {
  return { honest, attackers, flows, exists, reaches, hasHonestPath, holders, isCovered };
}

export const checkNode: Check = ({ eachNode }, node, world, lens) => {
  const self = lens.id(node);
  const subject: HonestNode = { self, view: (name) => world.view(self, name), accused: () => world.accusedBy(self) };
  return callRule(eachNode!, subject, layoutOf(world));
};

/** Its key joins a transmission and the attacker that got it. */
export function handOverCheck({ size, states }: Network): Check {
  return ({ onHandOver }, key, world, lens) => {
    const { sender, packets, trails } = states.transmissions[Math.floor(key / size)]!;
    const shown = (id: NodeId): NodeId => lens.id(nodeIndex(id));
    const findings = packets.map((packet) => {
      const { origin, dest } = packet;
      const trail = trails![packetKey(packet)]!;
      const passed = nodesOf(trail.passed).map(shown);
      const handOver = {
        from: lens.id(sender),
        to: lens.id(key % size),
        flow: { source: shown(origin), dest: shown(dest) },
        passed: lens.isReversed ? passed.reverse() : passed,
        isPutBack: trail.isPutBack === true || nodeId(key % size) in trail.passed,
      };
      return callRule(onHandOver!, handOver, layoutOf(world));
    });
    return findings.find((finding) => finding !== false && finding !== undefined && finding !== null);
  };
}

export class Monitor {
  /** Where set, these are told of the links under which there is a violation, and under which a run is non-vacuous. */
  violations: Collector | undefined;
  nonVacuous: Collector | undefined;
  isAlwaysDue = false;

  readonly #views: readonly ViewTable[];
  readonly #onHandOver?: Question;
  readonly #eachNode?: Question;
  readonly #always?: Question;
  readonly #atEnd?: Question;
  readonly #premise: Question;

  constructor(
    readonly truth: GroundTruth,
    readonly property: Property,
    /** On random runs of a large network they seldom do, and a tree of the findings about whole states only grows. */
    { statesRecur = true } = {},
  ) {
    const question = (name: string, check: Check, growsTree = true): Question =>
      new Question(truth, new Evaluator(truth, property, name, check), growsTree);
    const { onHandOver, eachNode, always, atEnd } = property;
    const views = viewsNeeded(property).flatMap((name) => (name === 'blacklist' ? [name, ACCUSATIONS] : name));
    this.#views = views.map((name) => truth.view(name));
    this.#premise = question('premise', ({ premise }, _, world) =>
      !premise || callRule(premise, world) ? 'met' : false,
    );
    this.#always = always && question('always', (own, _, world) => callRule(own.always!, world), statesRecur);
    this.#atEnd = atEnd && question('atEnd', (own, _, world) => callRule(own.atEnd!, world), statesRecur);
    this.#eachNode = eachNode && question('eachNode', checkNode);
    this.#onHandOver = onHandOver && question('onHandOver', handOverCheck(truth.network));
  }

  get watchesStates(): boolean {
    return this.#always !== undefined || this.#eachNode !== undefined;
  }

  /** Whether `always` can fail only where the edges of the nodes form a cycle. */
  get needsCycle(): boolean {
    return this.property.isBuiltIn === true && this.property.edges !== undefined;
  }

  edgesOf(state: number): readonly Edge[] {
    if (!this.needsCycle) return [];
    const { truth } = this;
    const view = (name: string): unknown =>
      truth.view(name).value(truth.view(name).id(state), plainLens(truth.network.size));
    return this.property.edges!(view as HonestNode['view']);
  }

  /** Equal for the node states that it cannot tell apart. */
  viewsOf(state: number): string {
    return this.#views.map((view) => view.id(state)).join();
  }

  /** Judges the step that the network has just taken, which led to `row`. */
  step(row: Int32Array): string | undefined {
    const { handedTo, transmitted, size } = this.truth.network;
    if (!this.#onHandOver || handedTo.length === 0) return undefined;
    this.truth.row = row;
    let finding: string | undefined;
    for (const node of handedTo) {
      finding = this.#onHandOver.ask(transmitted!.id * size + node, this.violations, true) ?? finding;
    }
    return finding;
  }

  /** Whether `always` has read nothing but views so far. Then states with equal nodes get one verdict. */
  get readsOnlyViews(): boolean {
    return this.#always?.readsOnlyViews ?? true;
  }

  /** Judges a state, given that `before`, which led to it, has been judged. */
  state(before: Int32Array, row: Int32Array): string | undefined {
    const finding = this.nodes(before, row);
    const everywhere = this.isAlwaysDue ? this.always(row) : undefined;
    return finding ?? everywhere;
  }

  /** The first half of `state`, which sets `isAlwaysDue`. `changed` is a mask of the nodes that may differ, or -1 for all. */
  nodes(before: Int32Array, row: Int32Array, changed = -1): string | undefined {
    if (!this.watchesStates) return undefined;
    const { network, honest } = this.truth;
    const isAllNew = before[network.size] !== row[network.size] && this.#isFresh(before, row);
    let finding: string | undefined;
    let hasChanged = false;
    for (let i = 0; i < honest.length; i++) {
      const node = honest[i]!;
      if (!((changed >> node) & 1)) continue;
      if (!isAllNew && (before[node] === row[node] || !this.#looksDifferent(before[node]!, row[node]!))) continue;
      hasChanged = true;
      this.truth.row = row;
      finding = this.#eachNode?.ask(node, this.violations) ?? finding;
    }
    this.isAlwaysDue = this.#always !== undefined && (hasChanged || !this.#always.readsOnlyViews);
    return finding;
  }

  always(row: Int32Array): string | undefined {
    this.truth.row = row;
    return this.#always?.ask(0, this.violations);
  }

  /** Judges a state as the last of its run. */
  end(row: Int32Array): string | undefined {
    this.truth.row = row;
    return this.#atEnd?.ask(0, this.violations);
  }

  /** The same for a state on a cycle. A packet that is never sent is no failure of the protocol. */
  onCycle(row: Int32Array): string | undefined {
    this.truth.countsUnsent = false;
    try {
      return this.end(row);
    } finally {
      this.truth.countsUnsent = true;
    }
  }

  /** Whether a run that reaches this state is non-vacuous. */
  isNonVacuous(row: Int32Array): boolean {
    const { network } = this.truth;
    const { named, attackers } = network.scenario;
    let marks = attackers.length === 0 ? ACTED : 0;
    for (let i = 0; i < attackers.length; i++) marks |= network.states.flags[row[named + i]!]!;
    const happened = (network.progressOf(row).hasData ? DATA_MOVED : 0) | (marks & ACTED ? ATTACKER_ACTED : 0);
    network.states.reached |= happened;
    if (happened !== (DATA_MOVED | ATTACKER_ACTED)) return false;
    network.states.reached |= BOTH_HAPPENED;
    this.truth.row = row;
    return this.#premise.ask(0, this.nonVacuous) !== undefined;
  }

  /** Whether the nodes have just started, or a link has changed. */
  #isFresh(before: Int32Array, row: Int32Array): boolean {
    const { network } = this.truth;
    const was = network.progressOf(before);
    return was.round === 0 || was.changes.length !== network.progressOf(row).changes.length;
  }

  #looksDifferent(before: number, after: number): boolean {
    const views = this.#views;
    for (let i = 0; i < views.length; i++) if (views[i]!.id(before) !== views[i]!.id(after)) return true;
    return false;
  }
}
