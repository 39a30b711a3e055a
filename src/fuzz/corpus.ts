// Coverage-guided random runs. A run that made an honest node do something new is kept up to that step, and later runs go
// on from there. So an attack of several rare steps is found one step at a time.
import { nodeId, nodeIndex } from '../model/node-id.js';
import { same } from '../model/tables.js';
import type { NodeStates } from '../network/node-states.js';
import { isAttacker } from '../network/scenario.js';
import { actorOf, isForging, kindOf, START, type Taken, TRANSMIT } from '../network/steps.js';
import type { Walk } from '../search/random/walk.js';
import type { Random } from '../support/random.js';
import type { Topology } from '../topology/graph.js';

export interface Prefix {
  readonly topology: Topology;
  readonly steps: readonly Taken[];
}

/** The first steps of a run that has come to something of interest. Leads of one name stand in for each other. */
export interface Lead {
  readonly name: string;
  readonly steps: number;
}

interface Entry {
  prefix: Prefix;
  readonly lies: number;
  seen: number;
  used: number;
}

/** A common effect keeps moving to other networks. */
const MEMORY = 8;

const weightOf = ({ used }: Entry): number => 1 / (1 + used);

/** Whether the frame that a node has queued last lists a route with a link that does not exist. */
function hasFalseRoute(states: NodeStates, { links }: Topology, state: number): boolean {
  const frame = states.all[state]!.queue.at(-1)?.outgoing.value.frame;
  const name = frame && states.scenario.protocol.definition.frames[frame.type]!.means?.route;
  if (!frame || name === undefined) return false;
  const line = [frame.origin as string, ...(frame[name] as string[])].map(nodeIndex);
  return line.slice(1).some((node, i) => !links.some((link) => link.includes(node) && link.includes(line[i]!)));
}

export class Corpus {
  readonly #entries = new Map<string, Entry>();
  readonly #changes = new WeakMap<NodeStates, Map<string, string>>();

  constructor(private readonly random: Random) {}

  get size(): number {
    return this.#entries.size;
  }

  /** `at` is from 0 to 1. The less a prefix has been used, the likelier it is. */
  pick(at: number): Prefix {
    const entries = [...this.#entries.values()];
    let rest = at * entries.reduce((sum, entry) => sum + weightOf(entry), 0);
    while (entries.length > 1 && rest > weightOf(entries.at(-1)!)) rest -= weightOf(entries.pop()!);
    entries.at(-1)!.used++;
    return entries.at(-1)!.prefix;
  }

  /** The first `known` steps came from a prefix. */
  add(states: NodeStates, topology: Topology, { steps, rows }: Walk, known: number): void {
    let lies = 0;
    for (const [i, { step }] of steps.entries()) {
      if (isForging(step)) lies++;
      for (let node = 0; i >= known && node < topology.nodes.length; node++) {
        const effect = this.#effectOn(states, node, step, rows[i]!, rows[i + 1]!);
        if (!effect) continue;
        const lie = lies > 0 && `after a lie ${hasFalseRoute(states, topology, rows[i + 1]![node]!)}`;
        this.#keep(`${lie} ${effect}`, lies, () => ({ topology, steps: steps.slice(0, i + 1) }));
      }
    }
  }

  /** A lead has several entries, so that it is not lost among the many effects. */
  follow({ name, steps: count }: Lead, topology: Topology, walk: Walk): void {
    const steps = walk.steps.slice(0, count);
    const lies = steps.filter(({ step }) => isForging(step)).length;
    this.#keep(`lead ${name} ${this.random.below(MEMORY)}`, lies, () => ({ topology, steps }));
  }

  /** Of the ways to an effect that leave the most budget, each has the same chance to be kept. */
  #keep(effect: string, lies: number, prefix: () => Prefix): void {
    const entry = this.#entries.get(effect);
    if (!entry || lies < entry.lies) this.#entries.set(effect, { prefix: prefix(), lies, seen: 1, used: 0 });
    else if (lies === entry.lies && this.random.below(Math.min(++entry.seen, MEMORY)) === 0) entry.prefix = prefix();
  }

  #effectOn(states: NodeStates, node: number, step: number, before: Int32Array, after: Int32Array): string | undefined {
    if (before[node] === after[node]) return undefined;
    const { scenario } = states;
    if (!isAttacker(scenario, node)) {
      const hasOnlySent = kindOf(step) === TRANSMIT && actorOf(step) === node;
      if (hasOnlySent || kindOf(step) === START) return undefined;
      return `${Math.min(node, scenario.named)} ${kindOf(step)} ${this.#changeOf(states, before[node]!, after[node]!)}`;
    }
    // What an attacker has just heard is what it can use next, above all if that names it.
    const heard = kindOf(step) === TRANSMIT && actorOf(step) !== node && states.all[before[actorOf(step)]!]!.queue[0]!;
    if (!heard) return undefined;
    const { frame } = heard.outgoing.value;
    // One name is enough, or the forged frames that honest nodes pass on would fill the corpus with every combination.
    const name = Object.keys(frame).find((name) => frame[name] === nodeId(node));
    return `heard ${frame.type} ${heard.to === node} ${Math.min(heard.sender, scenario.named)} ${name}`;
  }

  /** Which variables changed, which frames are queued, and which states its charts are in, without any value. */
  #changeOf(states: NodeStates, before: number, after: number): string {
    const known = this.#changes.get(states) ?? this.#changes.set(states, new Map()).get(states)!;
    const key = `${before} ${after}`;
    if (!known.has(key)) {
      const [was, is] = [states.all[before]!, states.all[after]!];
      const { context, charts } = is.local.value;
      const changed = Object.keys(context).filter((name) => !same(context[name], was.local.value.context[name]));
      const queued = new Set(is.queue.slice(was.queue.length).map(({ outgoing }) => outgoing.value.frame.type));
      known.set(key, JSON.stringify([changed, [...queued], [...new Set(charts.map(({ state }) => state))]]));
    }
    return known.get(key)!;
  }
}
