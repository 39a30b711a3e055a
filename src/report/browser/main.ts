// The script of every page. The build bundles it with what it imports, so none of that may need Node.
import type { AuditPage, DiffPage, ReportPage, TracePage } from '../page-data.js';
import { auditOverview } from './audit-overview.js';
import { diffOverview } from './diff-overview.js';
import { find } from './dom.js';
import { overviewViewer } from './overview-page.js';
import { reportViewer } from './report-page.js';
import { showTrace } from './trace-page.js';

const data: TracePage | ReportPage | AuditPage | DiffPage = JSON.parse(find(document, '#data').textContent);
const main = find(document, 'main');

/** Shows what the address names, now and whenever it changes. The signal aborts when the next view takes over. */
function follow(show: (signal: AbortSignal) => void): void {
  let shown = new AbortController();
  addEventListener('hashchange', () => {
    shown.abort();
    shown = new AbortController();
    show(shown.signal);
  });
  show(shown.signal);
}

if ('audit' in data) follow(overviewViewer(main, auditOverview(data)));
else if ('diff' in data) follow(overviewViewer(main, diffOverview(data)));
else if ('report' in data) follow(reportViewer(main, data));
else showTrace(main, data, new AbortController().signal);
