import type { AnyStateMachine } from 'xstate';
import { BASE_PROTOCOL } from '../load/base-protocol.js';
import { nodeMachine } from '../machine/node-machine.js';
import { honestOf, type Program } from '../machine/reaction.js';
import type { Attacker } from '../model/attacker.js';
import { type Configured, definitionOf } from '../model/definition.js';
import type { NodeId } from '../model/node-id.js';
import { type ParameterValues, resolveParameters } from '../model/parameters.js';
import type { Protocol } from '../model/protocol.js';
import { setOf } from '../model/tables.js';
import { withParameters } from '../model/variants.js';
import { attackerProgram } from '../network/programs.js';
import { ATTACKER, only } from '../options/configure.js';
import { oneOf, rejectUnknownOptions } from '../options/options.js';
import { UsageError } from '../support/errors.js';

export interface MachineOptions {
  /** The node's id: any string. */
  readonly self: string;
  readonly set?: ParameterValues;
  /** Picks one of `count` options, from 0, where the model has a free choice. Default: the first. */
  readonly choose?: (count: number) => number;
  /** The honest role of each node that has one, by its id. */
  readonly roles?: Readonly<Record<string, string>>;
  /** For an attacker: the protocol that it attacks (default `aodv`), and what it knows of the network. */
  readonly protocol?: Protocol;
  readonly nodes?: readonly string[];
  readonly flows?: readonly (readonly [source: string, dest: string])[];
  readonly partners?: readonly string[];
}

/** Outside a check, any node may be the end of a flow. */
const EVERY_NODE = new Proxy({}, { has: () => true });

function configured(model: Protocol | Attacker, set: ParameterValues): Configured {
  const definition = definitionOf(model);
  return withParameters({ definition }, resolveParameters(definition, set));
}

/** One node of a protocol, or one attacker, as a machine that XState's `createActor` runs. */
export function toMachine(model: Protocol | Attacker, options: MachineOptions): AnyStateMachine {
  rejectUnknownOptions(options ?? {}, ['self', 'set', 'choose', 'roles', 'protocol', 'nodes', 'flows', 'partners']);
  if (model?.kind !== 'protocol' && model?.kind !== 'attacker')
    throw new UsageError('toMachine takes a protocol or an attacker as a value, such as the export `aodv`.');
  if (typeof options?.self !== 'string' || options.self === '' || options.self in {})
    throw new UsageError("toMachine needs `self`, the node's id: a string that is no built-in name of objects.");
  const { set = {}, choose = () => 0, protocol = BASE_PROTOCOL, nodes = [], flows = [], partners = [] } = options;
  const self = options.self as NodeId;
  const roles = options.roles ?? {};
  const known = Object.keys(definitionOf(model.kind === 'protocol' ? model : protocol).roles);
  for (const role of Object.values(roles)) oneOf('role', role, known);
  const honest = (scheme: Configured): Program => honestOf({ protocol: scheme, flowEnds: EVERY_NODE, roles });
  if (model.kind === 'protocol') return nodeMachine(honest(configured(model, set)), self, choose);
  const isOwn = (name: string): boolean => name.startsWith(ATTACKER) || name in definitionOf(model).parameters;
  const own = Object.entries(only(set, isOwn)).map(([name, value]) => [name.replace(ATTACKER, ''), value]);
  const attacked = configured(
    protocol,
    only(set, (name) => !isOwn(name)),
  );
  const program = attackerProgram(configured(model, Object.fromEntries(own)), honest(attacked), {
    nodes: setOf([self, ...nodes, ...partners, ...flows.flat()] as NodeId[]),
    flows: flows.map(([source, dest]) => ({ source: source as NodeId, dest: dest as NodeId })),
    partners: setOf(partners as NodeId[]),
  });
  return nodeMachine(program, self, choose);
}
