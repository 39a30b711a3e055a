// The flags that several commands share. They only parse: the library checks the values.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Preload } from '../network/scenario.js';
import { SHAPES } from '../topology/shapes.js';

export function number(text: string): number {
  if (/^-?(\d+\.?\d*|\.\d+)$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

export const repeated =
  <V>(parse: (text: string) => V[]) =>
  (text: string, earlier: V[] = []): V[] => [...earlier, ...parse(text)];

/** A flag for one item of a list. The library's option has its name in the plural. */
class Repeated extends Option {
  constructor(flags: string, description: string) {
    super(flags, `${description}; may be repeated`);
  }

  override attributeName(): string {
    return `${super.attributeName()}s`;
  }
}

export const commaList = (text: string): string[] => text.split(',').map((item) => item.trim());

export function matching(pattern: RegExp, form: string, text: string): string[] {
  const match = pattern.exec(text.trim());
  if (!match) throw new InvalidArgumentError(`Write it as ${form}.`);
  return match.slice(1);
}

function setting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [key, value] = matching(/^([^=\s]+)\s*=\s*(.*)$/, 'key=value', text);
  return { ...earlier, [key!]: value! };
}

function route(text: string): Preload<string>[] {
  const [node, dest, next, hops, seq] = matching(
    /^([^:]+):([^:]+):([^:]+):(\d+):(\d+)$/,
    'NODE:DEST:NEXT:HOPS:SEQ',
    text,
  );
  return [{ node: node!, dest: dest!, next: next!, hops: Number(hops), seq: Number(seq) }];
}

export const flow = (text: string): string[][] => [matching(/^([^:]+):([^:]+)$/, 'SOURCE:DESTINATION', text)];
const numberRange = (text: string): number[] =>
  matching(/^(\d+)(?:\.\.(\d+))?$/, 'a number, or a range such as 1..4', text)
    .filter(Boolean)
    .map(Number);

/** To keep only the last value would give a verdict on less than was asked. */
const once =
  (advice: string) =>
  (text: string, earlier?: string): string => {
    if (earlier === undefined) return text;
    throw new InvalidArgumentError(`It is given twice. ${advice}`);
  };

const SEVERAL_ATTACKERS = '`holecheck matrix` takes several in turn, and a+b puts two kinds into one network.';

function attacker(text: string, earlier?: string): string {
  if (/^[\w+-]+(,[\w+-]+)+$/.test(text)) throw new InvalidArgumentError(`It takes one. ${SEVERAL_ATTACKERS}`);
  return once(SEVERAL_ATTACKERS)(text, earlier);
}

export function folder(text: string): string {
  if (!/\.(html|json|svg|tex|dot)$/i.test(text)) return text;
  throw new InvalidArgumentError(
    'It takes a folder. `holecheck show` then turns a saved attack into a page or a figure.',
  );
}

/** Adds groups of flags, such as those below. */
export function add(command: Command, ...groups: ((command: Command) => unknown)[]): Command {
  for (const group of groups) group(command);
  return command;
}

export function example(command: Command, ...lines: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  holecheck ${line}`).join('\n')}`,
  );
}

export const jsonOption = (command: Command): Command =>
  command.option('--json', 'print one JSON document and nothing else');

export const codeOption = (command: Command): Command =>
  command.option(
    '--no-code',
    'refuse a saved attack that names a model file, where otherwise that file is named and then run',
  );

export const setOption = (command: Command): Command =>
  command.option(
    '--set <key=value>',
    'a parameter of the protocol, or with attacker. before it, of the attacker; may be repeated',
    setting,
  );

function role(text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const [name, grid, count, nodes] = matching(
    /^([^=]+)=(?:(grid:)?(\d+)|at:(.+))$/,
    'NAME=COUNT, or NAME=at:NODE,NODE',
    text,
  );
  return { ...earlier, [name!]: nodes ? commaList(nodes) : grid ? { grid: Number(count) } : Number(count) };
}

export function roleOption(command: Command, others: string): Command {
  const help = `how many nodes play an honest role of the protocol, ${others}`;
  return command.addOption(new Repeated('--role <NAME=COUNT>', help).argParser(role));
}

export function fileOptions(command: Command): Command {
  return command
    .option(
      '--input-format <format>',
      "the file's format, such as edge-list or positions (default: told from its content)",
    )
    .option('--at <seconds>', "take a movement file's network at this time (default: 0)", number)
    .option('--range <metres>', 'the radio range for a movement file (default: 250)', number)
    .option('--index <k>', 'which graph of a file that has several, from 1', number);
}

