import type { Command } from 'commander';
import { countTopologies, type TopologiesOptions, topologies } from '../../commands/topologies.js';
import { columns, digits } from '../../report/words.js';
import { example, jsonOption, number } from '../options.js';
import type { Terminal } from '../terminal.js';

const CHUNK = 1 << 16;

/** There can be millions, so they are written as they come. */
async function listAll(options: TopologiesOptions, isJson: boolean | undefined, { streams }: Terminal): Promise<void> {
  let text = isJson ? `{"sizes":${JSON.stringify(countTopologies(options))},"topologies":[\n` : '';
  let separator = '';
  for (const topology of topologies(options)) {
    text += separator + (isJson ? JSON.stringify(topology) : topology.links.map((link) => link.join('-')).join(','));
    separator = isJson ? ',\n' : '\n';
    if (text.length < CHUNK) continue;
    await streams.out(text);
    if (streams.isClosed) return;
    text = '';
  }
  await streams.out(`${text}\n${isJson ? ']}\n' : ''}`);
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('list or count the topologies that a check covers')
    .option('--nodes <n>', 'up to this many nodes (default: 6)', number)
    .option('--attackers <k>', 'how many attackers of one kind (default: 1)', number)
    .option('--count', 'only count them');
  example(jsonOption(command), 'topologies --nodes 8 --count');

  command.action(async ({ json, count, ...options }: TopologiesOptions & { json?: boolean; count?: boolean }) => {
    if (!count) return listAll(options, json, terminal);
    const sizes = countTopologies(options);
    const rows = sizes.map(({ nodes, topologies }) => [digits(nodes), digits(topologies)]);
    terminal.show(json, { sizes }, () => columns([['nodes', 'topologies'], ...rows], [0, 1]).join('\n'));
  });
}
