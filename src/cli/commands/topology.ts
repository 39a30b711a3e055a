import type { Command } from 'commander';
import { readTopology, type TopologyInfo } from '../../commands/inspect.js';
import { drawNetwork } from '../../report/drawing.js';
import { counted, indented, wrapped } from '../../report/words.js';
import { example, fileOptions, jsonOption } from '../options.js';
import type { Terminal } from '../terminal.js';

function text(file: string, info: TopologyInfo): string {
  const { format, nodes, links, components, graphs, flows = [], otherFlows = [], malicious = [] } = info;
  const parts = [counted(nodes.length, 'node'), counted(links.length, 'link'), counted(components, 'connected part')];
  const listed = (noun: string, items: readonly string[]): string[] =>
    items.length > 0 ? ['', ...wrapped([`${counted(items.length, noun)}:`, ...items], '')] : [];
  return [
    `${file}: ${format}, ${parts.join(', ')}${graphs > 1 ? ` (one of ${graphs} graphs: choose with --index)` : ''}`,
    ...(links.length > 0 ? ['', ...indented(drawNetwork({ nodes, links, attackers: [] }))] : []),
    ...listed(
      'flow',
      flows.map((flow) => `${flow.source}:${flow.destination}`),
    ),
    ...listed(
      'other flow',
      otherFlows.map((flow) => `${flow.source}:${flow.destination} (${flow.kind})`),
    ),
    ...listed('marked attacker', malicious),
  ].join('\n');
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('read a topology, movement or traffic file, and say what it holds')
    .argument('<file>', 'its format is told from its content');
  example(jsonOption(fileOptions(command)), 'topology mesh.graphml', 'topology scenario.tcl --at 30 --json');

  command.action(
    async (file: string, { json, ...options }: { json?: boolean } & Parameters<typeof readTopology>[1]) => {
      const info = await readTopology(file, options);
      for (const warning of info.warnings) terminal.tell(`warning: ${warning}`);
      terminal.show(json, info, () => text(file, info));
    },
  );
}
