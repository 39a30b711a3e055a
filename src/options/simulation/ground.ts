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
import type { Flow, Traffic } from '../../topology/ns2/traffic.js';
import { listOf, whole } from '../options.js';
import { MAX_NODES, refuse, type SimulateOptions, WAYPOINT_KEYS, within } from './options.js';

/** One point of a sweep over the network. */
export interface Site {
  readonly nodes: readonly string[];
  readonly speed: number | null;
  readonly pause: number | null;
  /** Only nodes with positions can have `posts` among them. */
  readonly terrainOf: (seed: number, posts: readonly Post[]) => Terrain;
}

export interface Ground {
  readonly sites: readonly Site[];
  readonly settings: Pick<SimulationSettings, 'movement' | 'topology' | 'area' | 'range'>;
  /** Those of a whole scenario. */
  readonly flows?: readonly Flow[];
  readonly malicious?: readonly string[];
}

const flowsOf = ({ flows, standIns = [] }: Partial<Traffic> = {}): Flow[] | undefined => flows?.concat(standIns);

function sitesOf(nodes: readonly string[], label: string, terrainOf: Site['terrainOf']): Site[] {
  whole(`the number of nodes of ${label}`, nodes.length, 2, MAX_NODES);
  return [{ nodes, speed: null, pause: null, terrainOf }];
}

async function fromMovement(
  file: string,
  range: number,
  { traffic, inputFormat, onWarning }: SimulateOptions,
): Promise<Ground> {
  const { readScenario } = await import('../../topology/read.js');
  const read = await readScenario(file, { inputFormat, withTraffic: traffic === undefined });
  for (const warning of (read.traffic ?? read.movement).warnings) onWarning?.(warning);
  const sites = sitesOf(read.movement.nodes, file, (_, posts) => movingTerrain(withPosts(read.movement, posts), range));
  return { sites, settings: { movement: file, range }, flows: flowsOf(read.traffic), malicious: read.malicious };
}

async function fromTopology(options: SimulateOptions): Promise<Ground> {
  const { topologyOf } = await import('../job.js');
  const { topology, at, range, index, inputFormat, onWarning, source, destination, malicious, flows } = options;
  const roles = { source, destination, malicious, flows: typeof flows === 'number' ? undefined : flows };
  const read = (await topologyOf({ topology, at, range, index, inputFormat, onWarning, ...roles }))!;
  const label = typeof topology === 'string' ? topology : 'the given network';
  const terrain = stillTerrain(read);
  const sites = sitesOf(terrain.nodes, label, () => terrain);
  return { sites, settings: { topology: label, range }, flows: flowsOf(read), malicious: read.malicious };
}

function byWaypoint(options: SimulateOptions, range: number, duration: number): Ground {
  const { nodes = 50, area = [1000, 1000], speed = 20, pause = 2 } = options;
  for (const side of [area[0], area[1]]) within('each side of the area', side, 1, 1e6);
  const sites = listOf(nodes).flatMap((count) =>
    listOf(speed).flatMap((fastest) =>
      listOf(pause).map((seconds): Site => {
        const waypoints = {
          nodes: whole('nodes', count, 2, MAX_NODES),
          speed: within('speed', fastest, 0, 1000),
          pause: within('pause', seconds, 0, 1e6),
          area,
        };
        const terrainOf = (seed: number, posts: readonly Post[]): Terrain =>
          movingTerrain(withPosts(randomWaypoint(waypoints, duration, seed), posts, area), range);
        return { ...waypoints, nodes: Array.from({ length: count }, (_, node) => String(node)), terrainOf };
      }),
    ),
  );
  return { sites, settings: { area, range } };
}

export async function groundOf(options: SimulateOptions, duration: number): Promise<Ground> {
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
  return movement === undefined ? fromTopology(options) : fromMovement(movement, range, options);
}
