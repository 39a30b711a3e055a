import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { SHOW_FORMATS, type ShowFormat, type ShowOptions, show } from '../../commands/show.js';
import { counterexampleFiles } from '../../counterexample/files.js';
import { UsageError } from '../../support/errors.js';
import { isSameFile, writeAtomically } from '../../support/files.js';
import { example, number } from '../options.js';
import type { Terminal } from '../terminal.js';

const EXTENSIONS: Readonly<Record<string, ShowFormat>> = {
  '': 'text',
  '.txt': 'text',
  '.html': 'html',
  '.htm': 'html',
  '.svg': 'svg',
  '.dot': 'dot',
  '.gv': 'dot',
  '.mmd': 'mermaid',
  '.tex': 'latex',
  '.csv': 'csv',
  '.md': 'markdown',
};

/** A folder, such as that of `check --out`, stands for its file if it has just one. */
function fileAt(path: string): string {
  const [first, ...others] = counterexampleFiles(path);
  if (first === undefined) throw new UsageError(`there is no counterexample in ${path}.`);
  if (others.length === 0) return first;
  throw new UsageError([`${path} holds several files. Name one of them:`, first, ...others.slice(0, 19)].join('\n  '));
}

function formatOf(out = ''): ShowFormat {
  const format = EXTENSIONS[extname(out).toLowerCase()];
  if (format) return format;
  const known = Object.keys(EXTENSIONS).filter(Boolean).join(', ');
  throw new UsageError(`${out} ends in none of ${known}. Change its name, or give --format.`);
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('draw a saved counterexample or report: as text, a page to step through, or a figure')
    .argument('<file>', 'a counterexample, a saved --json report, audit or simulation, or a folder that holds one')
    .addOption(
      new Option('--format <format>', 'default: by the extension of --out, or else text').choices(SHOW_FORMATS),
    )
    .option('--out <file>', 'write it there instead of to standard output')
    .option('--protocol <id>', 'of a report, only the results of this protocol')
    .option('--attacker <id>', 'the same for an attacker')
    .option('--property <id>', 'the same for a property')
    .option('--only <picture>', 'in svg, mermaid or latex: network, or chart')
    .option('--step <n>', 'draw the network as it is after this step (default: the last)', number)
    .option('--metric <name>', 'of a simulation: the figure to plot or to show, or roc')
    .option('--verbose', 'in text: every field of each frame, and every value')
    .option('--fragment', 'latex without a preamble, for \\input');
  example(
    command,
    'show attacks/risaodv.low-seq.no-capture.json --out attack.html',
    'show report.json --format latex --fragment',
  );

  command.action(async (path: string, { out, ...flags }: ShowOptions & { out?: string }) => {
    const file = fileAt(path);
    if (out !== undefined && isSameFile(file, out)) throw new UsageError(`--out would replace ${file} itself.`);
    const format = flags.format ?? formatOf(out);
    const text = await show(file, { ...flags, format, onWarning: (warning) => terminal.tell(`warning: ${warning}`) });
    if (out !== undefined) {
      writeAtomically(out, text);
      terminal.tell(`Wrote ${out}`);
    } else if (format === 'text') terminal.show(false, text, () => text.trimEnd());
    else await terminal.streams.out(text);
  });
}
