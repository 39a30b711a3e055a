// An audit as a referee reads it: the claims, the gravest findings and the ladder. Each term is defined where it first stands.
import type { AuditReport, ClaimVerdict, Finding, Level } from '../../verdict/audit-report.js';
import {
  asidesOf,
  assumedText,
  BASE_TEXTS,
  baseText,
  claimAttackerText,
  claimVerdictText,
  comparisonLines,
  effortText,
  gapLines,
  headline,
  isMain,
  LEVEL_TEXTS,
  LIMITS,
  needsText,
  proofRows,
  readingsText,
} from '../audit-sections.js';
import type { Layout } from '../figures/geometry.js';
import { type Markup, markup } from '../figures/markup.js';
import { momentAt } from '../figures/moments.js';
import { networkSvg } from '../figures/network-svg.js';
import { THEMED } from '../figures/shapes.js';
import type { AuditPage } from '../page-data.js';
import { counted } from '../words.js';
import { bullets, commandCode, linkTo } from './dom.js';

const IN_FULL = 3;
const COLOURS = { holds: 'holds', refuted: 'violated', violated: 'violated', undecided: 'inconclusive' };

const toFinding = (number: number, text: string): Markup =>
  markup`<a href="${linkTo({ finding: String(number) })}">${text}</a>`;
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Names of rules stand between backticks. */
const withCode = (text: string): Markup =>
  markup`${text.split('`').map((part, i) => (i % 2 === 1 ? markup`<code>${part}</code>` : part))}`;

const definitions = (ids: readonly string[], { terms }: AuditReport): Markup =>
  markup`<ul class="bullets">${ids.map((id) => markup`<li>${terms[id] ?? ''} <code>${id}</code></li>`)}</ul>`;

function claimCard(claim: ClaimVerdict, audit: AuditReport): Markup {
  const { says, verdict, fragile, finding = fragile, attacker, properties } = claim;
  const isFirstOfItsAttacker = audit.claims.find((other) => other.attacker === attacker) === claim;
  const classic =
    attacker === 'classic' && isFirstOfItsAttacker && `, which ${LEVEL_TEXTS.classic.does.slice(0, -1).toLowerCase()}`;
  return markup`<article class="panel claim"><h3>“${says}”</h3>
<p class="${COLOURS[fragile ? 'undecided' : verdict]}"><strong>${claimVerdictText(claim, audit)}</strong> ${finding !== undefined && toFinding(finding, 'Watch it')}</p>
<div class="small"><p>${assumedText(claim, audit)} Tested ${claimAttackerText(claim)}${classic}. This must be true:</p>${definitions(properties, audit)}</div></article>`;
}

/** The moment of the last lie says more than the end of the run. */
function thumbnail({ counterexample: trace }: Finding, layout: Layout): Markup {
  const step = trace.steps.findLastIndex(({ forged }) => forged) + 1 || trace.steps.length;
  const picture = networkSvg(trace, layout, momentAt(trace, step), trace.flows[0]![1], THEMED);
  return markup`<svg viewBox="0 0 ${layout.width} ${layout.height}" width="${layout.width}" aria-hidden="true">${picture}</svg>`;
}

function findingCard(finding: Finding, { audit, layouts }: AuditPage): Markup {
  const number = audit.findings.indexOf(finding) + 1;
  const { kind, level, summary, rule, why, command, counterexample } = finding;
  const meaning = (reading: string): string => {
    const help = audit.terms[reading.split('=')[0]!];
    return `\`${reading}\`${help ? ` (${help})` : ''}`;
  };
  const title =
    kind === 'attack'
      ? `Attack by ${LEVEL_TEXTS[level].name}`
      : kind === 'unavoidable'
        ? 'An attack that no protocol could stop'
        : 'Harm with no attacker';
  const refutes = audit.claims.some((claim) => claim.finding === number);
  const ruleText = rule !== null && audit.terms[rule] && markup` <code>${rule}</code>: ${audit.terms[rule]}.`;
  return markup`<article class="panel finding"><div class="picture">${thumbnail(finding, layouts[number - 1]!)}</div><div>
<h3>${String(number)}. ${title} ${refutes && markup`<span class="tag violated">refutes a claim</span>`}</h3><p>${summary}</p>
${why !== '' && markup`<p><strong>Why:</strong> ${withCode(why)}${ruleText || false}</p>`}
<p class="small">${needsText(finding)} ${withCode(readingsText(finding, meaning))} ${baseText(finding, audit)}</p>
<p class="watch">${toFinding(number, `Watch its ${counted(counterexample.steps.length, 'step')}`)}</p>
<details class="small"><summary>The command that shows it again</summary>${commandCode(command)}</details></div></article>`;
}

