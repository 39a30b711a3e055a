// The sentences of an audit, which its text, its Markdown and its page have in common.
import type { Verdict } from '../search/search-result.js';
import {
  type AuditReport,
  type ClaimVerdict,
  type Finding,
  type Gap,
  gapOf,
  isDefenceAtFault,
  type Level,
  type Proof,
} from '../verdict/audit-report.js';
import type { LevelId } from '../verdict/cause.js';
import { improvisedIn } from '../verdict/result.js';
import { OVERHEARD } from './cause-text.js';
import { boundsText } from './report-text.js';
import { counted, listed, settingTexts } from './words.js';

export const KINDS: Readonly<Record<Finding['kind'], string>> = {
  attack: 'An attacker beats the defence.',
  'side-effect': 'With no attacker, the defence does harm that its base does not.',
  inherited: 'With no attacker, the base fails on the same network.',
  unavoidable: 'No routing protocol could stop it.',
};

/** `proof` is what a proof of the level covers, where that is less than the level. */
export const LEVEL_TEXTS: Readonly<Record<LevelId, { name: string; does: string; proof?: string }>> = {
  none: { name: 'no attacker', does: 'All nodes are honest.' },
  classic: {
    name: 'the classic black hole',
    does: 'Answers each route request at once with a high sequence number, and drops all data.',
  },
  'one-lie': {
    name: 'one lie',
    does: 'Forges any one route request or reply, in its own name.',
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

const GAPS: Readonly<Record<Gap, string>> = {
  'no-proof': 'nothing found, and nothing proved',
  'cut-short': 'undecided, since the audit was cut short',
  improvised: 'undecided, since a script wins once it improvises',
  claim: 'no attack found, but not each claim was proved',
  untested: 'no attack found, but not all of it was tested',
};

/** Those that are listed in full. */
export const isMain = (finding: Finding): boolean => finding.isAddressed;

const IN_FULL = 3;

/** The gravest few, and those that refute a claim. */
export function isProminent(finding: Finding, { findings, claims }: AuditReport): boolean {
  const number = findings.indexOf(finding) + 1;
  return isMain(finding) && (number <= IN_FULL || claims.some((claim) => claim.finding === number));
}

function claimsText({ claims }: AuditReport): string[] {
  const words = {
    refuted: ['is refuted', 'are refuted'],
    fragile: ['holds only in the simplest case', 'hold only in the simplest case'],
    holds: ['holds on small networks', 'hold on small networks'],
    undecided: ['is undecided', 'are undecided'],
  };
  const standings = claims.map(({ verdict, fragile }) => (verdict === 'holds' && fragile ? 'fragile' : verdict));
  if (claims.length < 2) return standings.map((standing) => `its claim ${words[standing][0]}`);
  if (new Set(standings).size === 1) return [`its ${claims.length} claims ${words[standings[0]!][1]}`];
  const parts = Object.entries(words).flatMap(([standing, [one, several]]) => {
    const count = standings.filter((each) => each === standing).length;
    return count > 0 ? `${count} ${count > 1 ? several : one}` : [];
  });
  return [`of its ${claims.length} claims, ${listed(parts)}`];
}

export function headline(report: AuditReport): string {
  const { protocol, findings, claims, base } = report;
  const count = (kind: Finding['kind']): number =>
    findings.filter((finding) => finding.kind === kind && isMain(finding)).length;
  const others = findings.filter((finding) => isDefenceAtFault(finding) && !isMain(finding)).length;
  const faults = [
    ...(count('attack') > 0 ? [counted(count('attack'), 'attack')] : []),
    ...(count('side-effect') > 0 ? [counted(count('side-effect'), 'side effect')] : []),
  ];
  const gap = gapOf(report);
  const none = claims.some(({ verdict }) => verdict === 'refuted') ? [] : [gap ? GAPS[gap] : 'no attack found'];
  const found =
    faults.length > 0
      ? [listed(faults)]
      : others > 0
        ? [`${counted(others, 'attack')} that ${base === protocol ? 'it does not address' : `plain ${base} has too`}`]
        : none;
  return `${protocol}: ${[...claimsText(report), ...found].join('; ')}`;
}

export function effortText({ searches, seconds, seed, interrupted, complete, set }: AuditReport): string {
  const ending = interrupted ? ' (interrupted)' : complete ? '' : ' (incomplete: raise --time)';
  return `${counted(searches, 'search', 'searches')} in ${Math.round(seconds)} s${ending}, ${[`seed ${seed}`, ...settingTexts(set)].join(', ')}.`;
}

const upTo = ({ nodes }: Proof): string => `up to ${nodes} nodes`;

export function claimVerdictText(claim: ClaimVerdict, { findings }: AuditReport): string {
  const { verdict, finding, fragile, packets = 0 } = claim;
  const shown = findings[(finding ?? fragile ?? 0) - 1];
  const [nodes, ...more] = shown?.needs.network ?? [];
  const given = more.length > 0 ? `, given ${listed(more)}` : '';
  const { readings = [] } = shown ?? {};
  const under = readings.length > 0 ? ` That needs our reading ${listed(readings)}.` : '';
  if (verdict === 'refuted') return `Refuted by finding ${finding}, on ${nodes}${given}.${under}`;
  const other =
    given ||
    (shown?.counterexample.attackers[0]?.parameters?.improvise
      ? ` if the attacker ${shown.needs.attacker.includes(OVERHEARD) ? 'copies what it has overheard' : "also forges the defence's own frames"}`
      : ' under another implementation of AODV');
  const but = fragile ? ` It falls${other}: finding ${fragile}.` : '';
  if (verdict === 'undecided') return `Undecided: it was neither proved nor refuted.${but}`;
  return `Holds${fragile ? ' only in the simplest case' : ''}: proved on every network of ${upTo(claim)}, with ${counted(packets, 'packet')}.${but}`;
}

export function claimAttackerText({ attacker, set = {} }: ClaimVerdict): string {
  if (attacker === 'none') return 'with no attacker';
  const settings = Object.keys(set).length > 0 ? ` (${settingTexts(set).join(', ')})` : '';
  if (attacker === 'classic') return `against ${LEVEL_TEXTS.classic.name}${settings}`;
  if (attacker !== 'general') return `against the attacker "${attacker}"${settings}`;
  const isOff = (name: string): boolean => String(set[name]) === 'false';
  const what = set.frames
    ? ` (${set.frames})`
    : isOff('otherFrames')
      ? isOff('requests')
        ? ' (replies)'
        : ' (requests or replies)'
      : '';
  const budget = Number(set.budget ?? 2);
  const forges =
    budget === 0
      ? 'forges nothing'
      : `forges up to ${counted(budget, 'frame')}${what} under ${isOff('fakeSender') ? 'its own' : 'any'} name`;
  return `against any attacker that ${forges}${isOff('obeys') ? ', and relays nothing' : ''}`;
}

export function assumedText({ isAssumed }: ClaimVerdict, { about }: AuditReport): string {
  if (!isAssumed) return '';
  if (!about.claim) return 'The model declares no claim, so this one is assumed.';
  return `This claim is assumed, since the model gives its own only in words: "${about.claim}"`;
}

export function levelText(level: Level): string {
  if (level.verdict === 'holds') return `proved ${upTo(level)}`;
  return level.verdict === 'violated' ? `beaten (finding ${level.finding})` : 'undecided';
}

export const BASE_TEXTS: Readonly<Record<Level['base'], string>> = {
  holds: 'proved',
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

export const propertiesText = ({ property, also }: Finding): string => [property, ...also].join(', ');

/** Such as "stands under default, rfc; not under ns-3". */
export function standingText(verdicts: Readonly<Record<string, Verdict>>): string {
  const those = (label: string, ...wanted: Verdict[]): string[] => {
    const names = Object.keys(verdicts).filter((name) => wanted.includes(verdicts[name]!));
    return names.length > 0 ? [`${label} ${names.join(', ')}`] : [];
  };
  const rest = [
    ...those('not under', 'holds', 'vacuous', 'not-applicable'),
    ...those('undecided under', 'inconclusive'),
  ];
  return rest.length === 0
    ? 'stands under every implementation'
    : [...those('stands under', 'violated'), ...rest].join('; ');
}

export function needsText({ needs, share }: Finding): string {
  const where = share
    ? ` It works on ${share.violating} of the ${share.topologies} possible networks of ${share.nodes} nodes.`
    : '';
  return `It needs ${listed([...needs.attacker.filter((each) => each !== 'no forged frame'), ...needs.network])}.${where}`;
}

/** `show` may add what a reading means. */
export function readingsText(
  { readings, openReadings, implementations = {} }: Finding,
  show = (reading: string): string => reading,
): string {
  if (!openReadings) return 'It has not been tried under other readings.';
  const without = Object.keys(implementations).filter(
    (name) => !['violated', 'inconclusive'].includes(implementations[name]!),
  );
  const open = [
    ...openReadings,
    ...Object.keys(implementations).flatMap((name) =>
      implementations[name] === 'inconclusive' ? `implementation=${name}` : [],
    ),
  ];
  const parts = [
    ...(readings.length > 0
      ? [`It needs our ${readings.length > 1 ? 'readings' : 'reading'} ${listed(readings.map(show))}.`]
      : []),
    ...(without.length > 0
      ? [`On this network it fails if AODV follows ${listed(without)}, and not our default.`]
      : []),
    ...(open.length > 0 ? [`It is undecided under ${listed(open)}.`] : []),
  ];
  return parts.join(' ') || 'It needs none of our readings.';
}

/** A finding that the base has too says little about a defence that does not claim to stop it. */
export function baseText(finding: Finding, { base, protocol, claims }: AuditReport): string {
  const isClaimed = claims.some(({ properties }) =>
    [finding.property, ...finding.also].some((id) => properties.includes(id)),
  );
  if (base === protocol || !finding.isInBase) return '';
  return `Plain ${base} falls in the same way${isClaimed ? '' : `, and none of the defence's claims is about ${propertiesText(finding)}`}.`;
}

export interface Aside {
  readonly title: string;
  /** With their numbers, from 1. */
  readonly findings: readonly (readonly [number, Finding])[];
}

/** The findings that get a line between them. */
export function asidesOf({ findings, base, protocol }: AuditReport): Aside[] {
  const titles = {
    attack: `Not addressed${base === protocol ? '' : `, as in plain ${base}`}`,
    inherited: base === protocol ? 'With no attacker' : `Faults of plain ${base} itself, with no attacker`,
    unavoidable: 'No protocol could stop',
  };
  return Object.entries(titles).flatMap(([kind, title]) => {
    const own = findings.flatMap((finding, i) =>
      !isMain(finding) && finding.kind === kind ? [[i + 1, finding] as const] : [],
    );
    return own.length > 0 ? { title, findings: own } : [];
  });
}

/** A heading, and then one row for all properties that hold against one attacker within the same bounds. */
export function proofRows({ held }: AuditReport): string[][] {
  const rows = new Map<string, string[]>();
  for (const result of held) {
    const settings = (result.changed ?? [])
      .filter((name) => name.startsWith('attacker.'))
      .map((name) => ` ${name.slice('attacker.'.length)}=${result.parameters[name]}`);
    const attacker = `${result.bounds.attackers > 1 ? `${result.bounds.attackers} of ` : ''}${result.attacker}${settings.join('')}`;
    const row = [attacker + (improvisedIn(result) ? ' (falls once it improvises)' : ''), boundsText(result)];
    const key = row.join('\n');
    rows.set(key, [...row, [...new Set([...(rows.get(key)?.[2]?.split(', ') ?? []), result.property])].join(', ')]);
  }
  return [['attacker', 'bounds', 'holds'], ...rows.values()];
}

const few = (items: readonly string[], most: number): string =>
  items.slice(0, most).join('; ') + (items.length > most ? `; and ${items.length - most} more` : '');

/** What the audit did not get to. */
export function gapLines({ untested, unasked, notes }: AuditReport, most = Number.POSITIVE_INFINITY): string[] {
  return [
    ...(unasked.length > 0 ? [`It did not get to ${counted(unasked.length, 'question')}: ${few(unasked, most)}.`] : []),
    ...(untested.length > 0
      ? [`No run reached ${counted(untested.length, 'rule')} of the defence: ${few(untested, most)}.`]
      : []),
    ...notes,
  ];
}

export function comparisonLines({ comparison, complete }: AuditReport): string[] {
  if (!comparison) return [];
  const { worse, better } = comparison;
  const none = `Nothing is worse than in the baseline${complete ? '' : ', as far as this audit got'}.`;
  return [
    ...(worse.length > 0 ? worse.map((text) => `Worse: ${text}`) : [none]),
    ...better.map((text) => `Better: ${text}`),
  ];
}

export const PROOFS =
  'A proof covers every order of events on every network of up to that size, but by default only one flow, with no lost frame, no link change and no route that expires.';

export const LIMITS =
  'Lies in a proof are about its one flow. Cases beyond a proof were searched more briefly, and an attack found there makes the row "beaten". Faults that the base has with no attacker are not counted.';
