// The sentences of an audit, which its text, its Markdown and its page have in common.
import type { Verdict } from '../search/search-result.js';
import { type AuditReport, type Finding, type Gap, gapOf, isDefenceAtFault } from '../verdict/audit-report.js';
import { improvisedIn, type Result } from '../verdict/result.js';
import { boundsText, proofText } from './report-text.js';
import { againstAttacker, counted, listed, settingTexts } from './words.js';

export const KINDS: Readonly<Record<Finding['kind'], string>> = {
  attack: 'An attacker beats the defence.',
  'side-effect': 'With no attacker, the defence does harm that its base does not.',
  inherited: 'With no attacker, the base fails on the same network.',
  unavoidable: 'No routing protocol could stop it.',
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
  const ending = interrupted ? ' (interrupted)' : complete ? '' : ' (incomplete: raise --time or --searches)';
  return `${counted(searches, 'search', 'searches')} in ${Math.round(seconds)} s${ending}, ${[`seed ${seed}`, ...settingTexts(set)].join(', ')}.`;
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
      ? [`It needs ${listed(readings.map(show))}, which is one way to read the protocol's description.`]
      : []),
    ...(without.length > 0
      ? [`On this network it fails if AODV follows ${listed(without)}, and not our default.`]
      : []),
    ...(open.length > 0 ? [`It is undecided under ${listed(open)}.`] : []),
  ];
  return parts.join(' ') || 'It needs no particular reading of the protocol.';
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
    unavoidable: 'Attacks that no protocol could stop',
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
    ...(unasked.length > 0
      ? [`It did not get to ${counted(unasked.length, 'planned search', 'planned searches')}: ${few(unasked, most)}.`]
      : []),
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

/** One line for each attacker. Its caps are all that any of the properties needs. */
export function anySizeLines({ anySize = [] }: AuditReport): string[] {
  const against = ({ attacker, changed = [], parameters }: Result): string => {
    const settings = changed
      .filter((name) => name.startsWith('attacker.'))
      .map((name) => `${name}=${parameters[name]}`);
    return againstAttacker(attacker) + (settings.length > 0 ? ` (${settings.join(', ')})` : '');
  };
  return [...new Set(anySize.map(against))].map((whom) => {
    const proofs = anySize.filter((result) => against(result) === whom);
    const properties = listed([...new Set(proofs.map(({ property }) => property))]);
    const caps = [...new Set(proofs.flatMap(({ proof }) => proof?.caps ?? []))];
    return `Also proved ${whom}, under any loss and mobility: ${properties}, ${proofText({ caps })}.`;
  });
}
