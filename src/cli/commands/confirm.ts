import type { Command } from 'commander';
import { type Confirmed, type ConfirmOptions, confirm } from '../../commands/confirm.js';
import { mismatchLines } from '../../report/conformance-text.js';
import { indented } from '../../report/words.js';
import { UsageError } from '../../support/errors.js';
import { attacksIn, tryEach } from '../attacks.js';
import { codeOption, driverOptions, example, jsonOption, limitOptions, setOption } from '../options.js';
import { tryOutputs } from '../outcome.js';
import { EXIT, type Terminal } from '../terminal.js';

function text({ file, outcome, detail, step, difference }: Confirmed & { file: string }): string {
  return [`${file}: ${outcome}: ${detail}.`, ...indented(difference ? mismatchLines(step!, difference) : [])].join(
    '\n',
  );
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('replay saved attacks on real code, and judge them on what it does')
    .argument('<files...>', 'counterexamples, saved --json reports, or folders of them')
    .option('--pcap <file>', 'write the frames of the real run there, for Wireshark');
  example(
    jsonOption(limitOptions(setOption(driverOptions(codeOption(command))))),
    'confirm attacks/loop.json --pcap loop.pcap',
  );

  command.action(async (paths: string[], { json, ...flags }: ConfirmOptions & { json?: boolean }) => {
    const attacks = await attacksIn(paths);
    if (flags.pcap !== undefined && attacks.length > 1)
      throw new UsageError(`--pcap holds one run, and there are ${attacks.length} counterexamples. Name one.`);
    tryOutputs({ files: [flags.pcap], inputs: [attacks[0]!.file] });
    const options = { ...flags, ...terminal.hooks() };
    await tryEach(
      attacks,
      (stored) => confirm(stored, options),
      (results) => {
        terminal.show(json, { version: 1, results }, () => results.map(text).join('\n'));
        const any = (outcome: Confirmed['outcome']): boolean => results.some((each) => each.outcome === outcome);
        terminal.exitCode = any('differs') ? EXIT.violated : any('not-applicable') ? EXIT.undecided : EXIT.ok;
      },
    );
  });
}
