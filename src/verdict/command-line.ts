// The command that asks a question again, ready to be pasted into a shell.
import type { Counterexample, Trace } from '../counterexample/format.js';
import type { Job } from '../job/job.js';
import type { Placing } from '../job/placements.js';
import { same } from '../model/tables.js';
import { DEFAULT_BOUNDS, DEFAULT_TICKS, DEFAULT_TOLERATED } from '../network/scenario.js';
import type { Result } from './result.js';

export const quoted = (word: string): string =>
  /^[\w.,:=+/@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function boundFlags({ flows, routes = [], initialSeq, ticks, tolerate, ...bounds }: Result['bounds']): string[] {
  const usual = tolerate === undefined ? DEFAULT_BOUNDS : { ...DEFAULT_BOUNDS, packets: tolerate + 2, sends: 'quiet' };
  const plain = (['packets', 'sends', 'rounds', 'losses', 'linkChanges', 'timers', 'schedule'] as const)
    .filter((name) => bounds[name] !== usual[name])
    .flatMap((name) => [name === 'linkChanges' ? '--link-changes' : `--${name}`, String(bounds[name])]);
  return [
    ...(tolerate === undefined || tolerate === DEFAULT_TOLERATED ? [] : ['--tolerate', String(tolerate)]),
    ...plain,
    ...(same(flows, [['S', 'D']]) ? [] : flows.flatMap((flow) => ['--flow', flow.join(':')])),
    ...routes.flatMap(({ node, dest, next, hops, seq }) => ['--route', [node, dest, next, hops, seq].join(':')]),
    ...(same(initialSeq, [1, 1]) ? [] : ['--initial-seq', [...new Set(initialSeq)].join('..')]),
    ...(ticks === undefined || ticks === DEFAULT_TICKS ? [] : ['--ticks', String(ticks)]),
  ];
}

/** How the command names each model and the network. */
interface Names {
  readonly protocol: string;
  readonly attacker: string;
  readonly property: string;
  readonly network: readonly string[];
  /** The nodes of that network that play honest roles. */
  readonly holders: Trace['roles'];
}

function roleFlags(counts: Result['bounds']['roles'] = {}, holders: Trace['roles'] = []): string[] {
  return Object.entries(counts).flatMap(([role, count]) => {
    const nodes = holders.flatMap((holder) => (holder.role === role ? holder.node : []));
    return ['--role', `${role}=${count > 0 && nodes.length === count ? `at:${nodes}` : count}`];
  });
}

/** From a result alone, so a model from a file goes by its id, unless `names` knows better. */
export function commandOf(result: Result, names: Partial<Names> = {}): string {
  const { bounds, parameters, changed = Object.keys(parameters), fuzz, proof, sizes } = result;
  const upTo = bounds.nodes === undefined ? [] : ['--nodes', String(bounds.nodes)];
  const size = bounds.topology === undefined ? upTo : ['--topology', bounds.topology];
  const { protocol, attacker, property, network } = { ...result, network: size, ...names };
  const words = [
    ...['holecheck', fuzz ? 'fuzz' : proof ? 'prove' : 'check', protocol, '--attacker', attacker],
    ...(bounds.attackers > 1 && !attacker.includes('+') ? ['--attackers', String(bounds.attackers)] : []),
    ...['--property', property, ...network, ...roleFlags(bounds.roles, names.holders), ...boundFlags(bounds)],
    ...changed.flatMap((name) => ['--set', `${name}=${parameters[name]}`]),
    ...(fuzz ? ['--seed', String(fuzz.seed), '--runs', String(Math.max(fuzz.runs, 1))] : []),
    ...(sizes ? ['--each'] : []),
  ];
  return words.map(quoted).join(' ');
}

const inline = (links: readonly (readonly string[])[]): string => links.map((link) => link.join('-')).join(',');

function givenFlags({ topology: { nodes, links }, roles, flags }: Placing): string[] {
  const holders = (title: string): string[] => roles.flatMap((role) => (role.title === title ? (role.node ?? []) : []));
  const role = (flag: string, title: string, usual: RegExp): string[] =>
    holders(title).every((node) => usual.test(node)) ? [] : [flag, holders(title).join()];
  return [
    ...(flags ?? ['--topology', `${inline(links.map((link) => link.map((end) => nodes[end]!)))},`]),
    ...role('--source', 'source', /^S$/),
    ...role('--destination', 'destination', /^D$/),
    ...role('--malicious', 'attacker', /^M$/),
  ];
}

/** For one result of a job, or for that result on the network of an attack. */
export function checkCommand({ scenario, properties, given }: Job, result: Result, attack?: Counterexample): string {
  const { protocol, attackers } = scenario;
  const kinds = [...new Set(attackers)];
  const malicious = attack?.attackers.map(({ node }) => node) ?? [];
  const network = attack
    ? [
        '--topology',
        inline(attack.links),
        ...(malicious.every((node) => /^M\d*$/.test(node)) ? [] : ['--malicious', malicious.join()]),
      ]
    : given?.placing && givenFlags(given.placing);
  return commandOf(attack ? { ...result, bounds: { ...result.bounds, flows: attack.flows } } : result, {
    protocol: protocol.file ?? protocol.definition.id,
    attacker: kinds.map(({ file, definition }) => file ?? definition.id).join('+') || 'none',
    property: properties.find(({ id }) => id === result.property)?.file ?? result.property,
    ...(network && { network }),
    holders: attack
      ? attack.roles
      : given?.placing?.roles.flatMap(({ title, node }) => (node ? { role: title, node } : [])),
  });
}

export function proveCommand(job: Job, result: Result, rung: number | undefined): string {
  return checkCommand(job, result) + (rung === undefined ? '' : ` --caps ${rung}`);
}
