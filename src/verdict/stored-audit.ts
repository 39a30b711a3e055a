import type { AuditReport, Finding } from './audit-report.js';
import { causeOf } from './cause.js';
import { withSends } from './stored-result.js';

/** A stored audit may lack the judgement. Its trace does not say which type of frame is a reply, so AODV's names are assumed. */
const FRAMES = { rreq: { role: 'request', fields: {} }, rrep: { role: 'reply', fields: {} } } as const;

function wholeFinding(finding: Finding): Finding {
  const { levels } = causeOf(finding.counterexample, FRAMES);
  return {
    level: levels[0],
    isAddressed: true,
    rule: null,
    why: '',
    readings: [],
    ...(finding as Partial<Finding>),
  } as Finding;
}

/** An audit of any release, with each field of today's. */
export function wholeAudit(stored: AuditReport): AuditReport {
  const lacking = {
    about: {},
    claims: [],
    levels: [],
    judged: [],
    unasked: [],
    terms: {},
    complete: !stored.interrupted,
  };
  return {
    ...lacking,
    ...(stored as Partial<AuditReport>),
    findings: stored.findings.map(wholeFinding),
    held: stored.held.map(withSends),
  } as AuditReport;
}
