// Shows an audit, or the finding that the address names.

import { markup } from '../figures/markup.js';
import type { AuditPage } from '../page-data.js';
import { overview } from './audit-overview.js';
import { fill, find, place } from './dom.js';
import { showTrace } from './trace-page.js';

/** The overview is only hidden while a trace is in view, so it keeps what was open. */
export function auditViewer(root: HTMLElement, page: AuditPage): (signal: AbortSignal) => void {
  fill(root, markup`${overview(page)}<div class="trace-view" hidden></div>`);
  const [summary, view] = [find(root, '.audit'), find(root, '.trace-view')];
  let left: { top: number; focus: Element | null } | undefined;
  history.scrollRestoration = 'manual';
  // Not every browser gives a link the focus when it is clicked.
  summary.addEventListener('click', ({ target }) => (target as Element).closest('a')?.focus({ preventScroll: true }));

  return (signal) => {
    const at = Number(place().get('finding')) - 1;
    const finding = page.audit.findings[at];
    if (finding && !summary.hidden) left = { top: scrollY, focus: document.activeElement };
    summary.hidden = finding !== undefined;
    view.hidden = finding === undefined;
    if (finding) {
      fill(view, markup`<nav class="crumbs"><a href="#">← Back to the audit</a></nav><div class="view"></div>`);
      const trace = { counterexample: finding.counterexample, layout: page.layouts[at]! };
      showTrace(find(view, '.view'), trace, signal, markup`<p>Finding ${String(at + 1)}. ${finding.why}</p>`);
      scrollTo(0, 0);
      return;
    }
    view.replaceChildren();
    document.title = `Audit of ${page.audit.protocol}`;
    if (left?.focus instanceof HTMLElement) left.focus.focus({ preventScroll: true });
    if (left) scrollTo(0, left.top);
  };
}
