// The papers' experiments. docs/experiments.md says which settings are theirs, and which we had to assume.
import type { Attacker } from '../../model/attacker.js';
import type { Protocol } from '../../model/protocol.js';
import { listOf, oneOf } from '../options.js';
import { FLOW_KEYS, type Protocols, type SimulateOptions, WAYPOINT_KEYS } from './options.js';

export interface Pairing {
  readonly protocol: string | Protocol;
  readonly attacker: string | Attacker;
}

interface Preset {
  /** The paper's protocol, unless that has the name of the preset. */
  readonly scheme?: string;
  readonly settings: SimulateOptions;
  /** The undefended protocol, then any other that the paper compares with. */
  readonly baselines: readonly string[];
  /** The paper's attackers, and those with which `check` breaks the scheme. */
  readonly papers: readonly string[];
  readonly found: readonly string[];
}

const BAIT_PEAK: Preset = {
  settings: { attackers: 5, area: [1100, 700], duration: 20, pause: 2, flows: 5, destinations: 1, bitrate: 2 },
  baselines: ['aodv'],
  papers: ['classic', 'gray-hole'],
  found: ['bait-aware', 'spoofer'],
};

export const PRESETS: Readonly<Record<string, Preset>> = {
  risaodv: {
    settings: { nodes: 50, attackers: 2, area: [800, 800], duration: 100, speed: 20, pause: 2, flows: 10 },
    baselines: ['aodv', 'mac-id'],
    papers: ['classic'],
    found: ['low-seq'],
  },
  eaodv: {
    settings: { nodes: 50, attackers: 2, area: [1500, 1500], duration: 100, speed: 20, pause: 2, flows: 10 },
    baselines: ['aodv'],
    papers: ['classic'],
    found: ['wormhole'],
  },
  brtcm: {
    settings: { nodes: 50, attackers: 2, area: [800, 800], duration: 100, speed: 20, pause: 2, flows: 10 },
    baselines: ['aodv'],
    papers: ['classic'],
    found: ['low-seq'],
  },
  'bait-peak': { ...BAIT_PEAK, settings: { ...BAIT_PEAK.settings, nodes: 20, speed: [10, 20, 30, 40, 50] } },
  // The paper's sweep starts at 10 nodes, which cannot hold its 5 sources, their destination and 5 attackers.
  'bait-peak-size': {
    ...BAIT_PEAK,
    scheme: 'bait-peak',
    settings: { ...BAIT_PEAK.settings, nodes: [11, 20, 30, 40], speed: 50 },
  },
  dthmp: {
    settings: {
      nodes: [20, 25, 30, 35],
      attackers: 5,
      area: [1186, 584],
      duration: 100,
      speed: 20,
      pause: 2,
      flows: 5,
    },
    baselines: ['aomdv'],
    papers: ['classic'],
    found: ['spoofer'],
  },
};

/** The defence that each experiment shows beside the paper's. */
const OURS = 'hardened';

function pairingsOf(scheme: string, { baselines, papers, found }: Preset): Pairing[] {
  const usual = ['none', ...papers];
  return [
    ...baselines.flatMap((protocol) => usual.map((attacker) => ({ protocol, attacker }))),
    ...[scheme, OURS].flatMap((protocol) => [...usual, ...found].map((attacker) => ({ protocol, attacker }))),
  ];
}

/** What the user gave comes first, and a file replaces all the settings that it speaks of. */
export function withPreset(
  protocols: Protocols,
  given: SimulateOptions,
): { protocols: Protocols; options: SimulateOptions; pairings?: Pairing[] } {
  if (given.preset === undefined) return { protocols, options: given };
  const name = oneOf('preset', given.preset, Object.keys(PRESETS));
  const preset = PRESETS[name]!;
  const { scheme = name } = preset;
  const replaced: readonly string[] = [
    ...((given.movement ?? given.topology) === undefined ? [] : WAYPOINT_KEYS),
    ...((given.traffic ?? given.source ?? given.destination) === undefined ? [] : FLOW_KEYS),
    ...(Array.isArray(given.flows) || (given.movement ?? given.topology) !== undefined ? ['destinations'] : []),
    ...(given.malicious !== undefined || listOf(given.attacker).join() === 'none' ? ['attackers'] : []),
  ];
  const options: SimulateOptions = Object.fromEntries([
    ...Object.entries({ attacker: preset.papers, ...preset.settings }).filter(([key]) => !replaced.includes(key)),
    ...Object.entries(given).filter(([, value]) => value !== undefined),
  ]);
  if (protocols.length > 0) return { protocols, options };
  const pairings = given.attacker === undefined ? pairingsOf(scheme, preset) : undefined;
  return { protocols: [...preset.baselines, scheme, OURS], options, pairings };
}