export function attackerOptions(command: Command): Command {
  return command
    .option(
      '--attacker <id>',
      'an id or a file; none for honest nodes only; a+b for two kinds (default: classic)',
      attacker,
    )
    .option('--attackers <k>', 'how many attacker nodes (default: what the attacker needs)', number);
}

export function topologyOptions(command: Command): Command {
  command
    .option(
      '--topology <network>',
      'one network: a file, or links such as S-A,A-D,A-M',
      once('Check one network at a time.'),
    )
    .option('--source <node>', 'the source in that network (default: S, or else every node in turn)')
    .option('--destination <node>', 'the destination in it (default: D, or else every node)')
    .option('--malicious <nodes>', 'the attackers in it (default: M, or else every node)', repeated(commaList));
  return fileOptions(command);
}

export function driverOptions(command: Command): Command {
  return command
    .option(
      '--driver <command>',
      'a command that speaks the line protocol, or a C++ file for ns-3 (default: stock ns-3)',
    )
    .option('--driver-timeout <seconds>', 'how long it may take for one answer (default: 10)', number);
}

export function propertyOption(command: Command): Command {
  const help = 'an id or a file; may be repeated (default: the standard ones that apply)';
  return command.option('--property <id>', help, repeated(commaList));
}

export const questionOptions = (command: Command): Command => boundOptions(propertyOption(command));

/** The parameters, the roles and the traffic. */
export function flowOptions(command: Command): Command {
  return roleOption(setOption(command), 'or NAME=at:X,Y which nodes of the topology')
    .addOption(new Repeated('--flow <X:Y>', 'a flow, in place of S:D').argParser(repeated(flow)))
    .option('--packets <n>', 'packets of each flow in each round (default: 2)', number);
}

/** Those, and the bounds of the network model. */
export function boundOptions(command: Command): Command {
  return flowOptions(command)
    .option(
      '--tolerate <k>',
      'packets that a flow may lose under bounded-loss, which sends two more (default: 2)',
      number,
    )
    .option('--sends <when>', "when a flow's later packets may go: quiet, usual or any (default: usual)")
    .option('--rounds <n>', 'routes expire and the flows start again in each (default: 1)', number)
    .option('--losses <n>', 'how often a receiver may miss a frame (default: 0)', number)
    .option('--link-changes <n>', 'links that may appear or break (default: 0)', number)
    .option('--timers <kind>', 'patient timers wait until all queues are empty, eager ones do not (default: patient)')
    .option('--ticks <n>', 'how often the slowest periodic timer may fire (default: 2)', number)
    .option('--schedule <kind>', 'any, or attacker-first (default: any)')
    .addOption(
      new Repeated('--route <NODE:DEST:NEXT:HOPS:SEQ>', 'a route that a node holds from the start').argParser(
        repeated(route),
      ),
    )
    .option(
      '--initial-seq <a..b>',
      "a destination's first sequence number, or a range to try (default: 1)",
      numberRange,
    );
}

export function searchOptions(command: Command): Command {
  return command
    .option('--nodes <n>', 'every topology up to this many nodes (default: 6)', number)
    .option('--engine <engine>', 'lazy, or the plain sweep (default: lazy)')
    .option('--keep-going', 'visit every state, even after a violation')
    .option('--no-caveats', 'do not look for caveats, such as an attack under a slightly wider bound');
}

export function randomOptions(command: Command): Command {
  return command
    .option('--runs <n>', 'how many runs (default: 1000, or with --time as many as fit)', number)
    .option('--seed <n>', 'repeats a search (default: a new one, which is printed)', number)
    .option('--shape <shapes>', `${SHAPES.join(', ')}; may be repeated (default: a mix)`, repeated(commaList))
    .option('--no-shrink', 'report a failure as it was found');
}

export function limitOptions(command: Command): Command {
  return command
    .option('--time <seconds>', 'give up after this long, and say what was covered', number)
    .option('--memory <MB>', 'the memory that the search may use (default: 4096)', number);
}

export const workersOption = (command: Command): Command =>
  command.option('--workers <n>', 'threads for a long job (default: one for each core)', number);

export function outcomeOptions(command: Command): Command {
  const verdicts = ['holds', 'violated', 'vacuous', 'inconclusive', 'not-applicable'];
  command.addOption(new Option('--expect <verdict>', 'exit with 0 only on this overall verdict').choices(verdicts));
  command.option(
    '--verbose',
    'also print every field of a frame, parameter and assumption, and each transition that never ran',
  );
  return jsonOption(command.option('--out <folder>', 'save each counterexample there as a JSON file', folder));
}
