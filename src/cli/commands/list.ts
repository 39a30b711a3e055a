import type { Command } from 'commander';
import { type Entry, list } from '../../commands/list.js';
import { columns, indented } from '../../report/words.js';
import { example, jsonOption } from '../options.js';
import type { Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  example(jsonOption(command.description('list the built-in protocols, attackers and properties')), 'list');

  command.action(async ({ json }: { json?: boolean }) => {
    const listing = await list();
    const section = ([title, entries]: [string, readonly Entry[]]): string =>
      [title, ...indented(columns(entries.map(({ id, summary }) => [id, summary])))].join('\n');
    terminal.show(json, listing, () => Object.entries(listing).map(section).join('\n\n'));
  });
}
