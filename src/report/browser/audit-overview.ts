// An audit as a referee reads it: the claims, the gravest findings and the ladder. Each term is defined where it first stands.
import type { AuditReport, ClaimVerdict, Finding, Level } from '../../verdict/audit-report.js';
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
  needsText,
  proofRows,
  readingsText,
} from '../audit-sections.js';
import { assumedText, claimAttackerText, claimVerdictText } from '../claim-text.js';
import type { Layout } from '../figures/geometry.js';
import { type Markup, markup } from '../figures/markup.js';
import { momentAt } from '../figures/moments.js';
import { networkSvg } from '../figures/network-svg.js';
import { THEMED } from '../figures/shapes.js';
import { BASE_TEXTS, LEVEL_TEXTS, LIMITS, PROOFS, scopeText } from '../ladder-text.js';
import type { AuditPage } from '../page-data.js';
import { counted, listed } from '../words.js';
import { bullets, commandCode, linkTo } from './dom.js';
import type { Overview } from './overview-page.js';

const COLOURS = { holds: 'holds', refuted: 'violated', violated: 'violated', undecided: 'inconclusive' };

const toFinding = (number: number, text: string): Markup =>
  markup`<a href="${linkTo({ finding: String(number) })}">${text}</a>`;
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Names of rules stand between backticks. */
const withCode = (text: string): Markup =>
  markup`${text.split('`').map((part, i) => (i % 2 === 1 ? markup`<code>${part}</code>` : part))}`;

const definitions = (ids: readonly string[], { terms }: AuditReport): Markup =>
  markup`<ul class="bullets">${ids.map((id) => markup`<li><code>${id}</code>: ${terms[id] ?? ''}.</li>`)}</ul>`;

function claimCard(claim: ClaimVerdict, audit: AuditReport): Markup {
  const { says, verdict, fragile, finding = fragile, attacker, properties } = claim;
  const isFirstOfItsAttacker = audit.claims.find((other) => other.attacker === attacker) === claim;
  const does = attacker === 'classic' ? LEVEL_TEXTS.classic.does.slice(0, -1) : audit.terms[`attacker ${attacker}`];
  const which =
    isFirstOfItsAttacker &&
    attacker !== 'general' &&
    does !== undefined &&
    `, which ${does.charAt(0).toLowerCase()}${does.slice(1)}`;
  return markup`<article class="panel claim"><h3>${says}</h3>
<p class="${COLOURS[fragile ? 'undecided' : verdict]}"><strong>${claimVerdictText(claim, audit)}</strong> ${finding !== undefined && toFinding(finding, 'Watch it')}</p>
<div class="small"><p>${assumedText(claim, audit)} Tested ${claimAttackerText(claim)}${which}. This must be true:</p>${definitions(properties, audit)}</div></article>`;
}

/** The moment of the last lie says more than the end of the run. */
function thumbnail({ counterexample: trace }: Finding, layout: Layout): Markup {
  const step = trace.steps.findLastIndex(({ forged }) => forged) + 1 || trace.steps.length;
  const picture = networkSvg(trace, layout, momentAt(trace, step), trace.flows[0]![1], THEMED);
  const { forged, node, frame } = trace.steps[step - 1] ?? {};
  const caption = forged ? `Step ${step}: ${node} sends the false ${frame!.type.toUpperCase()}` : 'The end of the run';
  return markup`<svg viewBox="0 0 ${layout.width} ${layout.height}" width="${layout.width}" aria-hidden="true">${picture}</svg><p class="small">${caption}</p>`;
}

function findingCard(finding: Finding, { audit, layouts }: AuditPage): Markup {
  const number = audit.findings.indexOf(finding) + 1;
  const { kind, level, summary, property, why, command, counterexample } = finding;
  const meaning = (reading: string): string => {
    const help = audit.terms[reading.split('=')[0]!];
    return `\`${reading}\`${help ? ` (${help})` : ''}`;
  };
  const title =
    kind === 'attack'
      ? `Attack by ${LEVEL_TEXTS[level].name}`
      : kind === 'unavoidable'
        ? 'An attack that no protocol could stop'
        : 'Side effect: harm with no attacker';
  const given = finding.needs.network.length > 1 && `, given ${listed(finding.needs.network.slice(1))}`;
  const refutes = audit.claims.some((claim) => claim.finding === number);
  const rules = why.split('`').filter((name, i) => i % 2 === 1 && audit.terms[name]);
  const meanings = rules.map(
    (name) => markup`<p><strong>What <code>${name}</code> does:</strong> ${audit.terms[name]}</p>`,
  );
  return markup`<article class="panel finding"><div class="picture">${thumbnail(finding, layouts[number - 1]!)}</div><div>
<h3>${String(number)}. ${title}${given} <code>${property}</code> ${refutes && markup`<span class="tag violated">refutes a claim</span>`}</h3><p>${summary}</p>
${why !== '' && markup`<p><strong>Why:</strong> ${withCode(why)}</p>`}${meanings}
<p class="small">${needsText(finding)} ${withCode(readingsText(finding, meaning))} ${baseText(finding, audit)}</p>
<p class="watch">${toFinding(number, `Watch its ${counted(counterexample.steps.length, 'step')}`)}</p>
<details class="small"><summary>The command that shows it again</summary>${commandCode(command)}</details></div></article>`;
}

/** A page has room for each finding that a claim names, and for a side effect. */
const isInFull = (finding: Finding, audit: AuditReport): boolean =>
  isProminent(finding, audit) ||
  audit.claims.some(({ fragile = 0 }) => audit.findings[fragile - 1] === finding) ||
  finding === audit.findings.find(({ kind }) => kind === 'side-effect');

