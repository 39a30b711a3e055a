import type { Command } from 'commander';
import { type AuditOptions, audit } from '../../commands/audit.js';
import { saveCounterexample } from '../../counterexample/files.js';
import { auditMarkdown, auditText } from '../../report/audit-text.js';
import { counted } from '../../report/words.js';
import { writeAtomically } from '../../support/files.js';
import { type AuditReport, gapOf, isDefenceAtFault } from '../../verdict/audit-report.js';
import { quoted } from '../../verdict/command-line.js';
import { add, commaList, example, folder, jsonOption, number, repeated, setOption, workersOption } from '../options.js';
import { tryOutputs, withOutput, writeEach } from '../outcome.js';
import { EXIT, type Terminal } from '../terminal.js';

interface Flags extends AuditOptions {
  readonly baseline?: string;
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
  const { comparison, complete, findings, claims } = report;
  if (comparison) return comparison.worse.length > 0 ? EXIT.violated : complete ? EXIT.ok : EXIT.undecided;
  if (findings.some(isDefenceAtFault) || claims.some(({ verdict }) => verdict === 'refuted')) return EXIT.violated;
  return gapOf(report) ? EXIT.undecided : EXIT.ok;
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description("judge a defence's claims, and show against whom it stands and why: start here")
    .argument('<protocol>', 'a built-in id, or a .ts or .js file')
    .option('--time <seconds>', 'how long to search (default: 60, or with --searches no limit)', number)
    .option('--searches <n>', 'end after this many searches, which gives the same report on any machine', number)
    .option('--property <id>', 'judge by these alone; a built-in id or a file; may be repeated', repeated(commaList))
    .option('--packets <n>', 'the packets of each flow, in every search', number)
    .option('--baseline <file>', 'an earlier audit --json: exit with 1 only if something is worse')
    .option('--memory <MB>', 'the memory that the searches may use (default: 4096)', number)
    .option('--seed <n>', 'fixes the sequence of searches (default: that of the baseline, or a new one)', number)
    .option('--out <folder>', "save each finding's counterexample there as a JSON file", folder)
    .option('--html <file>', 'also write the whole assessment as one page')
    .option('--markdown <file>', 'also write it as Markdown')
    .option('--verbose', 'print every finding with its trace, and every proof');
  add(command, setOption, workersOption, jsonOption);
  example(command, 'audit risaodv', 'audit my-defence.ts --html audit.html --out attacks');

  command.action(async (protocol: string, { out, html, markdown, json, verbose, ...options }: Flags) => {
    tryOutputs({ files: [html, markdown], folder: out, inputs: [options.baseline] });
    const onProgress: AuditOptions['onProgress'] = ({ seconds, findings, proofs, untested }) =>
      terminal.progress(
        () =>
          `${Math.round(seconds)} s: ${counted(findings, 'finding')}, ${counted(proofs, 'proof')}, ${counted(untested, 'rule')} untested. Ctrl-C reports`,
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
