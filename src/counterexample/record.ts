// Makes a counterexample of a run that an engine found, by running it again on the plain machines.
import type { Configured } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { NodeStates } from '../network/node-states.js';
import { holdersOf, type Scenario } from '../network/scenario.js';
import { FixedNetwork, type Path } from '../search/fixed-network.js';
import { TraceMonitor } from '../search/trace-monitor.js';
import { remembered } from '../support/maps.js';
import {
  COUNTEREXAMPLE_VERSION,
  type Counterexample,
  type Minimality,
  type ModelReference,
  type Step,
  type Trace,
} from './format.js';
import { Narrator } from './narrator.js';

export function referenceTo({ definition, file, params }: Configured): ModelReference {
  return { id: definition.id, ...(file && { file }), parameters: params };
}

function traceOf(scenario: Scenario, names: readonly string[], run: Path, [start, ...steps]: readonly Step[]): Trace {
  const pair = ([a, b]: readonly [number, number]): [string, string] => [names[a]!, names[b]!];
  const roles = holdersOf(scenario).map(({ node, role }) => ({ node: names[node]!, role }));
  return {
    nodes: names,
    links: run.links.map(pair),
    flows: scenario.flows.map(pair),
    attackers: scenario.attackers.map((attacker, i) => ({
      node: names[scenario.named + i]!,
      ...referenceTo(attacker),
    })),
    ...(roles.length > 0 && { roles }),
    start: start ?? { kind: 'start' },
    steps,
    ...(run.cycleStart !== undefined && { cycleStart: run.cycleStart - 1 }),
  };
}

/** Tells a run that violates nothing, such as the way to a model's fault. */
export function narrate(states: NodeStates, names: readonly string[], run: Path): Trace {
  const narrator = new Narrator(new FixedNetwork(states, names.length, run.links), names);
  let row = narrator.network.initial();
  const steps = run.steps.map((taken) => {
    const after = narrator.take(row, taken);
    row = after.row;
    return after.told;
  });
  return traceOf(states.scenario, names, run, steps);
}

const plainStates = new WeakMap<Scenario, NodeStates>();

/** The attacks on several properties mostly share their first steps. */
function plainStatesOf(scenario: Scenario): NodeStates {
  return remembered(plainStates, scenario, () => new NodeStates(scenario, 'plain'));
}

export function record(
  scenario: Scenario,
  property: Property,
  names: readonly string[],
  run: Path,
  minimality: Minimality,
): Counterexample {
  const network = new FixedNetwork(plainStatesOf(scenario), names.length, run.links);
  const [narrator, traceMonitor] = [new Narrator(network, names), new TraceMonitor(network, network.monitor(property))];
  const steps: Step[] = [];
  let finding: string | undefined;
  for (const taken of run.steps) {
    finding = undefined;
    if (!network.steps(traceMonitor.row).includes(taken.step)) break;
    const { row, told } = narrator.take(traceMonitor.row, taken);
    finding = traceMonitor.note(taken.step, row);
    steps.push(told);
  }
  if (run.cycleStart !== undefined) finding = traceMonitor.cycle(run.cycleStart);
  if (!finding) {
    const cause =
      'a violation that the search found does not replay. The model may keep state outside its context, or read node ids.';
    throw new ModelError('nondeterminism', `${scenario.protocol.definition.id}: ${cause}`);
  }
  return stored(scenario, property, traceOf(scenario, names, run, steps), minimality, narrator.naming.text(finding));
}

/** A run that violates nothing, in the form of a counterexample, so that it can be shown and taken up again. */
export function recordPlainRun(
  scenario: Scenario,
  property: Property,
  names: readonly string[],
  run: Path,
): Counterexample {
  const trace = narrate(plainStatesOf(scenario), names, run);
  return {
    ...stored(scenario, property, trace, 'unproved', 'This run has violated nothing so far.'),
    isPlainRun: true,
  };
}

function stored(
  scenario: Scenario,
  property: Property,
  trace: Trace,
  minimality: Minimality,
  reason: string,
): Counterexample {
  const names = trace.nodes;
  const routes = scenario.routes.map((route) => ({
    ...route,
    node: names[route.node]!,
    dest: names[route.dest]!,
    next: names[route.next]!,
  }));
  return {
    version: COUNTEREXAMPLE_VERSION,
    protocol: referenceTo(scenario.protocol),
    property: { id: property.id, ...(property.file && { file: property.file }) },
    bounds: scenario.bounds,
    ...(routes.length > 0 && { routes }),
    minimality,
    reason,
    ...trace,
  };
}
