// The sentences of an audit, which its text, its Markdown and its page have in common.
import type { Verdict } from '../search/search-result.js';
import {
  type AuditReport,
  COST_SETTING,
  type Finding,
  type Gap,
  gapOf,
  isDefenceAtFault,
} from '../verdict/audit-report.js';
import { improvisedIn, type Result } from '../verdict/result.js';
import { boundsText } from './report-text.js';
import { counted, digits, settingTexts } from './words.js';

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
  untested: 'no attack found, but not all of it was tested',
};

export function headline(report: AuditReport): string {
  const { protocol, findings } = report;
  const count = (kind: Finding['kind']): number => findings.filter((finding) => finding.kind === kind).length;
  const faults = [
    count('attack') && counted(count('attack'), 'attack'),
    count('side-effect') && counted(count('side-effect'), 'side effect'),
  ];
  if (findings.some(isDefenceAtFault)) return `${protocol}: ${faults.filter(Boolean).join(' and ')}`;
  const gap = gapOf(report);
  return `${protocol}: ${gap ? GAPS[gap] : 'no attack found'}`;
}

export function effortText({ searches, randomRuns, seconds, seed, interrupted, complete, set }: AuditReport): string {
  const ending = interrupted ? ' (interrupted)' : complete === false ? ' (incomplete: raise --time)' : '';
  const settings = [`seed ${seed}`, ...settingTexts(set)].join(', ');
  return `${counted(searches, 'search', 'searches')} and ${counted(randomRuns, 'random run')} in ${Math.round(seconds)} s${ending}, ${settings}.`;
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

export function needsText({ needs, implementations }: Finding): string {
  const text = [...needs.attacker, ...needs.network].join(', ');
  return implementations ? `${text}; ${standingText(implementations)}` : text;
}

function implementationLines({ implementations = [] }: AuditReport): string[] {
  return implementations.flatMap(({ implementation, held, broken }) => {
    const properties = [...new Set(broken.map(({ property }) => property))].join(', ');
    const attackers = [...new Set(broken.map(({ attacker }) => attacker))];
    const against = attackers.length > 3 ? counted(attackers.length, 'attacker') : attackers.join(', ');
    const fall = broken.length > 0 ? `, and ${broken.length} FALL (${properties}; ${against})` : '';
    return held + broken.length > 0 ? `under ${implementation}: of the small proofs, ${held} hold too${fall}` : [];
  });
}

const isPlain = ({ bounds, changed = [] }: Result): boolean =>
  bounds.flows.length === 1 &&
  bounds.packets === 2 &&
  bounds.rounds + bounds.losses + bounds.linkChanges === 1 &&
  bounds.timers === 'patient' &&
  bounds.initialSeq[1] === 1 &&
  !changed.some((name) => name.startsWith('attacker.'));

/** For each property, against whom it holds within the default bounds, and on how many nodes at the least. */
export function provedLines(report: AuditReport): string[] {
  const { held } = report;
  const lines = [...new Set(held.map(({ property }) => property))].flatMap((property) => {
    const own = held.filter((result) => result.property === property);
    const scripts = own.filter((each) => isPlain(each) && each.attacker !== 'none');
    const upTo = (some: readonly Result[]): string =>
      `up to ${Math.min(...some.map(({ bounds }) => bounds.nodes!))} nodes`;
    const honest = own.filter((each) => isPlain(each) && each.attacker === 'none');
    const forger = own.filter(
      ({ attacker, parameters }) => attacker === 'general' && parameters['attacker.budget'] !== 0,
    );
    const falling = scripts.filter(improvisedIn).length;
    const unfilled = scripts.filter(({ caveats }) => caveats?.some(({ kind }) => kind === 'unfilled')).length;
    const caveats = [
      falling > 0 && `${falling} would win by improvising`,
      unfilled > 0 && `${unfilled} left fields unfilled`,
    ].filter(Boolean);
    const parts = [
      honest.length > 0 && `no attacker ${upTo(honest)}`,
      scripts.length > 0 &&
        `${counted(scripts.length, 'script')} ${upTo(scripts)}${caveats.length > 0 ? ` (${caveats.join(', ')})` : ''}`,
      forger.length > 0 && `a narrowed general ${upTo(forger)}`,
    ].filter(Boolean);
    return parts.length > 0 ? `${property}: ${parts.join('; ')}` : [];
  });
  return [...lines, ...implementationLines(report)];
}

/** A heading, and then one row for all properties that hold against one attacker within the same bounds. */
export function proofRows({ held }: AuditReport): string[][] {
  const rows = new Map<string, string[]>();
  for (const result of held.toSorted((a, b) => a.attacker.localeCompare(b.attacker))) {
    const settings = (result.changed ?? [])
      .filter((name) => name.startsWith('attacker.'))
      .map((name) => ` ${name.slice('attacker.'.length)}=${result.parameters[name]}`);
    const caveat = result.caveats?.find(({ kind }) => kind !== 'untested')?.kind ?? '';
    const row = [
      result.attacker + settings.join(''),
      String(result.bounds.nodes),
      isPlain({ ...result, changed: [] }) ? 'default' : boundsText(result),
      caveat,
    ];
    const key = row.join('\n');
    rows.set(key, [...row, [rows.get(key)?.[4], result.property].filter(Boolean).join(', ')]);
  }
  return [['attacker', 'up to nodes', 'bounds', 'caveat', 'holds'], ...rows.values()];
}

export function gainLines({ gains }: AuditReport): string[] {
  const lists = [...new Set(gains.map(({ attackers }) => attackers.toSorted().join(', ')))];
  const propertiesOf = (list: string): string =>
    gains.flatMap(({ property, attackers }) => (attackers.toSorted().join(', ') === list ? property : [])).join(', ');
  return lists.length > 0
    ? lists.map((list) => `${propertiesOf(list)} against ${list}`)
    : ['none was shown in this time.'];
}

export const COST_TITLE = `Cost, in one simulation of ${COST_SETTING.nodes} moving nodes for ${COST_SETTING.duration} s`;

export function costRows({ cost }: AuditReport): string[][] {
  const rows = cost.map(({ protocol, attacker, deliveryRatio, meanDelayMs, routingBytes }) => [
    protocol,
    attacker,
    deliveryRatio?.toFixed(2) ?? '-',
    meanDelayMs?.toFixed(0) ?? '-',
    digits(Math.round(routingBytes / 1000)),
  ]);
  return [['protocol', 'attacker', 'delivery', 'delay ms', 'routing kB'], ...rows];
}

export const LIMITS =
  'A proof covers only its own attacker and bounds. The default bounds are one flow of 2 packets, one discovery, patient timers, no loss and no link change. A random search that found nothing proves nothing.';
