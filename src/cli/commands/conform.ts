import type { Command } from 'commander';
import { type ConformOptions, conform, showsAgreement } from '../../commands/conform.js';
import { saveCounterexample } from '../../counterexample/files.js';
import { conformanceText } from '../../report/conformance-text.js';
import { counted } from '../../report/words.js';
import * as flags from '../options.js';
import { tryOutputs } from '../outcome.js';
import { EXIT, type Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('give random runs to a model and to real code, and shrink the first difference')
    .argument('<protocol>', 'a built-in id, or a .ts or .js file')
    .option('--nodes <n>', 'networks have up to this many nodes (default: 6)', flags.number)
    .option('--out <folder>', 'save the run that differs there, for show and step', flags.folder);
  flags.add(
    command,
    flags.randomOptions,
    flags.driverOptions,
    flags.attackerOptions,
    flags.boundOptions,
    flags.topologyOptions,
    flags.limitOptions,
    flags.jsonOption,
  );
  flags.example(
    command,
    'conform aodv --set implementation=ns-3 --attacker general --link-changes 2',
    'conform my-defence.ts --set implementation=ns-3 --driver my-defence.cc',
  );

  command.action(
    async (protocol: string, { json, out, ...options }: ConformOptions & { json?: boolean; out?: string }) => {
      tryOutputs({ folder: out });
      const conformance = await conform(protocol, {
        ...options,
        ...terminal.hooks(),
        onProgress: (runs) => terminal.progress(() => `${counted(runs, 'run')} agreed`),
      });
      const { difference, implementation } = conformance;
      terminal.show(json, conformance, () => conformanceText(conformance));
      if (difference && out !== undefined)
        terminal.tell(`Saved ${saveCounterexample(difference.trace, out, `${conformance.protocol}.difference`)}`);
      if (difference && implementation === 'ns-3' && options.set?.implementation === undefined)
        terminal.tell(
          "The model's default readings are not those of ns-3. To take them, add --set implementation=ns-3.",
        );
      terminal.exitCode = difference ? EXIT.violated : showsAgreement(conformance) ? EXIT.ok : EXIT.undecided;
    },
  );
}
