// An audit on one screen, and in full as Markdown.
import type { AuditReport, ClaimVerdict, Finding } from '../verdict/audit-report.js';
import { wholeAudit } from '../verdict/stored-audit.js';
import {
  anySizeLines,
  asidesOf,
  baseText,
  comparisonLines,
  effortText,
  gapLines,
  headline,
  isMain,
  isProminent,
  KINDS,
  needsText,
  proofRows,
  propertiesText,
  readingsText,
} from './audit-sections.js';
import { assumedText, claimAttackerText, claimVerdictText } from './claim-text.js';
import { LEVEL_TEXTS, LIMITS, ladderRows, PROOFS } from './ladder-text.js';
import { fenced, plain, plainList, plainTable } from './markdown.js';
import { counterexampleText } from './trace-text.js';
import { columns, counted, indented, prose } from './words.js';

const GAPS_ON_SCREEN = 2;
const GAPS_IF_VERBOSE = 12;

const paragraph = (text: string, by = ''): string[] =>
  text.trim() ? indented(prose(text.trim(), 116 - by.length), by) : [];
const sentences = (...texts: string[]): string => texts.filter(Boolean).join(' ');

function findingLines(finding: Finding, report: AuditReport, verbose: boolean): string[] {
  const { kind, level, summary, why, command, counterexample } = finding;
  const readings =
    isMain(finding) && (verbose || finding.readings.length > 0 || !finding.openReadings) ? readingsText(finding) : '';
  return [
    `${report.findings.indexOf(finding) + 1}. ${kind}: ${propertiesText(finding)} (${LEVEL_TEXTS[level].name})`,
    ...paragraph(summary, '   '),
    ...paragraph(sentences(why, needsText(finding), readings, baseText(finding, report)), '   '),
    `   ${command}`,
    ...(verbose ? ['', ...indented(counterexampleText(counterexample).split('\n'), '   '), ''] : []),
  ];
}

const asideLines = (report: AuditReport): string[] =>
  asidesOf(report).map(({ title, findings }) => {
    const numbers = findings.map(([number]) => number);
    const properties = new Set(findings.flatMap(([, { property, also }]) => [property, ...also]));
    return `${title}: ${[...properties].join(', ')} (${numbers.length > 1 ? `findings ${numbers[0]} to ${numbers.at(-1)}` : `finding ${numbers[0]}`}).`;
  });

const testedAs = (claim: ClaimVerdict, report: AuditReport): string =>
  sentences(assumedText(claim, report), `Tested as ${claim.properties.join(', ')} ${claimAttackerText(claim)}.`);

/** What `audit` prints. `verbose` gives every finding with its trace, and every proof. */
export function auditText(stored: AuditReport, options: { readonly verbose?: boolean } = {}): string {
  const report = wholeAudit(stored);
  const { about, claims, levels, findings, held, assumptions } = report;
  const verbose = options?.verbose === true;
  const main = findings.filter(isMain);
  const shown = verbose ? findings : main.filter((finding) => isProminent(finding, report));
  const more = main.filter((finding) => !shown.includes(finding));
  const parts = [
    [`${headline(report)}. ${effortText(report)}`, ...paragraph(about.source ?? '')],
    comparisonLines(report).flatMap((line) => paragraph(line)),
    claims.flatMap((claim) => [
      ...paragraph(`Claim: ${claim.says}`),
      ...paragraph(`${claimVerdictText(claim, report)} ${testedAs(claim, report)}`, '   '),
    ]),
    levels.length > 0 ? columns(ladderRows(report)) : [],
    anySizeLines(report).flatMap((line) => paragraph(line)),
    shown.flatMap((finding) => findingLines(finding, report, verbose)),
    held.length > 0 && (verbose || levels.length === 0) ? ['Proved:', ...indented(columns(proofRows(report)))] : [],
    [
      ...(more.length > 0
        ? [`${counted(more.length, 'more finding')}: ${[...new Set(more.map(({ property }) => property))].join(', ')}.`]
        : []),
      ...(verbose ? [PROOFS, LIMITS] : asideLines(report)),
      ...(shown.length < findings.length ? ['--verbose, --html and --markdown show every finding, with its run.'] : []),
      ...gapLines(report, verbose ? GAPS_IF_VERBOSE : GAPS_ON_SCREEN),
      ...assumptions.map((each) => `Assumes: ${each}`),
    ].flatMap((line) => paragraph(line)),
  ];
  return parts.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

/** An audit in full, as Markdown. */
export function auditMarkdown(stored: AuditReport): string {
  const report = wholeAudit(stored);
  const { about, claims, levels, judged, findings, held, terms, assumptions } = report;
  const section = (title: string, parts: readonly string[]): string[] =>
    parts.some(Boolean) ? [`## ${title}`, ...parts.filter(Boolean)] : [];
  const finding = (each: Finding): string[] => [
    `### ${findings.indexOf(each) + 1}. ${each.kind}: ${plain(propertiesText(each))}`,
    plain(each.summary),
    plainList(
      [
        KINDS[each.kind],
        each.why,
        needsText(each),
        isMain(each) ? readingsText(each) : '',
        baseText(each, report),
      ].filter(Boolean),
    ),
    fenced(counterexampleText(each.counterexample)),
    fenced(each.command, 'sh'),
  ];
  const ladder = [
    plainTable(ladderRows(report)),
    plainList(levels.map(({ id }) => `${LEVEL_TEXTS[id].name}: ${LEVEL_TEXTS[id].does}`)),
    plain(`The rows are judged by ${judged.join(', ')}. ${PROOFS} ${LIMITS}`),
  ];
  return `${[
    `# Audit of ${plain(headline(report))}`,
    plain(sentences(about.source ? `${about.source}.` : '', effortText(report))),
    ...section('Since the baseline', [plainList(comparisonLines(report))]),
    ...section('Claims', [
      plainList(claims.map((claim) => `"${claim.says}" ${claimVerdictText(claim, report)} ${testedAs(claim, report)}`)),
    ]),
    ...section('Against whom it stands', levels.length > 0 ? ladder : []),
    ...section('Findings', findings.length > 0 ? findings.filter(isMain).flatMap(finding) : ['None.']),
    ...asidesOf(report).flatMap((aside) =>
      section(
        plain(aside.title),
        aside.findings.flatMap(([, each]) => finding(each)),
      ),
    ),
    ...section('What was proved', [
      held.length > 0 ? plainTable(proofRows(report)) : 'Nothing.',
      plainList(anySizeLines(report)),
    ]),
    ...section('Limits', [plainList([...gapLines(report), ...assumptions])]),
    ...section('Terms', [plainList(Object.entries(terms).map(([term, text]) => `${term}: ${text}`))]),
  ].join('\n\n')}\n`;
}
