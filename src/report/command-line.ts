// The command that asks a question again, ready to be pasted into a shell.
import type { Counterexample } from '../counterexample/format.js';
import { same } from '../model/tables.js';
import { DEFAULT_BOUNDS, DEFAULT_TICKS } from '../network/scenario.js';
import type { Job } from '../verify/job.js';
import type { Result } from '../verify/result.js';

export const quoted = (word: string): string =>
  /^[\w.,:=+/@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function boundFlags({ flows, routes = [], initialSeq, ticks, ...bounds }: Result['bounds']): string[] {
  const plain = (['packets', 'rounds', 'losses', 'linkChanges', 'timers', 'schedule'] as const)
    .filter((name) => bounds[name] !== DEFAULT_BOUNDS[name])
    .flatMap((name) => [name === 'linkChanges' ? '--link-changes' : `--${name}`, String(bounds[name])]);
  return [
    ...plain,
    ...(same(flows, [['S', 'D']]) ? [] : flows.flatMap((flow) => ['--flow', flow.join(':')])),
    ...routes.flatMap(({ node, dest, next, hops, seq }) => ['--route', [node, dest, next, hops, seq].join(':')]),
    ...(same(initialSeq, [1, 1]) ? [] : ['--initial-seq', [...new Set(initialSeq)].join('..')]),
    ...(ticks === undefined || ticks === DEFAULT_TICKS ? [] : ['--ticks', String(ticks)]),
  ];
}

/** For one result of a job, or for that result on the network of an attack. */
export function checkCommand({ scenario, properties }: Job, result: Result, attack?: Counterexample): string {
  const { protocol, attackers } = scenario;
  const kinds = [...new Set(attackers)];
  const { nodes, topology } = result.bounds;
  const links = attack?.links.map((link) => link.join('-')).join(',');
  const network = links ? ['--topology', links] : nodes ? ['--nodes', String(nodes)] : ['--topology', String(topology)];
  const words = [
    ...['holecheck', 'check', protocol.file ?? protocol.definition.id],
    ...['--attacker', kinds.map(({ file, definition }) => file ?? definition.id).join('+') || 'none'],
    ...(kinds.length === 1 && attackers.length > (kinds[0]!.definition.nodes ?? 1)
      ? ['--attackers', String(attackers.length)]
      : []),
    ...['--property', properties.find(({ id }) => id === result.property)?.file ?? result.property],
    ...network,
    ...(attack?.attackers.some(({ node }) => !/^M\d*$/.test(node))
      ? ['--malicious', attack.attackers.map(({ node }) => node).join()]
      : []),
    ...boundFlags(attack ? { ...result.bounds, flows: attack.flows } : result.bounds),
    ...(result.changed ?? []).flatMap((name) => ['--set', `${name}=${result.parameters[name]}`]),
  ];
  return words.map(quoted).join(' ');
}
