// The script of every page. The build bundles it with what it imports, so none of that may need Node.
import type { AuditPage, ReportPage, TracePage } from '../page-data.js';
import { showAudit } from './audit-page.js';
import { find } from './dom.js';
import { showReport } from './report-page.js';
import { showTrace } from './trace-page.js';

const data: TracePage | ReportPage | AuditPage = JSON.parse(find(document, '#data').textContent);
const main = find(document, 'main');

if ('audit' in data) showAudit(main, data);
else if ('report' in data) showReport(main, data);
else showTrace(main, data, new AbortController().signal);
