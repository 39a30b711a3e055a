// An audit on one screen, and in full as Markdown.
import { type AuditReport, type Finding, isDefenceAtFault } from '../verdict/audit-report.js';
import {
  COST_TITLE,
  costRows,
  effortText,
  gainLines,
  headline,
  KINDS,
  LIMITS,
  needsText,
  proofRows,
  propertiesText,
  provedLines,
} from './audit-sections.js';
import { fenced, plain, plainList, plainTable } from './markdown.js';
import { counterexampleText } from './trace-text.js';
import { columns, counted, indented, prose } from './words.js';

const ON_SCREEN = { findings: 5, rules: 3 };

const paragraph = (text: string, by = '  '): string[] => indented(prose(text, 116 - by.length), by);

function findingLines(finding: Finding, i: number, verbose: boolean): string[] {
  return [
    `${i + 1}. ${finding.kind}: ${propertiesText(finding)} (${needsText(finding)})`,
    ...paragraph(finding.summary, '   '),
    `   ${finding.command}`,
    ...(verbose ? ['', ...indented(counterexampleText(finding.counterexample).split('\n'), '   '), ''] : []),
  ];
}

function costLine(report: AuditReport): string[] {
  const rows = costRows(report).slice(1);
  const of = (protocol: string, attacker: string): string[] | undefined =>
    rows.find((row) => row[0] === protocol && row[1] === attacker);
  const pair = (attacker: string, column: number): string =>
    [...new Set([report.protocol, report.base])]
      .map((protocol) => of(protocol, attacker)?.[column] ?? '-')
      .join(' against ');
  if (rows.length === 0) return [];
  return paragraph(
    `Cost beside ${report.base}: routing kB ${pair('none', 4)}; delay ms ${pair('none', 3)}; delivery ${pair('none', 2)}, and under classic ${pair('classic', 2)}.`,
    '',
  );
}

/** `verbose` gives every finding with its trace, and every proof. */
export function auditText(report: AuditReport, options: { readonly verbose?: boolean } = {}): string {
  const { findings, untested, notes, assumptions } = report;
  const verbose = options?.verbose === true;
  // The first of each kind and property goes ahead of a second way to the same harm.
  const isNewHarm = (finding: Finding, i: number): boolean =>
    !findings
      .slice(0, i)
      .some(({ kind, property, also }) => kind === finding.kind && [property, ...also].includes(finding.property));
  const firsts = findings.filter(isNewHarm);
  const faultsFirst = [...new Set([...firsts.filter(isDefenceAtFault), ...findings])];
  const chosen = new Set(verbose ? findings : faultsFirst.slice(0, ON_SCREEN.findings));
  const shown = findings.flatMap((finding, i) => (chosen.has(finding) ? findingLines(finding, i, verbose) : []));
  const more = findings.length - chosen.size;
  const rules = verbose ? untested : untested.slice(0, ON_SCREEN.rules);
  const moreRules = untested.length > rules.length ? `; and ${untested.length - rules.length} more` : '';
  const proved = verbose ? columns(proofRows(report)) : provedLines(report);
  return [
    `${headline(report)}. ${effortText(report)}`,
    '',
    ...shown,
    ...(more > 0 ? [`... and ${counted(more, 'more finding')}: see --html, --markdown or --verbose.`] : []),
    ...(findings.length > 0 ? [''] : []),
    ...(report.held.length > 0
      ? [`Proved${verbose ? '' : ' within the default bounds'}, against:`, ...indented(proved)]
      : ['Nothing was proved.']),
    ...paragraph(`Gain over ${report.base}: ${gainLines(report).join('; ')}`, ''),
    ...costLine(report),
    ...(untested.length > 0 ? paragraph(`Untested: ${rules.join('; ')}${moreRules}`, '') : []),
    ...assumptions.flatMap((each) => paragraph(`Assumes: ${each}`, '')),
    ...notes.flatMap((each) => paragraph(each, '')),
  ].join('\n');
}

export function auditMarkdown(report: AuditReport): string {
  const { findings, untested, notes, assumptions, held, cost, base } = report;
  const finding = (each: Finding, i: number): string[] => [
    `### ${i + 1}. ${each.kind}: ${plain(propertiesText(each))}`,
    plain(each.summary),
    plainList([KINDS[each.kind], `It needs: ${needsText(each)}.`]),
    fenced(counterexampleText(each.counterexample)),
    fenced(each.command, 'sh'),
  ];
  return `${[
    `# Audit of ${plain(headline(report))}`,
    plain(effortText(report)),
    '## Findings',
    ...(findings.length > 0 ? findings.flatMap(finding) : ['None.']),
    '## What was proved',
    ...(held.length > 0 ? [plainList(provedLines(report)), plainTable(proofRows(report))] : ['Nothing.']),
    `## Gain over ${plain(base)}`,
    plainList(gainLines(report)),
    ...(cost.length > 0 ? [`## ${COST_TITLE}`, plainTable(costRows(report))] : []),
    '## What stayed untested',
    untested.length + notes.length > 0 ? plainList([...untested, ...notes]) : "Each of the defence's own rules ran.",
    '## Limits',
    plainList([LIMITS, ...assumptions]),
  ].join('\n\n')}\n`;
}
