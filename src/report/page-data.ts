// What a page carries for its script.

import type { Counterexample } from '../counterexample/format.js';
import type { AuditReport } from '../verdict/audit-report.js';
import type { MatrixReport } from '../verdict/baseline.js';
import type { DiffReport } from '../verdict/diff-report.js';
import type { ModelExplanation } from './explanation.js';
import type { Layout } from './figures/geometry.js';

export interface TracePage {
  readonly counterexample: Counterexample;
  readonly layout: Layout;
}

export interface Scheme extends Pick<ModelExplanation, 'id' | 'summary' | 'source' | 'claim' | 'rules'> {
  /** Each statechart as Graphviz drew it, with the model that it comes from if that is another. */
  readonly charts: readonly { readonly name: string; readonly svg: string; readonly from?: string }[];
}

export interface ReportPage {
  readonly report: MatrixReport;
  /** For each result that has a counterexample. */
  readonly layouts: readonly (Layout | null)[];
  readonly schemes: readonly Scheme[];
  /** What the built-in attackers do, and what the built-in properties ask. */
  readonly terms: Readonly<
    Record<'attacker' | 'property', readonly { readonly id: string; readonly summary: string }[]>
  >;
}

export interface AuditPage {
  readonly audit: AuditReport;
  /** For each finding. */
  readonly layouts: readonly Layout[];
}

export interface DiffPage {
  readonly diff: DiffReport;
  /** For each exhibit. */
  readonly layouts: readonly Layout[];
}
