// Runs the stored steps of a counterexample on the plain machines, which may have changed since.
import type { Property } from '../model/property.js';
import { same } from '../model/tables.js';
import { NodeStates } from '../network/node-states.js';
import type { Scenario } from '../network/scenario.js';
import { actorOf, isForging, type Taken } from '../network/steps.js';
import { FixedNetwork, type Path } from '../search/fixed-network.js';
import { TraceMonitor } from '../search/trace-monitor.js';
import { byIndex } from '../topology/graph.js';
import type { Counterexample, Step, Trace } from './format.js';
import { Narrator } from './narrator.js';
import { record } from './record.js';

/** The run if the steps still violate; else the number of the first step that no longer fits, if one does not. */
export type Followed =
  | { readonly run: Path }
  | { readonly run?: undefined; readonly misfit?: number /** Those that fit. */; readonly steps: readonly Taken[] };

type Reached = { taken: Taken; row: Int32Array };

/** What makes a step the same step. Fields of frames and their effects may differ, as a mended protocol's do. */
function gist({ kind, node, to, frame, missedBy, alsoMissedBy, timer, numbers, waits, choices }: Step): unknown {
  // The first choice of a forging move is its frame, which `ways` has matched already.
  const others = choices?.slice(kind === 'move' && frame ? 1 : 0);
  return { kind, node, to, type: frame?.type, missedBy, alsoMissedBy, timer, numbers, waits, choices: others };
}

/** Some stored frames have a `trail` in each packet, which is no part of its value. */
function withoutTrails(recipe: unknown): unknown {
  const bare = (_: string, value: { $?: string } | null): unknown =>
    value?.$ === 'packet' ? { ...value, trail: undefined } : value;
  return JSON.parse(JSON.stringify(recipe ?? null, bare));
}

/** The step from `from` that is the same as a stored one. */
export function matchStep(narrator: Narrator, from: Int32Array, wanted: Step): Reached | undefined {
  const { network, names } = narrator;
  /** The picks of each outcome. A forging move is steered to the stored frame, since it can turn out in very many ways. */
  function* ways(step: number): Generator<readonly number[]> {
    const show = (value: unknown): unknown => narrator.naming.exact(value);
    const starts = isForging(step)
      ? network.forging!.spell(from, actorOf(step), withoutTrails(wanted.choices?.[0]?.chose), show)
      : [[]];
    const waits = wanted.waits?.map(({ time }) => time) ?? [];
    for (const start of starts) for (const { picks } of network.outcomes(from, step, { start, waits })) yield picks;
  }

  for (const step of network.steps(from)) {
    if (actorOf(step) >= 0 && names[actorOf(step)] !== wanted.node) continue;
    for (const picks of ways(step)) {
      const { row, told } = narrator.take(from, { step, picks });
      if (same(gist(told), gist(wanted))) return { taken: { step, picks }, row };
    }
  }
  return undefined;
}

/** `topology` has the trace's nodes in the order of the scenario. */
export function follow(scenario: Scenario, property: Property, trace: Trace, topology = byIndex(trace)): Followed {
  const { nodes: names, links } = topology;
  const network = new FixedNetwork(new NodeStates(scenario, 'plain'), names.length, links);
  const [narrator, traceMonitor] = [new Narrator(network, names), new TraceMonitor(network, network.monitor(property))];
  const steps: Taken[] = [];
  for (const [number, wanted] of [trace.start, ...trace.steps].entries()) {
    const next = matchStep(narrator, traceMonitor.row, wanted);
    if (!next) return { misfit: number, steps };
    steps.push(next.taken);
    if (traceMonitor.note(next.taken.step, next.row)) return { run: { links, steps } };
  }
  const cycleStart = trace.cycleStart === undefined ? undefined : trace.cycleStart + 1;
  return cycleStart !== undefined && traceMonitor.cycle(cycleStart) ? { run: { links, steps, cycleStart } } : { steps };
}

/** The attack as it runs on other models, if it still does. */
export function retold(
  scenario: Scenario,
  property: Property,
  trace: Trace,
  topology = byIndex(trace),
): { counterexample?: Counterexample; misfit?: number } {
  const followed = follow(scenario, property, trace, topology);
  return followed.run
    ? { counterexample: record(scenario, property, topology.nodes, followed.run, 'unproved') }
    : followed;
}
