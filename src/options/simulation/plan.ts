// From options to the runs that answer them.
import { join } from 'node:path';
import { findNs3 } from '../../external/ns3-install.js';
import type { Attacker } from '../../model/attacker.js';
import type { Configured } from '../../model/definition.js';
import type { ParameterValues } from '../../model/parameters.js';
import { allAssumptions, parametersOf } from '../../network/scenario.js';
import type { Ns3Launch } from '../../simulate/radios/ns3.js';
import type { Label, SimulationSettings } from '../../simulate/report.js';
import type { Setup } from '../../simulate/setup.js';
import { HolecheckError, UsageError } from '../../support/errors.js';
import { only } from '../configure.js';
import { listOf, whole } from '../options.js';
import { rejectUnknownRoles } from '../roles.js';
import { namedAttackers, spellsFor } from './attackers.js';
import { groundOf } from './ground.js';
import { type Casting, cast, castingsOf, castingText } from './holders.js';
import { type Lineup, lineupsOf } from './lineups.js';
import { launchOf, mediumOf } from './medium.js';
import { type Protocols, type SimulateOptions, within } from './options.js';
import { type Pairing, withPreset } from './presets.js';
import { checkHolders, checkRoles, drawAttackers, loadOf } from './roles.js';
import { optionsAt, type PointOptions, pointsOf, sweepOf } from './sweep.js';

/** One row of the results. */
export interface Cell {
  readonly label: Label;
  readonly models: readonly Configured[];
  readonly setupOf: (seed: number) => Setup;
}

export interface Plan {
  readonly settings: SimulationSettings;
  readonly swept: readonly string[];
  readonly cells: readonly Cell[];
}

interface PointPlan {
  readonly settings: Omit<SimulationSettings, 'seed' | 'seeds'>;
  readonly cells: readonly Cell[];
  /** The attackers that are not drawn. */
  readonly named: readonly string[];
}

const MAX_SEED = 2 ** 31 - 1;
const MAX_RUNS = 100_000;

const namesIn = (castings: readonly Casting[]): string[] =>
  castings.flatMap(({ way, nodes }) => (way === 'named' ? nodes : []));

/** One cell for each pairing, at one point of the sweep. */
async function planAt(
  pairings: readonly Pairing[],
  options: PointOptions,
  point: ParameterValues,
  fewest: number,
): Promise<PointPlan> {
  const duration = within('duration', options.duration ?? 100, 0.001, 1e6);
  const medium = mediumOf(options);
  const ground = await groundOf(options, duration);
  const { nodes, speed = null, pause = null } = ground;
  const load = await loadOf(options, ground, duration, Math.min(fewest, nodes.length));
  const named = namedAttackers(options, nodes, [ground.marking ?? [], load.marking ?? []].flat());
  const lineups = await lineupsOf(pairings, options, named.nodes.length);
  if (named.doubt && lineups.some(({ attackers }) => attackers.length > 0))
    throw new HolecheckError('input', `${named.doubt}. Name the attackers with --malicious`);
  rejectUnknownRoles(
    options.roles ?? {},
    lineups.map(({ protocol }) => protocol),
  );
  const castings = lineups.map(({ protocol }) => castingsOf(protocol, nodes, options));
  // No protocol draws flows or attackers at a node that plays a role in any of them, so that all meet the same.
  const honest = nodes.filter((name) => !named.nodes.includes(name) && !namesIn(castings.flat()).includes(name));

  function cellOf(lineup: Lineup, own: readonly Casting[]): Cell {
    const { protocol, attackers, set } = lineup;
    const models = [protocol, ...attackers];
    checkRoles(nodes, load, named.nodes, attackers.length);
    checkHolders(nodes, namesIn(own), [...(load.ends ?? []), ...named.nodes]);
    const spells = attackers.map((attacker, i) => spellsFor(attacker, named.spells.get(named.nodes[i]!)));
    const label: Label = {
      protocol: protocol.definition.id,
      attacker: attackers.length > 0 || 'attackers' in point ? lineup.attacker : 'none',
      ...{ attackers: attackers.length, nodes: nodes.length, speed, pause, set },
      point: 'attackers' in point ? { ...point, attackers: attackers.length } : point,
      ...(spells.some((own) => own[0]?.start !== 0 || own[0].stop !== null) && { spells }),
      parameters: parametersOf(lineup),
      assumptions: [...allAssumptions(lineup), ...own.map(castingText)],
    };
    const isAudited = models.some(({ isBuiltIn }) => !isBuiltIn);
    function setupOf(seed: number): Setup {
      const flows = load.flowsOf(honest, seed);
      const free = drawAttackers(honest, flows, seed);
      const malicious = [...named.nodes, ...free].slice(0, attackers.length);
      const relays = free.filter((name) => !malicious.includes(name));
      const { roles, posts } = cast(own, relays, seed);
      const terrain = ground.terrainOf(seed, posts);
      return { protocol, attackers, malicious, spells, roles, terrain, flows, medium, duration, seed, isAudited };
    }
    return { label, models, setupOf };
  }
  const cells = lineups.map((lineup, i) => cellOf(lineup, castings[i]!));
  return { cells, named: named.nodes, settings: { duration, ...ground.settings, ...load.settings, ...medium } };
}

