import type { Counterexample } from '../counterexample/format.js';
import type { Protocol } from '../model/protocol.js';
import { oneOf, rejectUnknownOptions, whole } from '../options/options.js';
import { auditMarkdown, auditText } from '../report/audit-text.js';
import type { ModelExplanation } from '../report/explanation.js';
import { matrixText } from '../report/matrix-text.js';
import { reportText } from '../report/report-text.js';
import type { Plotted } from '../report/simulation/plot.js';
import { counterexampleText } from '../report/trace-text.js';
import type { SimulationReport } from '../simulate/report.js';
import { UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';
import type { AuditReport, Finding } from '../verdict/audit-report.js';
import { type Report, reportOf } from '../verdict/result.js';
import { wholeAudit } from '../verdict/stored-audit.js';
import { withSends } from '../verdict/stored-result.js';
import { explain } from './explain.js';

export const SHOW_FORMATS = ['text', 'html', 'svg', 'dot', 'mermaid', 'latex', 'csv', 'markdown'] as const;
export type ShowFormat = (typeof SHOW_FORMATS)[number];

export interface ShowOptions {
  /** Default `text`. */
  readonly format?: ShowFormat;
  /** Of a report, only the results with these ids. */
  readonly protocol?: string;
  readonly attacker?: string;
  readonly property?: string;
  /** For `svg`, `mermaid` and `latex`: one of an attack's two pictures. */
  readonly only?: 'network' | 'chart';
  /** Draws the network as it is after this step. Default: the last. */
  readonly step?: number;
  /** Of a simulation: what `svg` plots, and the one figure that `text` and `latex` show. */
  readonly metric?: Plotted;
  /** For `latex`: without a preamble, to be read by `\input`. */
  readonly fragment?: boolean;
  /** For `text`: every field of each frame, and every value. */
  readonly verbose?: boolean;
  /** For `html` of a report: the protocols whose rules and statecharts it shows. These are loaded. */
  readonly schemes?: readonly (string | Protocol)[];
  /** Is told which attack was drawn, where a report has several. */
  readonly onWarning?: (warning: string) => void;
}

const FILTERS = ['protocol', 'attacker', 'property'] as const;
const APPLIES: Readonly<
  Record<'only' | 'step' | 'metric' | 'fragment' | 'verbose' | 'schemes', readonly ShowFormat[]>
> = {
  only: ['svg', 'mermaid', 'latex'],
  step: ['svg', 'dot', 'mermaid', 'latex'],
  metric: ['svg', 'text', 'latex'],
  fragment: ['latex'],
  verbose: ['text'],
  schemes: ['html'],
};

function narrowed(report: Report, options: ShowOptions): Report {
  let { results } = report;
  for (const key of FILTERS) {
    const [wanted, known] = [options[key], new Set(results.map((result) => result[key]))];
    if (wanted === undefined) continue;
    if (!known.has(wanted)) throw new UsageError(`in this report: ${unknownName(key, wanted, [...known])}`);
    results = results.filter((result) => result[key] === wanted);
  }
  return results.length === report.results.length ? report : reportOf(results, report.notes);
}

function attackOf({ results }: Report, { onWarning }: ShowOptions): Counterexample {
  const [first, ...others] = results.filter(({ counterexample }) => counterexample);
  if (!first) throw new UsageError('there is no attack to draw. The formats text, html, latex and csv show verdicts.');
  if (others.length > 0) {
    const which = FILTERS.map((key) => `--${key} ${first[key]}`).join(' ');
    onWarning?.(`the report has ${others.length + 1} attacks, and this is the first: ${which}`);
  }
  return first.counterexample!;
}

async function showAttack(counterexample: Counterexample, format: ShowFormat, options: ShowOptions): Promise<string> {
  if (format === 'text') return `${counterexampleText(counterexample, options)}\n`;
  if (format === 'csv') return (await import('../report/exports/csv.js')).traceCsv(counterexample);
  if (format === 'html') return (await import('../report/html.js')).traceHtml(counterexample);
  const { length } = counterexample.steps;
  const figure = {
    counterexample,
    only: options.only && oneOf('picture', options.only, ['network', 'chart']),
    step: whole('step', options.step ?? length, 0, length),
    layout: await (await import('../report/figures/layout.js')).layOut(counterexample),
  };
  if (format === 'svg') return (await import('../report/exports/svg.js')).traceSvg(figure);
  if (format === 'dot') return (await import('../report/exports/dot.js')).traceDot(figure);
  if (format === 'mermaid') return (await import('../report/exports/mermaid.js')).traceMermaid(figure);
  return (await import('../report/exports/latex-trace.js')).traceLatex(figure, options.fragment === true);
}

async function showReport(report: Report, format: ShowFormat, options: ShowOptions): Promise<string> {
  const pairs = new Set(report.results.map(({ protocol, attacker }) => JSON.stringify([protocol, attacker])));
  if (format === 'text') return `${pairs.size > 1 ? matrixText(report) : reportText(report, options)}\n`;
  if (format === 'csv') return (await import('../report/exports/csv.js')).reportCsv(report);
  if (format === 'html') {
    const schemes: ModelExplanation[] = [];
    for (const scheme of new Set(options.schemes)) schemes.push((await explain(scheme)) as ModelExplanation);
    const { attackers: attacker, properties: property } = await (await import('./list.js')).list();
    return (await import('../report/html.js')).reportHtml(report, schemes, { attacker, property });
  }
  if (format === 'latex' && options.only === undefined && options.step === undefined)
    return (await import('../report/exports/latex-matrix.js')).reportLatex(report, options.fragment === true);
  return showAttack(attackOf(report, options), format, options);
}

async function showAudit(audit: AuditReport, format: ShowFormat, options: ShowOptions): Promise<string> {
  const isWhole = FILTERS.every((key) => options[key] === undefined);
  if (isWhole && format === 'html') return (await import('../report/html.js')).auditHtml(audit);
  if (isWhole && format === 'text') return `${auditText(audit, options)}\n`;
  if (isWhole && format === 'markdown') return auditMarkdown(audit);
  const fits = ({ attacker, property }: Finding): boolean =>
    Object.entries({ protocol: audit.protocol, attacker, property }).every(
      ([key, id]) => (options[key as 'protocol'] ?? id) === id,
    );
  const [first, ...others] = audit.findings.filter(fits);
  if (!first) throw new UsageError('the audit has no such finding to draw.');
  if (others.length > 0)
    options.onWarning?.(`this is finding ${audit.findings.indexOf(first) + 1}. --property and --attacker pick another`);
  return showAttack(first.counterexample, format, options);
}

/** Renders a counterexample, a report, an audit or a simulation, given as a value or as the path of its file. It loads no model that these name. */
export async function show(
  subject: string | Counterexample | Report | AuditReport | SimulationReport,
  options: ShowOptions = {},
): Promise<string> {
  rejectUnknownOptions(options, ['format', ...FILTERS, ...Object.keys(APPLIES), 'onWarning']);
  const format = oneOf('format', options.format ?? 'text', SHOW_FORMATS);
  for (const [name, formats] of Object.entries(APPLIES)) {
    const isGiven = (options[name as keyof typeof APPLIES] ?? false) !== false;
    if (isGiven && !formats.includes(format))
      throw new UsageError(`the option ${name} is for ${formats.join(', ')}, and the format is ${format}.`);
  }
  const value = typeof subject === 'string' ? (await import('../stored/saved.js')).readSaved(subject) : subject;
  if (format === 'markdown' && !('findings' in value && FILTERS.every((key) => options[key] === undefined)))
    throw new UsageError('only a whole audit is shown as markdown.');
  if (options.metric !== undefined && !('swept' in value))
    throw new UsageError('the option metric is for a simulation.');
  if ('findings' in value) return showAudit(wholeAudit(value), format, options);
  if ('swept' in value) {
    const stray = ([...FILTERS, 'only', 'step'] as const).find((key) => options[key] !== undefined);
    if (stray) throw new UsageError(`the option ${stray} does not apply to a simulation.`);
    const { renderSimulation } = await import('../report/simulation/render.js');
    return `${renderSimulation(value, format, options.metric, options.fragment)}\n`;
  }
  if ('results' in value)
    return showReport(narrowed({ ...value, results: value.results.map(withSends) }, options), format, options);
  const filter = FILTERS.find((key) => options[key] !== undefined);
  if (filter) throw new UsageError(`the option ${filter} picks from a report, and this is one counterexample.`);
  return showAttack(value, format, options);
}
