// An audit's claims in words.

import type { AuditReport, ClaimVerdict } from '../verdict/audit-report.js';
import { OVERHEARD } from './cause-text.js';
import { LEVEL_TEXTS, upTo } from './ladder-text.js';
import { counted, listed, settingTexts } from './words.js';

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
