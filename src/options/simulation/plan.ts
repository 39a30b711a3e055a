// From options to the runs that answer them.

import { loadModel } from '../../load/load.js';
import type { Attacker } from '../../model/attacker.js';
import type { Configured } from '../../model/definition.js';
import type { ParameterValues } from '../../model/parameters.js';
import { allAssumptions, parametersOf } from '../../network/scenario.js';
import type { Medium } from '../../simulate/medium.js';
import type { Summary } from '../../simulate/metrics.js';
import { AXES, type Axis, type SimulationResult, type SimulationSettings } from '../../simulate/report.js';
import type { Setup } from '../../simulate/setup.js';
import { UsageError } from '../../support/errors.js';
import { ATTACKER, checkOpponents, configureAttackers, configureProtocol, only } from '../configure.js';
import { markedAttackers } from '../job.js';
import { listOf, whole } from '../options.js';
import { rejectUnknownRoles } from '../roles.js';
import { groundOf, type Site } from './ground.js';
import { type Casting, cast, castingsOf, castingText } from './holders.js';
import { type Protocols, type SimulateOptions, within } from './options.js';
import { type Pairing, withPreset } from './presets.js';
import { checkHolders, checkRoles, drawAttackers, type Load, loadOf } from './roles.js';

/** One row of the results. */
export interface Cell {
  readonly label: Omit<SimulationResult, keyof Summary>;
  readonly setupOf: (seed: number) => Setup;
}

export interface Plan {
  readonly settings: SimulationSettings;
  readonly swept: readonly Axis[];
  readonly cells: readonly Cell[];
}

interface Models {
  readonly protocol: Configured;
  readonly attackers: readonly Configured[];
  readonly attacker: string;
  readonly set: ParameterValues;
  readonly isAudited: boolean;
}

const MAX_SEED = 2 ** 31 - 1;
const MAX_RUNS = 100_000;

function mediumOf({ bitrate = 11, jitter = 10, queue = 100, loss = 0 }: SimulateOptions): Medium {
  return {
    bitrate: within('bitrate', bitrate, 0.001, 100_000),
    jitter: within('jitter', jitter, 0, 10_000),
    queue: whole('queue', queue, 1, 10_000),
    loss: within('loss', loss, 0, 1),
  };
}

/** A parameter goes to each model that has it. One that none has goes to all, for them to refuse it. */
async function lineupsOf(pairings: readonly Pairing[], options: SimulateOptions, placed: number): Promise<Models[]> {
  const counts = options.attackers === undefined ? [undefined] : listOf(options.attackers);
  const loaded = await Promise.all(
    pairings.map(async (pairing) => {
      const kinds = await configureAttackers({ attacker: pairing.attacker });
      const model = await loadModel('protocol', pairing.protocol);
      const names = [
        ...Object.keys(model.definition.parameters),
        ...Object.keys(parametersOf({ protocol: { ...model, params: {} }, attackers: kinds })),
      ];
      return { ...pairing, names, label: [...new Set(kinds.map(({ definition }) => definition.id))].join('+') };
    }),
  );
  const isStray = (name: string): boolean => !loaded.some(({ names }) => names.includes(name));
  const isUnattacked = loaded.every(({ label }) => label === '');
  const lineups: Models[] = [];
  for (const { protocol: reference, attacker, names, label } of loaded) {
    const own = only(options.set ?? {}, (name) => names.includes(name) || isStray(name));
    const protocol = await configureProtocol(reference, own, 'simulate');
    for (const count of label === '' && !isUnattacked ? [0] : counts) {
      const set = count === 0 && !isUnattacked ? only(own, (name) => !name.startsWith(ATTACKER)) : own;
      const attackers = await configureAttackers({ attacker, attackers: count, set }, placed, 'simulate');
      checkOpponents(protocol, attackers);
      const isNamed = attackers.length > 0 || (counts.length > 1 && label !== '');
      const isAudited = [protocol, ...attackers].some(({ isBuiltIn }) => !isBuiltIn);
      lineups.push({ protocol, attackers, set, isAudited, attacker: isNamed ? label : 'none' });
    }
  }
  return lineups;
}

