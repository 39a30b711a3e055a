// Shows an audit, or the finding that the address names.
import type { Finding } from '../../verdict/audit-report.js';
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
} from '../audit-sections.js';
import type { Layout } from '../figures/geometry.js';
import { type Markup, markup } from '../figures/markup.js';
import { momentAt } from '../figures/moments.js';
import { networkSvg } from '../figures/network-svg.js';
import { THEMED } from '../figures/shapes.js';
import type { AuditPage } from '../page-data.js';
import { counted } from '../words.js';
import { bullets, commandCode, fill, find, linkTo, place } from './dom.js';
import { showTrace } from './trace-page.js';

function table([heading = [], ...rows]: readonly string[][]): Markup {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<div class="rows"><table><tr>${heading.map((cell) => markup`<th>${cell}</th>`)}</tr>${body}</table></div>`;
}

function card(finding: Finding, layout: Layout, number: number): Markup {
  const { kind, summary, command, counterexample: trace } = finding;
  const picture = networkSvg(trace, layout, momentAt(trace, trace.steps.length), trace.flows[0]![1], THEMED);
  const link = linkTo({ finding: String(number) });
  return markup`<article class="panel finding"><a href="${link}" aria-label="The trace of finding ${String(number)}"><svg viewBox="0 0 ${layout.width} ${layout.height}">${picture}</svg></a>
<div><h3><span class="kind ${kind}" title="${KINDS[kind]}">${String(number)}. ${kind}</span> ${propertiesText(finding)}</h3><p>${summary}</p>
<p class="needs">Needs ${needsText(finding)}. <a href="${link}">Watch its ${counted(trace.steps.length, 'step')}</a></p>${commandCode(command)}</div></article>`;
}

function overview({ audit, layouts }: AuditPage): Markup {
  const { findings, held, cost, untested, notes, assumptions, base } = audit;
  const kinds = [...new Set(findings.map(({ kind }) => kind))].map((kind) => `${kind}: ${KINDS[kind]}`);
  const proofs = markup`${bullets(provedLines(audit))}<details><summary>All ${counted(held.length, 'proof')}</summary>${table(proofRows(audit))}</details>`;
  return markup`<div class="audit"><header><h1>Audit of ${headline(audit)}</h1><p class="lead">${effortText(audit)}</p></header>
<div class="findings">${findings.map((finding, i) => card(finding, layouts[i]!, i + 1))}</div>
<aside><section class="panel"><h2>What was proved, and against whom</h2>${held.length > 0 ? proofs : 'Nothing.'}</section>
<section class="panel"><h2>Gain over ${base}</h2>${bullets(gainLines(audit))}</section>
${cost.length > 0 && markup`<section class="panel"><h2>${COST_TITLE}</h2>${table(costRows(audit))}</section>`}
<section class="panel"><h2>What stayed untested</h2>${untested.length + notes.length > 0 ? bullets([...untested, ...notes]) : "Each of the defence's own rules ran."}</section>
<section class="panel"><h2>How to read this</h2>${bullets([...kinds, LIMITS, ...assumptions])}</section></aside></div>`;
}

export function showAudit(root: HTMLElement, page: AuditPage, signal: AbortSignal): void {
  const at = Number(place().get('finding')) - 1;
  const finding = page.audit.findings[at];
  if (!finding) {
    fill(root, overview(page));
    document.title = `Audit of ${page.audit.protocol}`;
    return;
  }
  fill(root, markup`<nav class="crumbs"><a href="#">← All findings</a></nav><div class="view"></div>`);
  const trace = { counterexample: finding.counterexample, layout: page.layouts[at]! };
  showTrace(find(root, '.view'), trace, signal, markup`<p>${finding.kind}: ${KINDS[finding.kind]}</p>`);
  scrollTo(0, 0);
}