function findingsSection(page: AuditPage): Markup {
  const main = page.audit.findings.filter(isMain);
  const cardsOf = (isShown: boolean): Markup[] =>
    main.filter((finding) => isInFull(finding, page.audit) === isShown).map((finding) => findingCard(finding, page));
  const more = cardsOf(false);
  const asides = asidesOf(page.audit).map(({ title, findings }) => {
    const lines = findings.map(
      ([number, { summary, why }]) =>
        markup`<li>${toFinding(number, `Finding ${number}`)}: ${summary} ${withCode(why)}</li>`,
    );
    return markup`<details class="aside"><summary>${title}: ${counted(findings.length, 'finding')}</summary><ul class="bullets small">${lines}</ul></details>`;
  });
  const key = markup`<p class="small">S is the source, D the destination and M an attacker. The others are honest. A frame is one radio message, and in a picture a red arrow is a forged one, a green arrow a route and a grey line a radio link. A reading is a choice that we made where the paper is silent.</p>`;
  const rest =
    more.length > 0 &&
    markup`<details class="more"><summary>${counted(more.length, 'more finding')}</summary><div class="stack">${more}</div></details>`;
  return markup`<section class="stack findings"><h2>${counted(page.audit.findings.length, 'finding')}, the gravest first</h2>${page.audit.findings.length > 0 ? key : false}${cardsOf(true)}${rest}${asides}</section>`;
}

function levelRow(level: Level, { base, protocol }: AuditReport): Markup {
  const { id, verdict, nodes, finding } = level;
  const { name, does } = LEVEL_TEXTS[id];
  const copies = id === 'classic' && ' In this table it may also copy fields that it has overheard.';
  const words = {
    holds: `proved up to ${nodes} nodes`,
    violated: id === 'none' ? 'fails' : 'beaten',
    undecided: 'undecided',
  };
  const scope = scopeText(level);
  return markup`<tr><th scope="row">${capital(name)}<p class="small">${does}${copies}</p></th>
<td><strong class="${COLOURS[verdict]}">${words[verdict]}</strong>${finding !== undefined && markup`, ${toFinding(finding, `finding\u00a0${finding}`)}`}${scope !== '' && markup`<p class="${verdict === 'holds' ? 'inconclusive' : 'small'}">${scope}</p>`}</td>
${base !== protocol && markup`<td class="${COLOURS[level.base]}">${BASE_TEXTS[level.base]}</td>`}</tr>`;
}

function ladder(audit: AuditReport): Markup {
  const { protocol, base, levels, judged } = audit;
  return markup`<section class="stack ladder"><h2>Against whom it stands</h2><div class="panel">
<div class="small"><p>An attacker has beaten the defence if it can break any of these:</p>${definitions(judged, audit)}</div>
<table><tr><th>Attacker</th><th>${protocol}</th>${base !== protocol && markup`<th>Plain ${base}</th>`}</tr>${levels.map((level) => levelRow(level, audit))}</table>
<p class="small">${PROOFS} ${LIMITS}</p>${anySizeLines(audit).map((line) => markup`<p class="small">${line}</p>`)}</div></section>`;
}

function details(audit: AuditReport): Markup {
  const { about, held, assumptions } = audit;
  const [heading = [], ...rows] = proofRows(audit);
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  const gaps = gapLines(audit);
  return markup`<section class="stack rest small">
${about.rules !== undefined && markup`<details><summary>The defence's rules, as we have modelled them</summary>${bullets(about.rules)}</details>`}
${assumptions.length > 0 && markup`<details><summary>What the model assumes</summary>${bullets(assumptions)}</details>`}
${held.length > 0 && markup`<details><summary>Each proof, with its exact bounds</summary><div class="rows"><table><tr>${heading.map((cell) => markup`<th>${cell}</th>`)}</tr>${body}</table></div></details>`}
${gaps.length > 0 && markup`<details><summary>What the audit did not get to</summary>${bullets(gaps)}</details>`}
<p>Made by holecheck: ${effortText(audit)}</p></section>`;
}

function content(page: AuditPage): Markup {
  const { audit } = page;
  const { about, claims, levels, comparison, complete } = audit;
  return markup`<div class="audit"><header><h1>${headline(audit)}</h1>
${about.source !== undefined && markup`<p class="lead">${about.source}</p>`}${about.summary !== undefined && markup`<p class="small">${about.summary}.</p>`}
${!complete && markup`<p class="inconclusive">This audit was cut short, so what it has not proved is undecided.</p>`}${comparison !== undefined && bullets(comparisonLines(audit))}</header>
<div class="stack">${claims.length > 0 && markup`<section class="stack"><h2>What it claims, in our words</h2>${claims.map((claim) => claimCard(claim, audit))}${claims.some(({ verdict }) => verdict === 'holds') && markup`<p>${PROOFS}</p>`}</section>`}${findingsSection(page)}</div>
<div class="stack">${levels.length > 0 && ladder(audit)}${details(audit)}</div></div>`;
}

export function auditOverview(page: AuditPage): Overview {
  const { audit, layouts } = page;
  const traces = audit.findings.map(({ counterexample, why }, i) => ({
    counterexample,
    layout: layouts[i]!,
    aside: `Finding ${i + 1}. ${why}`,
  }));
  return { title: `Audit of ${audit.protocol}`, noun: 'audit', key: 'finding', content: content(page), traces };
}
