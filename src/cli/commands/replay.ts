import type { Command } from 'commander';
import { type ReplayOptions, replay } from '../../commands/replay.js';
import { counterexampleText } from '../../report/trace-text.js';
import { attacksIn, tryEach } from '../attacks.js';
import { codeOption, example, jsonOption, limitOptions, setOption } from '../options.js';
import { EXIT, type Terminal } from '../terminal.js';

const HEADLINES = { works: 'still works', fixed: 'fixed', inconclusive: 'inconclusive' };

export default function define(command: Command, terminal: Terminal): void {
  command
    .description(
      'run saved counterexamples again, and say whether each attack still works; this runs any model file that they name',
    )
    .argument('<files...>', 'counterexamples, saved --json reports, or folders of them')
    .option('--protocol <protocol>', 'try them on this protocol instead')
    .option('--verbose', 'show every field of each frame, and every value');
  example(jsonOption(limitOptions(setOption(codeOption(command)))), 'replay attacks/ --protocol my-defence.ts');

  command.action(
    async (paths: string[], { json, verbose, ...flags }: ReplayOptions & { json?: boolean; verbose?: boolean }) => {
      const options = { ...flags, ...terminal.hooks() };
      await tryEach(
        await attacksIn(paths),
        (stored) => replay(stored, options),
        (replays) => {
          const text = ({ file, outcome, detail, counterexample }: (typeof replays)[number]): string =>
            `${replays.length === 1 && counterexample ? `${counterexampleText(counterexample, { verbose })}\n\n` : ''}${file}: ${HEADLINES[outcome]}: ${detail}.`;
          terminal.show(json, { version: 1, replays }, () => replays.map(text).join('\n'));
          const open = replays.map(({ outcome }) => outcome).filter((outcome) => outcome !== 'fixed');
          terminal.exitCode = open.includes('works') ? EXIT.violated : open.length > 0 ? EXIT.undecided : EXIT.ok;
        },
      );
    },
  );
}
