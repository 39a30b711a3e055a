// One run on one network, steered by hand.

import { matchStep } from '../counterexample/follow.js';
import type { Counterexample, Step } from '../counterexample/format.js';
import { forgeryPicks } from '../counterexample/hand-forged.js';
import { Narrator } from '../counterexample/narrator.js';
import { record, recordPlainRun } from '../counterexample/record.js';
import type { Job } from '../job/job.js';
import { ModelError } from '../model/model-error.js';
import { NodeStates } from '../network/node-states.js';
import { actorOf, isForging, START, stepOf, type Taken } from '../network/steps.js';
import { OffGrid } from '../network/time-grid.js';
import { Budget, type Limits } from '../search/budget.js';
import { FixedNetwork } from '../search/fixed-network.js';
import { runOf, StateGraph } from '../search/sweep/state-graph.js';
import { Stopped, UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';
import type { Topology } from '../topology/graph.js';
import { explainFault } from '../verdict/broken-model.js';

export interface Violation {
  readonly property: string;
  readonly reason: string;
}

/** All that a node holds, with names for ids and a short text for each token. */
export interface NodeDetails {
  readonly charts: readonly { readonly chart: string; readonly key?: string; readonly state: unknown }[];
  readonly context: Readonly<Record<string, unknown>>;
  readonly queue: readonly { readonly to?: string; readonly frame: NonNullable<Step['frame']> }[];
  readonly timers: readonly { readonly name: string; readonly remaining: number }[];
}

export interface Searched {
  /** `none` speaks of every run from here that ends. */
  readonly outcome: 'violated' | 'none' | 'inconclusive';
  readonly states: number;
  /** Why it is inconclusive. */
  readonly reason?: string;
}

interface Moment {
  readonly taken: Taken;
  readonly told: Step;
  readonly row: Int32Array;
  /** What this step violates. */
  readonly violations: readonly Violation[];
}

/** A step can turn out in more ways than anyone would read. */
const MAX_OUTCOMES = 50;

export class Stepper {
  readonly nodes: readonly string[];
  #network!: FixedNetwork;
  #narrator!: Narrator;
  #moments: Moment[] = [];
  #next: Moment[] | undefined;

  /** @internal */
  constructor(
    private job: Job,
    private readonly topology: Topology,
    private readonly limits: Limits,
    steps: readonly Taken[] = [],
  ) {
    this.nodes = topology.nodes;
    this.#reset();
    for (const taken of steps.length > 0 ? steps : [{ step: stepOf(START), picks: [] }])
      this.#push(this.#moment(taken));
  }

  /** The steps so far. */
  get steps(): readonly Step[] {
    return this.#moments.slice(1).map(({ told }) => told);
  }

  /** Each property that the run has violated so far. */
  get violations(): readonly Violation[] {
    const all = this.#moments.flatMap(({ violations }) => violations);
    return all.filter(({ property }, i) => all.findIndex((other) => other.property === property) === i);
  }

  /** What can happen next: each enabled step, in each way that it can turn out. Forged frames are left to `forge`. */
  get enabled(): readonly Step[] {
    return this.#successors().map(({ told }) => told);
  }

  /** The attackers that can forge a frame now. */
  get forgers(): readonly string[] {
    return this.#forgings().map((step) => this.nodes[actorOf(step)]!);
  }

  /** Takes the step at this index of `enabled`, from 0. */
  take(index: number): Step {
    const moment = this.#successors()[index];
    if (!moment) throw new UsageError('no enabled step has that number.');
    return this.#push(moment);
  }

  /** Takes back the latest steps. */
  back(count = 1): void {
    if (this.#moments.length === 1) throw new UsageError('the run is at its start.');
    this.#moments.length = Math.max(this.#moments.length - Math.max(Math.floor(count), 0), 1);
    this.#next = undefined;
  }

  /** Sends a frame as an attacker, by default the first that can. `values` has `to`, `as` and fields, as traces show them. */
  forge(type: string, values: Readonly<Record<string, unknown>> = {}, node = this.forgers[0]): Step {
    return this.#onFittingGrid(() => this.#forge(type, values, node));
  }

  #forge(type: string, values: Readonly<Record<string, unknown>>, node: string | undefined): Step {
    const network = this.#network;
    if (!network.forging)
      throw new UsageError('this attacker follows a script. To forge by hand, start with --attacker general.');
    const step = this.#forgings().find((each) => this.nodes[actorOf(each)] === node);
    if (step === undefined)
      throw new UsageError(
        `${node ?? 'the attacker'} has no frame left to forge. --set attacker.budget=N gives an attacker more.`,
      );
    const start = forgeryPicks(
      network.forging.repertoireOf(this.#row, actorOf(step))!,
      type,
      values,
      this.#narrator.naming,
    );
    const { picks } = this.#diagnosed(
      () => network.outcomes(this.#row, step, { start, waits: [] }).next().value as Taken,
    );
    return this.#push(this.#moment({ step, picks }));
  }

  show(node: string): NodeDetails {
    if (!this.nodes.includes(node)) throw new UsageError(unknownName('node', node, this.nodes));
    const { local, queue, timers } = this.#network.states.all[this.#row[this.nodes.indexOf(node)]!]!;
    return this.#narrator.naming.brief({
      charts: local.value.charts,
      context: local.value.context,
      queue: queue.map(({ outgoing }) => outgoing.value),
      timers: timers.map(({ label, remaining }) => ({ name: label.value.name, remaining })),
    }) as NodeDetails;
  }

  /** Looks for the shortest way on to a property that is not yet violated, and takes it. */
  async search(limits: Pick<Limits, 'signal'> = {}): Promise<Searched> {
    const network = this.#network;
    const budget = new Budget({ ...this.limits, ...limits });
    const open = this.job.properties.filter(({ id }) => !this.violations.some(({ property }) => property === id));
    let [states, maxSteps] = [0, Number.POSITIVE_INFINITY];
    let best: readonly Taken[] | undefined;
    let reason: string | undefined;
    for (const property of open) {
      const graph = new StateGraph(network, budget, this.#row);
      try {
        const turns = await graph.search(network.monitor(property), { maxSteps });
        if (turns) [best, maxSteps] = [runOf(network, turns, this.#row).steps, turns.length - 1];
      } catch (error) {
        if (this.#refines(error)) return this.search(limits);
        if (!(error instanceof Stopped)) throw this.#explained(error);
        reason = error.message;
      }
      states = Math.max(states, graph.store.size);
    }
    for (const taken of best ?? []) this.#push(this.#moment(taken));
    return best ? { outcome: 'violated', states } : { outcome: reason ? 'inconclusive' : 'none', states, reason };
  }

  /** The run as a counterexample, up to its latest violation. With none it is the whole run, marked `isPlainRun`. */
  toCounterexample(): Counterexample {
    const { scenario, properties } = this.job;
    const firstAt = properties.map(({ id }) =>
      this.#moments.findIndex(({ violations }) => violations.some(({ property }) => property === id)),
    );
    const end = Math.max(...firstAt);
    return end < 0
      ? this.run
      : record(scenario, properties[firstAt.indexOf(end)]!, this.nodes, this.#path(end + 1), 'unproved');
  }

  /** The whole run so far, whatever it has violated. */
  get run(): Counterexample {
    return recordPlainRun(this.job.scenario, this.job.properties[0]!, this.nodes, this.#path(this.#moments.length));
  }

  #reset(): void {
    const { nodes, links } = this.topology;
    this.#network = new FixedNetwork(new NodeStates(this.job.scenario), nodes.length, links);
    this.#narrator = new Narrator(this.#network, nodes);
    this.#moments = [];
  }

  /** If a duration does not fit the grid of time, takes the same steps again on one that does. */
  #refines(error: unknown): boolean {
    if (!(error instanceof OffGrid)) return false;
    const run = this.#moments.map(({ told }) => told);
    this.job = { ...this.job, scenario: { ...this.job.scenario, grid: error.grid } };
    this.#reset();
    for (const told of run) this.#push(this.#moment(matchStep(this.#narrator, this.#row, told)!.taken));
    return true;
  }

  #onFittingGrid<V>(work: () => V): V {
    try {
      return work();
    } catch (error) {
      if (this.#refines(error)) return this.#onFittingGrid(work);
      throw error;
    }
  }

  #path(length: number): { links: Topology['links']; steps: Taken[] } {
    return { links: this.#network.links.links, steps: this.#moments.slice(0, length).map(({ taken }) => taken) };
  }

  get #row(): Int32Array {
    return this.#moments.at(-1)?.row ?? this.#network.initial();
  }

  #forgings(): number[] {
    return this.#onFittingGrid(() => this.#diagnosed(() => this.#network.steps(this.#row).filter(isForging)));
  }

  #successors(): Moment[] {
    this.#next ??= this.#onFittingGrid(() => this.#outcomes());
    return this.#next;
  }

  #outcomes(): Moment[] {
    const network = this.#network;
    const ways = (step: number): Taken[] => {
      const taken: Taken[] = [];
      for (const { picks } of network.outcomes(this.#row, step))
        if (taken.push({ step, picks }) === MAX_OUTCOMES) break;
      return taken;
    };
    return this.#diagnosed(() =>
      network
        .steps(this.#row)
        .filter((step) => !isForging(step))
        .flatMap(ways),
    ).map((taken) => this.#moment(taken));
  }

  #moment(taken: Taken): Moment {
    return this.#diagnosed(() => {
      const [network, before] = [this.#network, this.#row];
      const { row, told } = this.#narrator.take(before, taken);
      const violations = this.job.properties.flatMap((property) => {
        const monitor = network.monitor(property);
        const finding =
          monitor.step(row) ?? monitor.state(before, row) ?? (network.isFinal(row) ? monitor.end(row) : undefined);
        return finding ? { property: property.id, reason: this.#narrator.naming.text(finding) } : [];
      });
      return { taken, told, row, violations };
    });
  }

  #push(moment: Moment): Step {
    this.#moments.push(moment);
    this.#next = undefined;
    return moment.told;
  }

  #diagnosed<V>(work: () => V): V {
    try {
      return work();
    } catch (error) {
      throw this.#explained(error);
    }
  }

  #explained(error: unknown): unknown {
    return error instanceof ModelError ? explainFault(error, this.#network.states, this.nodes) : error;
  }
}
