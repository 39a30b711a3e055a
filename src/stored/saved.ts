import { COUNTEREXAMPLE_VERSION, type Counterexample } from '../counterexample/format.js';
import { counterexampleSchema } from '../counterexample/schema.js';
import type { SimulationReport } from '../simulate/report.js';
import { StoredFile } from '../support/stored.js';
import type { AuditReport } from '../verdict/audit-report.js';
import type { MatrixReport } from '../verdict/baseline.js';
import { REPORT_VERSION } from '../verdict/result.js';
import { auditIn } from './audit-schema.js';
import { reportSchema } from './report-schema.js';
import { simulationIn } from './simulation-schema.js';

/** A file that holds a counterexample, a whole report, an audit or a simulation. */
export function readSaved(path: string): Counterexample | MatrixReport | AuditReport | SimulationReport {
  const file = new StoredFile(path);
  const { results, swept, findings } = (file.value ?? {}) as Record<string, unknown>;
  if (swept) return simulationIn(file);
  if (results) return file.parse('report', REPORT_VERSION, reportSchema);
  if (findings) return auditIn(file);
  return file.parse('counterexample', COUNTEREXAMPLE_VERSION, counterexampleSchema);
}