function cellOf(
  models: Models,
  site: Site,
  load: Load,
  named: readonly string[],
  castings: ReadonlyMap<Models, readonly Casting[]>,
  rest: Pick<Setup, 'medium' | 'duration'>,
): Cell {
  const { protocol, attackers, attacker, set, isAudited } = models;
  const { nodes, speed, pause } = site;
  checkRoles(nodes, load, named, attackers.length);
  const own = castings.get(models)!;
  const namesIn = (some: readonly Casting[]): string[] =>
    some.flatMap((each) => (each.way === 'named' ? each.nodes : []));
  checkHolders(nodes, namesIn(own), [...(load.ends ?? []), ...named]);
  // No protocol draws flows or attackers there, so that all meet the same.
  const reserved = namesIn([...castings.values()].flat());
  const honest = nodes.filter((name) => !named.includes(name) && !reserved.includes(name));
  return {
    label: {
      ...{ protocol: protocol.definition.id, attacker, attackers: attackers.length, nodes: nodes.length, speed, pause },
      ...{ set, parameters: parametersOf(models), assumptions: [...allAssumptions(models), ...own.map(castingText)] },
    },
    setupOf(seed) {
      const flows = load.flowsOf(honest, seed);
      const free = drawAttackers(honest, flows, seed);
      const malicious = [...named, ...free].slice(0, attackers.length);
      const { roles, posts } = cast(
        own,
        free.filter((name) => !malicious.includes(name)),
        seed,
      );
      return {
        protocol,
        attackers,
        malicious,
        roles,
        terrain: site.terrainOf(seed, posts),
        flows,
        seed,
        isAudited,
        ...rest,
      };
    },
  };
}

function pairingsOf(protocols: Protocols, attacker: SimulateOptions['attacker'] = 'classic'): Pairing[] {
  return protocols.flatMap((protocol) =>
    listOf<string | Attacker>(attacker).map((each) => ({ protocol, attacker: each })),
  );
}

export async function planOf(protocols: Protocols, given: SimulateOptions): Promise<Plan> {
  const preset = withPreset(protocols, given);
  const { options } = preset;
  const pairings = preset.pairings ?? pairingsOf(preset.protocols, options.attacker);
  const empty = (['attacker', ...AXES] as const).find(
    (name) => options[name] && listOf<unknown>(options[name]).length === 0,
  );
  if (empty) throw new UsageError(`${empty} needs at least one value.`);
  if (pairings.length === 0) throw new UsageError('name a protocol to simulate, or a preset.');

  const duration = within('duration', options.duration ?? 100, 0.001, 1e6);
  const seeds = whole('seeds', options.seeds ?? 1, 1, MAX_RUNS);
  const seed = whole('seed', options.seed ?? 1, 0, MAX_SEED - seeds + 1);
  const medium = mediumOf(options);
  const ground = await groundOf(options, duration);
  const load = await loadOf(options, ground, duration);

  const asked = [...new Set(listOf(options.malicious))];
  const marked = markedAttackers(
    { nodes: ground.sites[0]!.nodes, malicious: ground.malicious },
    load.ends ?? [],
    options,
  );
  const named = asked.length > 0 ? asked : marked;
  const lineups = await lineupsOf(pairings, options, named.length);
  const most = Math.max(...lineups.map(({ attackers }) => attackers.length));
  if (asked.length > most) {
    throw new UsageError(`the malicious nodes are ${asked.join(', ')}, but the simulation has ${most} attacker nodes.`);
  }
  rejectUnknownRoles(
    options.roles ?? {},
    lineups.map(({ protocol }) => protocol),
  );
  const castings = new Map(lineups.map((each) => [each, castingsOf(each.protocol, ground.sites[0]!.nodes, options)]));
  whole('the number of runs', lineups.length * ground.sites.length * seeds, 1, MAX_RUNS);
  return {
    settings: { preset: options.preset, duration, seed, seeds, ...ground.settings, ...load.settings, ...medium },
    swept: AXES.filter((axis) => listOf(options[axis]).length > 1),
    cells: lineups.flatMap((models) =>
      ground.sites.map((site) => cellOf(models, site, load, named, castings, { medium, duration })),
    ),
  };
}
