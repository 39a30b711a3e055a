import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { namedIn } from '../../commands/replay.js';
import type { StepOptions } from '../../commands/step.js';
import { isolated } from '../../parallel/isolated.js';
import { HolecheckError, UnrulyModel } from '../../support/errors.js';
import { attacksIn } from '../attacks.js';
import {
  add,
  attackerOptions,
  codeOption,
  example,
  limitOptions,
  questionOptions,
  topologyOptions,
} from '../options.js';
import { converse, HELP } from '../step-session.js';
import { EXIT, type Terminal } from '../terminal.js';

type Flags = Omit<StepOptions, 'from'> & { readonly from?: string };

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('steer one run by hand, to debug a model')
    .argument('[protocol]', 'a built-in id, or a .ts or .js file (default with --from: the saved one)')
    .option('--from <file>', 'begin at the end of a saved counterexample or run');
  add(command, attackerOptions, questionOptions, topologyOptions, limitOptions, codeOption);
  command.addHelpText('after', `\nIt reads one command a line:\n${HELP.map((line) => `  ${line}`).join('\n')}`);
  example(command, 'step my-defence.ts --topology S-A,A-D,A-M', 'step --from attacks/loop.json');

  command.action(async (protocol: string | undefined, { from, ...flags }: Flags) => {
    const onWarning = (warning: string): void => terminal.tell(`warning: ${warning}`);
    const attacks = from === undefined ? [] : await attacksIn([from]);
    if (attacks.length > 1) onWarning(`${from} has ${attacks.length} attacks, and this is the first`);
    const options = { ...flags, from: attacks[0]?.stored, onWarning };
    const models = [protocol, flags.attacker, flags.property, options.from && namedIn(options.from, { protocol })];
    const ask = (line?: string, signal?: AbortSignal): Promise<string[]> =>
      isolated('converse', converse, [protocol, line, { ...options, signal }], models);
    const overview = await ask();
    const { input = process.stdin } = terminal.streams;
    const isTyped = (input as NodeJS.ReadStream).isTTY === true;
    const lines = createInterface({ input, output: isTyped ? process.stderr : undefined });
    let search: AbortController | undefined;
    // At a terminal, Ctrl-C ends a search and keeps the run.
    lines.on('SIGINT', () => (search ? search.abort() : lines.close()));
    const say = (answer: readonly string[]): void => terminal.show(false, answer, () => answer.join('\n'));

    try {
      say(overview);
      if (isTyped) lines.prompt();
      for await (const text of lines) {
        const line = text.trim();
        if (/^(quit|exit|q)$/i.test(line)) break;
        search = new AbortController();
        try {
          if (line !== '' && !line.startsWith('#'))
            say([...(isTyped ? [] : ['', `> ${line}`]), ...(await ask(line, search.signal))]);
        } catch (error) {
          if (!(error instanceof HolecheckError) || error instanceof UnrulyModel) throw error;
          terminal.tell(`holecheck: ${error.message}`);
          // A script must learn that one of its commands failed. A person has just seen it.
          if (!isTyped) terminal.exitCode = EXIT.badInput;
        }
        search = undefined;
        if (isTyped) lines.prompt();
      }
    } finally {
      lines.close();
    }
  });
}
