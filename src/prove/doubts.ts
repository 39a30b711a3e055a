// Runs a property's own checks on single nodes and hand-overs, under every answer to its questions about paths.
import { everyWay } from '../machine/choice-enumerator.js';
import { noEffects } from '../machine/reaction.js';
import { ACCUSATIONS } from '../model/accusations.js';
import { type Property, type World as Truth, viewsNeeded } from '../model/property.js';
import { Evaluator } from '../monitor/evaluation.js';
import { GroundTruth, type Read } from '../monitor/ground-truth.js';
import type { Lens } from '../monitor/lens.js';
import { checkNode, handOverCheck } from '../monitor/monitor.js';
import { NO, type PathQuery, YES } from '../network/links.js';
import type { NodeStates } from '../network/node-states.js';
import { isAttacker } from '../network/scenario.js';
import { FixedNetwork } from '../search/fixed-network.js';
import { remembered } from '../support/maps.js';
import type { Gap } from './gaps.js';
import type { Saturation } from './saturation.js';
import type { Single } from './single-node.js';
import { Unprovable } from './unprovable.js';

/** A way in which the property would fail, in a network that has all of these gaps. */
export interface Doubt {
  readonly finding: string;
  readonly gaps: readonly Gap[];
}

const MAX_ANSWERS = 10_000;

/** Its answers about paths are chosen. */
export class OpenTruth extends GroundTruth {
  gaps: Gap[] = [];
  hasListedNodes = false;
  #answers = new Map<number, number>();
  #choose = (_count: number): number => 0;

  constructor(states: NodeStates, size: number) {
    super(new FixedNetwork(states, size));
    this.row = new Int32Array(size + 1);
  }

  /** Puts the node in that state, and returns the number of the state. */
  show({ node, local }: Single): number {
    const { states, size } = this.network;
    this.row[node] = states.after(states.unstarted(node, size), { local, effects: noEffects() });
    return this.row[node]!;
  }

  begin(choose: (count: number) => number): void {
    [this.gaps, this.#answers, this.#choose] = [[], new Map(), choose];
  }

  override answer(read: Read): number {
    return read.kind === 'path'
      ? remembered(this.#answers, read.query.id, () => this.#settle(read.query))
      : super.answer(read);
  }

  #settle(query: PathQuery): number {
    const { from, to, avoiding, within, links } = query;
    if (from === to) return within >= 0 ? YES : NO;
    if (within < 1 || avoiding.includes(to)) return NO;
    if (this.#choose(2) === 0) return YES;
    // A path that is down now may have been up before, and then says nothing of the run.
    if (links === 'ever') this.gaps.push(query);
    return NO;
  }

  override world(views: readonly string[], answer: (read: Read) => number, lens: Lens): Truth {
    const world = super.world(views, answer, lens);
    const get = (list: Truth['honest'], name: string | symbol): unknown => {
      this.hasListedNodes = true;
      return Reflect.get(list, name);
    };
    return { ...world, honest: new Proxy(world.honest, { get }) };
  }
}

/** For one property, and the worlds of one size. */
export class Doubter {
  readonly #eachNode: Evaluator;
  readonly #onHandOver: Evaluator;
  readonly #known = new Map<string, readonly Doubt[]>();

  constructor(
    private readonly truth: OpenTruth,
    private readonly property: Property,
  ) {
    this.#eachNode = new Evaluator(truth, property, 'eachNode', checkNode);
    this.#onHandOver = new Evaluator(truth, property, 'onHandOver', handOverCheck(truth.network));
  }

  doubtsIn(saturation: Saturation): Doubt[] {
    const { truth, property } = this;
    const { scenario, size } = truth.network;
    const views = viewsNeeded(property).flatMap((name) => (name === 'blacklist' ? [name, ACCUSATIONS] : name));
    const all = new Set<readonly Doubt[]>();
    truth.hasListedNodes = false;
    for (const state of property.eachNode ? saturation.nodeStates : []) {
      if (isAttacker(scenario, state.node)) continue;
      const shown = truth.show(state);
      const key = `${state.node} ${views.map((name) => truth.view(name).id(shown))}`;
      all.add(remembered(this.#known, key, () => this.#ask(this.#eachNode, state.node)));
    }
    for (const { frame, to } of property.onHandOver ? saturation.handOvers : [])
      all.add(remembered(this.#known, `${frame.id}>${to}`, () => this.#ask(this.#onHandOver, frame.id * size + to)));
    // The built-in ones only look up nodes that a state names.
    if (truth.hasListedNodes && saturation.world.isOpen && !property.isBuiltIn)
      throw new Unprovable(`${property.id} reads the list of honest nodes, which needs a limit: give --nodes`);
    return [...all].flat();
  }

  #ask(evaluator: Evaluator, key: number): Doubt[] {
    const doubts: Doubt[] = [];
    let count = 0;
    for (const choose of everyWay()) {
      if (++count > MAX_ANSWERS) throw new Unprovable(`${this.property.id} asks about too many paths`);
      this.truth.begin(choose);
      const { finding } = evaluator.evaluate(key);
      if (finding) doubts.push({ finding, gaps: this.truth.gaps });
    }
    return doubts;
  }
}