/** `row` counts from 1, and keeps apart the captures of rows that have the same names. */
function onNs3(cell: Cell, row: number, launch: Ns3Launch, folder: string | undefined): Cell {
  const name = `${row}.${cell.label.protocol}.${cell.label.attacker}`.replace(/[^\w.+-]/g, '_').slice(0, 200);
  const pcapOf = (seed: number): string | undefined => folder && join(folder, `${name}.seed-${seed}.pcap`);
  return { ...cell, setupOf: (seed) => ({ ...cell.setupOf(seed), ns3: { ...launch, pcap: pcapOf(seed) } }) };
}

function pairingsOf(protocols: Protocols, attacker: SimulateOptions['attacker'] = 'classic'): Pairing[] {
  const attackers = listOf<string | Attacker>(attacker);
  if (attackers.length === 0) throw new UsageError('attacker needs at least one value.');
  return protocols.flatMap((protocol) => attackers.map((each) => ({ protocol, attacker: each })));
}

export async function planOf(protocols: Protocols, given: SimulateOptions): Promise<Plan> {
  const preset = withPreset(protocols, given);
  const { options } = preset;
  const pairings = preset.pairings ?? pairingsOf(preset.protocols, options.attacker);
  if (pairings.length === 0) throw new UsageError('name a protocol to simulate, or a preset.');
  const seeds = whole('seeds', options.seeds ?? 1, 1, MAX_RUNS);
  const seed = whole('seed', options.seed ?? 1, 0, MAX_SEED - seeds + 1);
  const sweep = sweepOf(given, options);
  const swept = [...sweep.keys()].filter((name) => sweep.get(name)!.length > 1);
  const points = pointsOf(sweep);
  whole('the number of runs', pairings.length * points.length * seeds, 1, MAX_RUNS);

  const plans: PointPlan[] = [];
  const fewest = Math.min(...((sweep.get('nodes') ?? []) as number[]));
  for (const point of points)
    plans.push(
      await planAt(
        pairings,
        optionsAt(options, point),
        only(point, (name) => swept.includes(name)),
        fewest,
      ),
    );
  const { named, settings } = plans[0]!;
  // With no attacker, every number of attackers is the same run.
  const isRepeat = ({ label }: Cell, at: number): boolean =>
    label.attacker === 'none' && points[at]!.attackers !== points[0]!.attackers;
  const cells = pairings.flatMap((_, i) =>
    plans.map(({ cells }) => cells[i]!).filter((cell, at) => !isRepeat(cell, at)),
  );
  const most = Math.max(...cells.map(({ label }) => label.attackers));
  if (options.malicious !== undefined && named.length > most)
    throw new UsageError(`the malicious nodes are ${named.join(', ')}, but the simulation has ${most} attacker nodes.`);

  const launch = await launchOf(options);
  return {
    settings: { preset: options.preset, seed, seeds, ...settings, ...(launch && { ns3: findNs3().version }) },
    swept,
    cells: launch ? cells.map((cell, i) => onNs3(cell, i + 1, launch, options.pcap)) : cells,
  };
}
