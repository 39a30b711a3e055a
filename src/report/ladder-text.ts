import type { AuditReport, Level, Proof } from '../verdict/audit-report.js';
import type { LevelId } from '../verdict/cause.js';
import { listed } from './words.js';

/** `proof` is what a proof of the level covers, where that is less than the level. */
export const LEVEL_TEXTS: Readonly<Record<LevelId, { name: string; does: string; proof?: string }>> = {
  none: { name: 'no attacker', does: 'All nodes are honest.' },
  classic: {
    name: 'the classic black hole',
    does: 'Answers each route request at once with a high sequence number, and drops all data.',
  },
  'one-lie': {
    name: 'one lie',
    does: 'Forges or resends any one route request or reply, in its own name.',
    proof: 'a node that relays nothing',
  },
  'own-frames': {
    name: 'lies in any frame',
    does: 'Forges several frames, of any type: also errors, data and those that the defence adds.',
    proof: 'one lie by a node that relays nothing',
  },
  replay: {
    name: 'false names and replays',
    does: "Also sends under other nodes' names, and resends old frames.",
    proof: 'one lie by a node that relays nothing',
  },
  dropper: { name: 'a relay that drops', does: 'Forges nothing. Joins routes honestly, and drops what it likes.' },
  pair: {
    name: 'two attackers',
    does: 'Can do all that one can, and may also work together.',
    proof: 'one lie each by nodes that relay nothing',
  },
};

export const upTo = ({ nodes }: Proof): string => `up to ${nodes} nodes`;

function levelText(level: Level): string {
  if (level.verdict === 'holds') return `proved ${upTo(level)}`;
  return level.verdict === 'violated' ? `beaten (finding ${level.finding})` : 'undecided';
}

export const BASE_TEXTS: Readonly<Record<Level['base'], string>> = {
  holds: 'proved on small networks',
  violated: 'beaten',
  undecided: 'undecided',
};

/** What a level's proof leaves out, or what one that has fallen still keeps. */
export function scopeText(level: Level): string {
  const { id, verdict, proved, excused } = level;
  const { proof } = LEVEL_TEXTS[id];
  if (!proved) return '';
  // A narrow proof beside an attack would say more than it is worth.
  if (verdict !== 'holds') return proof ? '' : `still proved ${upTo(level)}: ${proved.join(', ')}`;
  const only = proof ? [`only for ${proof}`] : [];
  return [...only, ...(excused ? [`but for ${listed(excused)}, which no protocol could keep`] : [])].join('; ');
}

export function ladderRows({ protocol, base, levels }: AuditReport): string[][] {
  const rows = [
    ['against', protocol, `plain ${base}`, ''],
    ...levels.map((level) => [LEVEL_TEXTS[level.id].name, levelText(level), BASE_TEXTS[level.base], scopeText(level)]),
  ];
  return base === protocol ? rows.map((row) => row.toSpliced(2, 1)) : rows;
}

export const PROOFS =
  'A proof covers every order of events on every network of up to that size, but by default only one flow, with no lost frame, no link change and no route that expires.';

export const LIMITS =
  'Lies in a proof are about its one flow. Cases beyond a proof were searched more briefly, and an attack found there makes the row "beaten". Faults that the base has with no attacker are not counted.';
