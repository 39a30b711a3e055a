// What each node runs, and what it knows from the start.
import { comparedNumbers } from '../machine/comparisons.js';
import { honestOf, type Program } from '../machine/reaction.js';
import { rehearse } from '../machine/rehearsal/rehearsal.js';
import { canonical } from '../machine/values.js';
import type { Configured } from '../model/definition.js';
import { framesUnder, roleOf } from '../model/fields.js';
import { nodeId } from '../model/node-id.js';
import type { Knowledge } from '../model/scope.js';
import { setOf } from '../model/tables.js';
import { holdersOf, isAttacker, range, type Scenario } from './scenario.js';

export function framesOf({ definition, params }: Configured): Pick<Knowledge, 'frames' | 'base' | 'addedFrames'> {
  const [frames, base] = [framesUnder(definition.frames, params), definition.undefended?.frames];
  const isAdded = (type: string): boolean => (base ? !(type in base) : roleOf(frames[type]!) === 'other');
  return { frames, base: base ?? {}, addedFrames: Object.keys(frames).filter(isAdded) };
}

export function attackerProgram(
  model: Configured,
  honest: Program,
  network: Pick<Knowledge, 'nodes' | 'flows' | 'partners'>,
): Program {
  const { protocol } = honest;
  const { definition, params } = protocol;
  const knows = Object.freeze({
    ...canonical({ ...network, params }),
    ...framesOf(protocol),
    thresholds: definition.thresholds?.(params) ?? [],
    compared: model.definition.forges ? comparedNumbers(protocol) : {},
  });
  return { ...honest, model, knows, rehearse };
}

/** What a node runs in a network of that many nodes. */
export function programOf(scenario: Scenario, node: number, nodes: number): Program {
  const { protocol, attackers, named, flows } = scenario;
  const flowEnds = Object.freeze(setOf(flows.flat().map(nodeId)));
  const roles = Object.freeze(Object.fromEntries(holdersOf(scenario).map(({ node, role }) => [nodeId(node), role])));
  const honest = honestOf({ protocol, flowEnds, roles });
  if (!isAttacker(scenario, node)) return honest;
  return attackerProgram(attackers[node - named]!, honest, {
    nodes: setOf(range(nodes).map(nodeId)),
    flows: flows.map(([source, dest]) => ({ source: nodeId(source), dest: nodeId(dest) })),
    partners: setOf(attackers.map((_, i) => nodeId(named + i)).filter((id) => id !== nodeId(node))),
  });
}
