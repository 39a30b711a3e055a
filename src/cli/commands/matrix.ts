import type { Command } from 'commander';
import { type MatrixOptions, matrix } from '../../commands/matrix.js';
import { show } from '../../commands/show.js';
import { matrixJunit } from '../../report/matrix-junit.js';
import { matrixMarkdown, matrixText } from '../../report/matrix-text.js';
import { UsageError } from '../../support/errors.js';
import { writeAtomically } from '../../support/files.js';
import { isDecided, type MatrixReport } from '../../verdict/baseline.js';
import { improvisedIn } from '../../verdict/result.js';
import {
  add,
  commaList,
  example,
  limitOptions,
  number,
  outcomeOptions,
  questionOptions,
  repeated,
  searchOptions,
  topologyOptions,
  workersOption,
} from '../options.js';
import { type OutcomeFlags, saveAll, tryOutputs, withOutput, writeEach } from '../outcome.js';
import { EXIT, exitCodeOf, type Terminal } from '../terminal.js';

interface Flags extends MatrixOptions, OutcomeFlags {
  readonly baseline?: string;
  readonly junit?: string;
  readonly markdown?: string;
  /** With no file, it is true. */
  readonly html?: string | true;
}

function exitCodeFor({ verdict, results, comparison, doubts }: MatrixReport, { expect }: OutcomeFlags): number {
  if (comparison?.worse.length || (expect === 'holds' && results.some(improvisedIn))) return EXIT.violated;
  const code = expect ? exitCodeOf(verdict, expect) : EXIT.ok;
  const expectsDoubt = expect !== undefined && !isDecided({ verdict: expect });
  return code === EXIT.ok && doubts && !expectsDoubt ? EXIT.undecided : code;
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('check protocols against attackers for each property, in one table')
    .argument('[protocol...]', 'built-in ids, or .ts or .js files (default: all that are built in)')
    .option(
      '--attacker <id>',
      'an id, a file, none or a+b; may be repeated (default: none and all scripted ones)',
      repeated(commaList),
    )
    .option('--attackers <k>', 'how many attacker nodes (default: what each attacker needs)', number);
  add(command, searchOptions, questionOptions, topologyOptions, limitOptions, workersOption);
  command
    .option('--each', 'give the share of topologies on which each is beaten, beside that of plain aodv')
    .option('--baseline <file>', 'compare with a saved --json report, and exit with 1 if a cell got worse')
    .option('--junit <file>', 'also write the result as JUnit XML')
    .option('--markdown <file>', 'also write the result as Markdown')
    .option(
      '--html [file]',
      'also write one page with the matrix, its traces and the statecharts; with no file, print it',
    );
  example(
    outcomeOptions(command),
    'matrix --nodes 4 --html report.html',
    'matrix my-defence.ts --nodes 5 --json > baseline.json',
    'matrix my-defence.ts --nodes 5 --baseline baseline.json --junit matrix.xml',
  );

  command.action(
    async (protocols: string[], { json, out, expect, verbose, junit, markdown, html, ...flags }: Flags) => {
      if (html === true && json) throw new UsageError('with --json, --html needs a file.');
      tryOutputs({ files: [junit, markdown, html === true ? undefined : html], folder: out, inputs: [flags.baseline] });
      const hooks = terminal.hooks();
      const onProgress: MatrixOptions['onProgress'] = ({ done, pairs }) =>
        terminal.progress(() => `${done} of ${pairs} pairs of protocol and attacker`);
      await withOutput<MatrixReport>(
        (onPartial) => matrix(protocols, { ...flags, ...hooks, onProgress, onPartial }),
        async (report) => {
          if (html !== true) terminal.show(json, report, () => matrixText(report, { verbose }));
          const page = (): Promise<string> => {
            const schemes = protocols.length > 0 ? protocols : report.results.map(({ protocol }) => protocol);
            return show(report, { format: 'html', schemes });
          };
          await writeEach([
            () => saveAll(report, out, terminal),
            () => junit !== undefined && writeAtomically(junit, matrixJunit(report)),
            () => markdown !== undefined && writeAtomically(markdown, matrixMarkdown(report)),
            async () => {
              if (html === true) await terminal.streams.out(await page());
              else if (html !== undefined) writeAtomically(html, await page());
            },
          ]);
          // An interruption may have cut short the search for caveats alone.
          const isCut = hooks.signal.aborted && expect !== 'inconclusive';
          terminal.exitCode = exitCodeFor(report, { expect }) || (isCut ? EXIT.undecided : EXIT.ok);
        },
      );
    },
  );
}
