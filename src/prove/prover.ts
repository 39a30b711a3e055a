// Proves properties within one set of caps. The complete world shows how each might fail, and a doubt falls if it cannot
// arise in any world that has one of its gaps.
import { ModelError, spoilsResults } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { NodeStates } from '../network/node-states.js';
import { firstRelay, hasForger, isAttacker, range, type Scenario } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import { remembered } from '../support/maps.js';
import { Caps, Widened } from './caps.js';
import { type Doubt, Doubter, OpenTruth } from './doubts.js';
import { Forger, onlyRelaying } from './forger.js';
import { firstNamed, keyOfGap, kindOfGaps, worldsWith } from './gaps.js';
import { Growth } from './growth.js';
import { Intruder } from './intruder.js';
import { liesWithin, ordinaryRun } from './ordinary-run.js';
import { Ranks } from './ranks.js';
import { Saturation, type StepListener } from './saturation.js';
import type { Setting } from './setting.js';
import { SingleNodes } from './single-node.js';
import { Unprovable } from './unprovable.js';
import { World } from './world.js';

export type Attempt =
  /** `narrow`: the caps would cut off an ordinary run. */
  | { readonly outcome: 'proved' | 'narrow' }
  /** `idle`: it is proved, but no data moved or the attacker never acted. */
  | { readonly outcome: 'idle' | 'alarm'; readonly why: string };

/** Why the method cannot judge a property, if it cannot. */
export function beyondProof({ atEnd, always, edges, isBuiltIn }: Property): string | undefined {
  if (atEnd) return 'this property is about final states, and a proof for any loss has none';
  if (always && !(isBuiltIn && edges))
    return 'this property is about several nodes at once, and a proof sees one at a time';
  return undefined;
}

export function attackerBeyondProof(scenario: Scenario): string | undefined {
  const { attackers } = scenario;
  if (!hasForger(scenario) || (attackers.length === 1 && attackers[0]!.isBuiltIn)) return undefined;
  return 'of attackers that forge freely, a proof covers only one `general`, on its own';
}

export class Prover {
  readonly states: NodeStates;
  growth: Growth;
  /** The states of single nodes in all saturations so far. */
  nodeStates = 0;
  readonly #singles: SingleNodes;
  readonly #forger: Forger | undefined;
  readonly #truths = new Map<number, OpenTruth>();
  readonly #doubters = new Map<Property, Map<number, Doubter>>();
  #saturations = new Map<string, Saturation>();
  #caps: Caps | undefined;
  #budget!: Budget;
  #ordinary: NodeStates | undefined;

  /** Without `nodes` it is for any number. */
  constructor(
    private readonly scenario: Scenario,
    private readonly nodes: number | undefined,
  ) {
    const forges = hasForger(scenario) && scenario.attackers[0]!.params.budget !== 0;
    this.states = new NodeStates(onlyRelaying(scenario));
    this.growth = new Growth(this.states.shapes);
    this.#singles = new SingleNodes(this.states);
    this.#forger = forges ? new Forger(this.states, () => this.#onTrial()) : undefined;
  }

  capsAt(rung: number): Caps {
    return new Caps(this.scenario, rung, this.nodes);
  }

  #onTrial(): void {
    this.#budget.countTrial();
    if (this.#budget.trials % 256 === 0) this.#budget.checkLimits();
  }

