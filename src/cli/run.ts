import { Command, CommanderError } from 'commander';
import { offerLibrary } from '../load/library.js';
import { HolecheckError, Stopped } from '../support/errors.js';
import { ownVersion } from '../support/package.js';
import { EXIT, type Streams, Terminal } from './terminal.js';

offerLibrary(() => import('../index.js'));

/** Each file of `commands` has one of these as its default export. It describes the command and gives it its action. */
export type Definer = (command: Command, terminal: Terminal) => void;

export const COMMANDS: Readonly<Record<string, () => Promise<{ default: Definer }>>> = {
  audit: () => import('./commands/audit.js'),
  check: () => import('./commands/check.js'),
  prove: () => import('./commands/prove.js'),
  diff: () => import('./commands/diff.js'),
  fuzz: () => import('./commands/fuzz.js'),
  replay: () => import('./commands/replay.js'),
  step: () => import('./commands/step.js'),
  confirm: () => import('./commands/confirm.js'),
  conform: () => import('./commands/conform.js'),
  matrix: () => import('./commands/matrix.js'),
  show: () => import('./commands/show.js'),
  simulate: () => import('./commands/simulate.js'),
  merge: () => import('./commands/merge.js'),
  topology: () => import('./commands/topology.js'),
  topologies: () => import('./commands/topologies.js'),
  list: () => import('./commands/list.js'),
  explain: () => import('./commands/explain.js'),
  init: () => import('./commands/init.js'),
};

/** Runs a command line, and returns its exit code. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  const program = new Command('holecheck')
    .description('A model checker and property tester for black-hole defences in AODV ad hoc networks')
    .addHelpText('after', '\nExample:\n  holecheck init my-defence.ts && holecheck audit my-defence.ts')
    .configureOutput({ writeOut: (text) => void streams.out(text), writeErr: (text) => streams.err(text) })
    .exitOverride();
  // A command that is named loads alone, which keeps start-up short.
  const names = Object.hasOwn(COMMANDS, args[0] ?? '') ? [args[0]!] : Object.keys(COMMANDS);
  if (names.length > 1) program.version(ownVersion());
  try {
    for (const name of names) (await COMMANDS[name]!()).default(program.command(name), terminal);
    await program.parseAsync(args, { from: 'user' });
    return terminal.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
    if (error instanceof Stopped) {
      terminal.tell(`holecheck: there is no verdict: ${error.message}.`);
      return EXIT.undecided;
    }
    const internal = `this is a fault in holecheck itself. Please report it.\n${error instanceof Error ? error.stack : error}`;
    terminal.tell(`holecheck: ${error instanceof HolecheckError ? error.message : internal}`);
    return EXIT.badInput;
  }
}
