// Where the nodes are: from a file, or by random waypoint.
import type { SimulationSettings } from '../../simulate/report.js';
import {
  movingTerrain,
  type Post,
  randomWaypoint,
  stillTerrain,
  type Terrain,
  withPosts,
} from '../../simulate/terrain.js';
import { UsageError } from '../../support/errors.js';
import { DEFAULT_RANGE } from '../../topology/movement/movement.js';
import type { Flow, Marking, Traffic } from '../../topology/ns2/traffic.js';
import { listOf, whole } from '../options.js';
import { MAX_NODES, refuse, type SimulateOptions, WAYPOINT_KEYS, within } from './options.js';
import type { PointOptions } from './sweep.js';

export interface Ground {
  readonly nodes: readonly string[];
  /** Of random waypoint. */
  readonly speed?: number;
  readonly pause?: number;
  /** Only nodes with positions can have `posts` among them. */
  readonly terrainOf: (seed: number, posts: readonly Post[]) => Terrain;
  readonly settings: Pick<SimulationSettings, 'movement' | 'topology' | 'area' | 'range'>;
  /** Those of a whole scenario. */
  readonly flows?: readonly Flow[];
  readonly marking?: Marking;
}

const flowsOf = ({ flows, standIns = [] }: Partial<Traffic> = {}): Flow[] | undefined => flows?.concat(standIns);

async function fromMovement(
  file: string,
  range: number,
  { traffic, inputFormat, onWarning }: SimulateOptions,
): Promise<Ground> {
  const { readScenario } = await import('../../topology/read.js');
  const read = await readScenario(file, { inputFormat, withTraffic: traffic === undefined });
  for (const warning of (read.traffic ?? read.movement).warnings) onWarning?.(warning);
  const { movement, marking } = read;
  const terrainOf: Ground['terrainOf'] = (_, posts) => movingTerrain(withPosts(movement, posts), range);
  return {
    nodes: movement.nodes,
    terrainOf,
    settings: { movement: file, range },
    flows: flowsOf(read.traffic),
    marking,
  };
}

async function fromTopology(options: SimulateOptions): Promise<Ground> {
  const { topologyOf } = await import('../job.js');
  const { topology, at, range, index, inputFormat, onWarning, source, destination, flows } = options;
  const malicious =
    options.malicious && listOf(options.malicious).flatMap((text) => [text, text.replace(/@[\d.-]+$/, '')]);
  const roles = { source, destination, malicious, flows: typeof flows === 'number' ? undefined : flows };
  const read = (await topologyOf({ topology, at, range, index, inputFormat, onWarning, ...roles }))!;
  const label = typeof topology === 'string' ? topology : 'the given network';
  const terrain = stillTerrain(read);
  const { nodes, marking } = read;
  return { nodes, terrainOf: () => terrain, settings: { topology: label, range }, flows: flowsOf(read), marking };
}

function byWaypoint(options: PointOptions, range: number, duration: number): Ground {
  const { nodes = 50, area = [1000, 1000], speed = 20, pause = 2 } = options;
  for (const side of [area[0], area[1]]) within('each side of the area', side, 1, 1e6);
  const waypoints = {
    nodes: whole('nodes', nodes, 2, MAX_NODES),
    speed: within('speed', speed, 0, 1000),
    pause: within('pause', pause, 0, 1e6),
    area,
  };
  const terrainOf: Ground['terrainOf'] = (seed, posts) =>
    movingTerrain(withPosts(randomWaypoint(waypoints, duration, seed), posts, area), range);
  const names = Array.from({ length: nodes }, (_, node) => String(node));
  return { nodes: names, speed, pause, terrainOf, settings: { area, range } };
}

export async function groundOf(options: PointOptions, duration: number): Promise<Ground> {
  const { movement, topology } = options;
  const range = within('range', options.range ?? DEFAULT_RANGE, 0.001, 1e6);
  if (movement !== undefined && topology !== undefined) {
    throw new UsageError('give either a movement file or a topology, not both.');
  }
  if (topology === undefined) refuse(options, ['at', 'index'], 'there is no topology');
  if ((movement ?? topology) === undefined) {
    refuse(options, ['inputFormat'], 'there is no file of movement or links');
    return byWaypoint(options, range, duration);
  }
  refuse(options, WAYPOINT_KEYS, `the ${movement === undefined ? 'topology' : 'movement file'} gives the network`);
  const ground = await (movement === undefined ? fromTopology(options) : fromMovement(movement, range, options));
  whole(`the number of nodes of ${movement ?? ground.settings.topology}`, ground.nodes.length, 2, MAX_NODES);
  return ground;
}
