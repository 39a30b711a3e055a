import type { Command } from 'commander';
import { type AuditOptions, audit } from '../../commands/audit.js';
import { saveCounterexample } from '../../counterexample/files.js';
import { auditMarkdown, auditText } from '../../report/audit-text.js';
import { counted } from '../../report/words.js';
import { writeAtomically } from '../../support/files.js';
import { type AuditReport, gapOf, isDefenceAtFault } from '../../verdict/audit-report.js';
import { quoted } from '../../verdict/command-line.js';
import { add, example, folder, jsonOption, number, setOption, workersOption } from '../options.js';
import { tryOutputs, withOutput, writeEach } from '../outcome.js';
import { EXIT, type Terminal } from '../terminal.js';

interface Flags extends AuditOptions {
  readonly out?: string;
  readonly html?: string;
  readonly markdown?: string;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

/** A saved finding is replayed, which is quicker than to search for it again. */
function saved(report: AuditReport, out: string): AuditReport {
  const findings = report.findings.map((finding) => ({
    ...finding,
    command: `holecheck replay ${quoted(saveCounterexample(finding.counterexample, out))}`,
  }));
  return { ...report, findings };
}

function exitCodeOf(report: AuditReport): number {
  if (report.findings.some(isDefenceAtFault)) return EXIT.violated;
  return gapOf(report) ? EXIT.undecided : EXIT.ok;
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('spend a minute on every kind of search, and assess a defence: start here')
    .argument('<protocol>', 'a built-in id, or a .ts or .js file')
    .option('--time <seconds>', 'how long to search (default: 60)', number)
    .option('--memory <MB>', 'the memory that the searches may use (default: 4096)', number)
    .option('--seed <n>', 'fixes which searches are drawn (default: a new one, which is printed)', number)
    .option('--out <folder>', "save each finding's counterexample there as a JSON file", folder)
    .option('--html <file>', 'also write the whole assessment as one page')
    .option('--markdown <file>', 'also write it as Markdown')
    .option('--verbose', 'print every finding with its trace, and every proof');
  add(command, setOption, workersOption, jsonOption);
  example(command, 'audit risaodv', 'audit my-defence.ts --html audit.html --out attacks');

  command.action(async (protocol: string, { out, html, markdown, json, verbose, ...options }: Flags) => {
    tryOutputs({ files: [html, markdown], folder: out });
    const onProgress: AuditOptions['onProgress'] = ({ seconds, findings, proofs, untested }) =>
      terminal.progress(
        () =>
          `${Math.round(seconds)} of ${options.time ?? 60} s: ${counted(findings, 'finding')}, ${counted(proofs, 'proof')}, ${counted(untested, 'rule')} untested. Ctrl-C reports`,
      );
    await withOutput<AuditReport>(
      (onPartial) => audit(protocol, { ...options, ...terminal.hooks(), onProgress, onPartial }),
      async (found) => {
        let report = found;
        await writeEach([
          () => {
            if (out !== undefined) report = saved(found, out);
          },
          () => terminal.show(json, report, () => auditText(report, { verbose })),
          () => markdown !== undefined && writeAtomically(markdown, auditMarkdown(report)),
          async () =>
            html !== undefined && writeAtomically(html, await (await import('../../report/html.js')).auditHtml(report)),
        ]);
        terminal.exitCode = exitCodeOf(report);
      },
    );
  });
}
