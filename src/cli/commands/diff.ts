import { type Command, Option } from 'commander';
import { type DiffOptions, diff } from '../../commands/diff.js';
import { saveCounterexample } from '../../counterexample/files.js';
import { diffMarkdown, diffText } from '../../report/diff-text.js';
import { counted } from '../../report/words.js';
import { UsageError } from '../../support/errors.js';
import { writeAtomically } from '../../support/files.js';
import { type DiffReport, isAcceptable } from '../../verdict/diff-report.js';
import { add, commaList, example, folder, jsonOption, number, repeated, setOption, workersOption } from '../options.js';
import { tryOutputs, writeEach } from '../outcome.js';
import { EXIT, type Terminal } from '../terminal.js';

interface Flags extends DiffOptions {
  readonly expect?: 'same';
  readonly out?: string;
  readonly html?: string;
  readonly markdown?: string;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

function saveAll({ opened, closed, changes }: DiffReport, out: string): string[] {
  return [
    ...opened.map(({ property, counterexample }) => saveCounterexample(counterexample, out, `opened.${property}`)),
    ...closed.map(({ property, counterexample }) => saveCounterexample(counterexample, out, `closed.${property}`)),
    ...changes.map(({ rule, run }) => saveCounterexample(run, out, `change.${rule ?? 'unnamed'}`)),
  ];
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('show what a change to a defence does, and whether it opens an attack')
    .argument('<old>', 'a built-in id, a .ts or .js file, or a file at a git revision, such as HEAD~1:defence.ts')
    .argument('[new]', 'the same; leave it out to compare two settings, with --set new.key=value')
    .option('--time <seconds>', 'how long to search (default: 30, or with --searches no limit)', number)
    .option('--searches <n>', 'end after this many searches, which gives the same report on any machine', number)
    .option(
      '--property <id>',
      'seek harm to these alone; a built-in id or a file; may be repeated',
      repeated(commaList),
    )
    .addOption(new Option('--expect <what>', 'with `same`, any change exits with 1').choices(['same']))
    .option('--memory <MB>', 'the memory that the searches may use (default: 4096)', number)
    .option('--seed <n>', 'fixes the sequence of searches (default: 1)', number)
    .option('--out <folder>', 'save each attack and change there as a JSON file', folder)
    .option('--html <file>', 'also write a page with both runs of each')
    .option('--markdown <file>', 'also write it as Markdown, for a pull request')
    .option('--verbose', 'print both runs of each attack and change');
  add(command, setOption, workersOption, jsonOption);
  example(command, 'diff HEAD~1:defence.ts defence.ts', 'diff risaodv --set new.signedReplies=true');

  command.action(
    async (old: string, now: string | undefined, { expect, out, html, markdown, json, verbose, ...options }: Flags) => {
      if (now === undefined && !Object.keys(options.set ?? {}).some((name) => /^(old|new)\./.test(name)))
        throw new UsageError('name the new version too, or give one version a setting with --set new.key=value.');
      tryOutputs({ files: [html, markdown], folder: out });
      const onProgress = ({ seconds, changes, opened }: DiffReport): void =>
        terminal.progress(
          () =>
            `${Math.round(seconds)} s: ${counted(changes.length, 'change')}, ${opened.length} opened. Ctrl-C reports`,
        );
      const report = await diff(old, now ?? old, { ...options, ...terminal.hooks(), onProgress });
      await writeEach([
        () => terminal.show(json, report, () => diffText(report, { verbose })),
        () => {
          for (const path of out === undefined ? [] : saveAll(report, out)) terminal.tell(`Saved ${path}`);
        },
        () => markdown !== undefined && writeAtomically(markdown, diffMarkdown(report)),
        async () =>
          html !== undefined && writeAtomically(html, await (await import('../../report/html.js')).diffHtml(report)),
      ]);
      const isFine = isAcceptable(report, expect === 'same');
      terminal.exitCode = isFine === undefined ? EXIT.undecided : isFine ? EXIT.ok : EXIT.violated;
    },
  );
}
