// One page that holds its data, its style and its script, and may load nothing else.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Counterexample } from '../counterexample/format.js';
import { inPackage } from '../support/package.js';
import type { AuditReport } from '../verdict/audit-report.js';
import type { DiffReport } from '../verdict/diff-report.js';
import type { Report } from '../verdict/result.js';
import { sectionsOf } from './diff-sections.js';
import type { ModelExplanation } from './explanation.js';
import type { Layout } from './figures/geometry.js';
import { layOut } from './figures/layout.js';
import { Markup, markup } from './figures/markup.js';
import { linksEver } from './figures/moments.js';
import { statechartSvg } from './figures/statechart-svg.js';
import type { AuditPage, DiffPage, ReportPage, Scheme, TracePage } from './page-data.js';
import { againstText, titleOf } from './trace-text.js';

/** The build makes these from `browser/`. */
function asset(name: string): string {
  return readFileSync(inPackage('dist/browser', name), 'utf8').replaceAll('\r\n', '\n');
}

function page(title: string, data: TracePage | ReportPage | AuditPage | DiffPage): string {
  const [script, style] = [asset('viewer.js'), asset('viewer.css')];
  const hash = createHash('sha256').update(script).digest('base64');
  const json = JSON.stringify(data).replace(/[<>&]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(style)}</style>
</head>
<body>
<main><noscript>This page needs JavaScript. The formats text and svg of holecheck show do not.</noscript></main>
<script type="application/json" id="data">${new Markup(json)}</script>
<script>${new Markup(script)}</script>
</body>
</html>
`.source;
}

export async function traceHtml(counterexample: Counterexample): Promise<string> {
  return page(`${titleOf(counterexample)} ${againstText(counterexample)}`, {
    counterexample,
    layout: await layOut(counterexample),
  });
}

async function schemeOf({ id, summary, source, claim, rules, charts }: ModelExplanation): Promise<Scheme> {
  const drawn = await Promise.all(
    charts.map(async (chart) => ({
      name: chart.name,
      from: chart.owner === id ? undefined : chart.owner,
      svg: await statechartSvg(chart),
    })),
  );
  return { id, summary, source, claim, rules, charts: drawn.sort((a, b) => Number(!b.from) - Number(!a.from)) };
}

export async function reportHtml(
  report: Report,
  schemes: readonly ModelExplanation[],
  terms: ReportPage['terms'],
): Promise<string> {
  // Hundreds of attacks share a few networks.
  const known = new Map<string, Layout>();
  const layouts: (Layout | null)[] = [];
  for (const { counterexample: trace } of report.results) {
    const key = trace ? JSON.stringify([trace.nodes, linksEver(trace), trace.flows]) : '';
    if (trace && !known.has(key)) known.set(key, await layOut(trace));
    layouts.push(known.get(key) ?? null);
  }
  return page('holecheck report', { report, layouts, terms, schemes: await Promise.all(schemes.map(schemeOf)) });
}

export async function auditHtml(audit: AuditReport): Promise<string> {
  const layouts: Layout[] = [];
  for (const { counterexample } of audit.findings) layouts.push(await layOut(counterexample));
  return page(`Audit of ${audit.protocol}`, { audit, layouts });
}

export async function diffHtml(diff: DiffReport): Promise<string> {
  const layouts: Layout[] = [];
  for (const exhibit of sectionsOf(diff).flatMap(({ exhibits }) => exhibits))
    layouts.push(await layOut({ ...exhibit.new, steps: [...exhibit.new.steps, ...exhibit.old.steps] }));
  return page(`From ${diff.old} to ${diff.new}`, { diff, layouts });
}