  async attempt(property: Property, caps: Caps, budget: Budget): Promise<Attempt> {
    this.#forget(caps);
    const known = this.states.effort;
    budget.learning = () => this.states.effort - known;
    this.#budget = budget;
    this.#ordinary ??= ordinaryRun(onlyRelaying(this.scenario));
    if (!liesWithin(this.#ordinary, caps)) return { outcome: 'narrow' };
    try {
      const attempts: Attempt[] = [];
      for (const world of this.#completeWorlds(caps, property)) {
        attempts.push(await this.#attemptIn(world, property));
        if (attempts.at(-1)!.outcome === 'alarm') break;
      }
      return attempts.at(-1)!;
    } catch (error) {
      if (error instanceof Widened) return this.attempt(property, caps, budget);
      if (!(error instanceof ModelError) || (spoilsResults(error) && error.fault !== 'definition')) throw error;
      // No run may lead there, so it is for the bounded search to say that the model is broken.
      throw new Unprovable(`in a state that may be out of reach, ${error.message.split('\n')[0]!.replace(/\.$/, '')}`);
    }
  }

  #forget(caps: Caps): void {
    [this.#caps, this.#saturations, this.growth] = [caps, new Map(), new Growth(this.states.shapes)];
  }

  /** A smaller network is a larger one with idle relays, unless a script or a user's property counts the nodes. */
  #completeWorlds(caps: Caps, { isBuiltIn }: Property): World[] {
    const { scenario, nodes } = this;
    if (nodes === undefined) return [World.complete(scenario, caps.pool, true)];
    const sizes = range(nodes - firstRelay(scenario) + 1);
    const mayCount = !isBuiltIn || (scenario.attackers.length > 0 && !hasForger(scenario));
    return sizes.slice(mayCount ? 0 : -1).map((relays) => World.complete(scenario, relays, false));
  }

  async #attemptIn(world: World, property: Property): Promise<Attempt> {
    const ranks = property.always && new Ranks(this.#truthOf(world), property);
    const complete = await this.#saturated(world, property, ranks?.onStep);
    const flaw = ranks?.flawIn(complete);
    if (flaw) return { outcome: 'alarm', why: flaw };
    const cleared = new Map<string, boolean>();
    for (const doubt of this.#doubtsIn(complete, property))
      if (!(await this.#falls(doubt, world, property, cleared))) return { outcome: 'alarm', why: doubt.finding };
    if (!complete.frames.some(({ packets }) => packets.length > 0)) return { outcome: 'idle', why: 'no data was sent' };
    if (this.scenario.attackers.length > 0 && !complete.hasAttackerActed)
      return { outcome: 'idle', why: 'the attacker never acted' };
    return { outcome: 'proved' };
  }

  async #falls(doubt: Doubt, world: World, property: Property, cleared: Map<string, boolean>): Promise<boolean> {
    const relay = firstRelay(this.scenario);
    const kind = kindOfGaps(doubt.gaps, relay);
    for (const gap of doubt.gaps.map((each) => firstNamed(each, relay))) {
      const key = `${keyOfGap(gap)} among ${kind}`;
      const isAlike = ({ gaps }: Doubt): boolean =>
        gaps.some((each) => keyOfGap(each) === keyOfGap(gap)) && kindOfGaps(gaps, relay) === kind;
      if (!cleared.has(key))
        cleared.set(key, await this.#neverArises(isAlike, worldsWith(gap, world, relay), property));
      if (cleared.get(key)) return true;
    }
    return false;
  }

  async #neverArises(
    isAlike: (doubt: Doubt) => boolean,
    worlds: World[] | undefined,
    property: Property,
  ): Promise<boolean> {
    for (const world of worlds ?? [])
      if (this.#doubtsIn(await this.#saturated(world, property), property).some(isAlike)) return false;
    return worlds !== undefined;
  }

  #truthOf({ size }: World): OpenTruth {
    return remembered(this.#truths, size, () => new OpenTruth(this.states, size));
  }

  #doubtsIn(saturation: Saturation, property: Property): Doubt[] {
    const { world } = saturation;
    const bySize = remembered(this.#doubters, property, () => new Map<number, Doubter>());
    return remembered(bySize, world.size, () => new Doubter(this.#truthOf(world), property)).doubtsIn(saturation);
  }

  async #saturated(world: World, { onHandOver }: Property, onStep?: StepListener): Promise<Saturation> {
    const key = `${world.key} ${onHandOver !== undefined}`;
    if (!this.#saturations.has(key) || onStep)
      this.#saturations.set(
        key,
        await this.saturate(world, this.#caps!, this.#budget, onHandOver !== undefined, onStep),
      );
    return this.#saturations.get(key)!;
  }

  async saturate(
    world: World,
    caps: Caps,
    budget: Budget,
    keepsTrails: boolean,
    onStep?: StepListener,
  ): Promise<Saturation> {
    this.#budget = budget;
    const setting: Setting = { singles: this.#singles, caps, budget, keepsTrails };
    const saturation = new Saturation(
      world,
      setting,
      this.#forger && new Intruder(this.#forger, world, setting),
      onStep,
    );
    const hasListedNodes = this.#watchScripts(world);
    try {
      await saturation.close(() => {
        this.growth.note(saturation.nodeStates);
        if (this.growth.counter) throw new Unprovable(`the counter \`${this.growth.counter}\` never closes`);
        if (hasListedNodes())
          throw new Unprovable('the attacker reads the list of all nodes, which needs a limit: give --nodes');
      });
    } finally {
      this.nodeStates += saturation.nodeStates.length;
    }
    return saturation;
  }

  /** A script that sees the few relays which stand for any number might count them. */
  #watchScripts({ size, isOpen }: World): () => boolean {
    const { scenario, states } = this;
    let hasListed = false;
    for (const node of isOpen && !hasForger(scenario) ? range(size).filter((each) => isAttacker(scenario, each)) : []) {
      const { program } = states.reactions.program(states.reactions.programId(node, size));
      const { nodes } = program.knows!;
      const get = (): unknown => {
        hasListed = true;
        return nodes;
      };
      Object.assign(program, { knows: Object.freeze(Object.defineProperty({ ...program.knows }, 'nodes', { get })) });
    }
    return () => hasListed;
  }
}