function findingsSection(page: AuditPage): Markup {
  const main = page.audit.findings.filter(isMain);
  const cards = main.map((finding) => findingCard(finding, page));
  const asides = asidesOf(page.audit).map(({ title, findings }) => {
    const lines = findings.map(
      ([number, { summary, why }]) =>
        markup`<li>${toFinding(number, `Finding ${number}`)}: ${summary} ${withCode(why)}</li>`,
    );
    return markup`<details class="aside"><summary>${title}: ${counted(findings.length, 'finding')}</summary><ul class="bullets small">${lines}</ul></details>`;
  });
  const key = markup`<p class="small">S is the source, D the destination and M an attacker. The others are honest. A frame is one radio message, and in a picture the red arrow is a forged one. A reading is a choice that we made where the paper is silent.</p>`;
  const rest =
    cards.length > IN_FULL &&
    markup`<details class="more"><summary>${counted(cards.length - IN_FULL, 'more finding')}</summary><div class="stack">${cards.slice(IN_FULL)}</div></details>`;
  return markup`<section class="stack findings"><h2>Findings, the gravest first</h2>${page.audit.findings.length > 0 ? key : markup`<p>None.</p>`}${cards.slice(0, IN_FULL)}${rest}${asides}</section>`;
}

function levelRow(level: Level, { base, protocol }: AuditReport): Markup {
  const { id, verdict, nodes, finding, proved } = level;
  const { name, does, proof } = LEVEL_TEXTS[id];
  const words = { holds: `proved up to ${nodes} nodes`, violated: 'beaten', undecided: 'undecided' };
  const kept =
    verdict !== 'holds' &&
    proved &&
    markup`<p class="small">Still proved up to ${String(nodes)} nodes: ${proved.map((each) => markup`<code>${each}</code> `)}</p>`;
  return markup`<tr><th scope="row">${capital(name)}<p class="small">${does}</p></th>
<td><strong class="${COLOURS[verdict]}">${words[verdict]}</strong>${finding !== undefined && markup`, ${toFinding(finding, `finding ${finding}`)}`}${kept || false}${proved !== undefined && proof !== undefined && markup`<p class="small">The proof is for ${proof.replace(/^by/, 'a lie by')}.</p>`}</td>
${base !== protocol && markup`<td class="${COLOURS[level.base]}">${BASE_TEXTS[level.base]}</td>`}</tr>`;
}

function ladder(audit: AuditReport): Markup {
  const { protocol, base, levels, judged } = audit;
  return markup`<section class="stack ladder"><h2>Against whom it stands</h2><div class="panel">
<div class="small"><p>From the weakest attacker to the strongest. One has beaten it if it can break any of these:</p>${definitions(judged, audit)}</div>
<table><tr><th>Attacker</th><th>${protocol}</th>${base !== protocol && markup`<th>Plain ${base}</th>`}</tr>${levels.map((level) => levelRow(level, audit))}</table>
<p class="small">${LIMITS}</p></div></section>`;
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

export function overview(page: AuditPage): Markup {
  const { audit } = page;
  const { about, claims, levels, comparison, complete } = audit;
  return markup`<div class="audit"><header><h1>${headline(audit)}</h1>
${about.source !== undefined && markup`<p class="lead">${about.source}</p>`}${about.summary !== undefined && markup`<p class="small">${about.summary}.</p>`}
${!complete && markup`<p class="inconclusive">This audit was cut short, so what it has not proved is undecided.</p>`}${comparison !== undefined && bullets(comparisonLines(audit))}</header>
<div class="stack">${claims.length > 0 && markup`<section class="stack"><h2>What it claims</h2>${claims.map((claim) => claimCard(claim, audit))}</section>`}${findingsSection(page)}</div>
<div class="stack">${levels.length > 0 && ladder(audit)}${details(audit)}</div></div>`;
}
