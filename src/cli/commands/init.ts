import type { Command } from 'commander';
import { init } from '../../commands/init.js';
import { example, jsonOption } from '../options.js';
import type { Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  command.description('write a working defence to start from').argument('<file>', 'a new .ts or .js file');
  example(jsonOption(command), 'init my-defence.ts');

  command.action((file: string, { json }: { json?: boolean }) => {
    init(file);
    terminal.show(json, { file }, () => `Wrote ${file}. Now try: holecheck check ${file}`);
  });
}
