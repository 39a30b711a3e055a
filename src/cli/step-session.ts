// The commands of `holecheck step`, one a line.
import { type StepOptions, step } from '../commands/step.js';
import { writeCounterexample } from '../counterexample/files.js';
import { valueText } from '../counterexample/value-text.js';
import { effectTexts } from '../report/effect-text.js';
import { frameText, stepText } from '../report/step-text.js';
import { traceLines } from '../report/trace-text.js';
import { counted } from '../report/words.js';
import type { Stepper } from '../step/stepper.js';
import { UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';

export const HELP = [
  'NUMBER        take that step',
  'back [N]      take back the last step, or the last N',
  "show NODE     a node's charts, context, queue and timers",
  'forge [NODE] TYPE [to=NODE] [as=NODE] [FIELD=VALUE ...]',
  '              send a frame as the attacker general, as in: forge rrep to=S seq=100',
  'search        find the shortest way on to a violation, and take it',
  'trace         the network and the run so far',
  'save FILE     save the run, for replay, show and step --from',
  'help, quit',
];

const COMMANDS = ['back', 'show', 'forge', 'search', 'trace', 'save', 'help', 'quit'];

class StepSession {
  constructor(private readonly stepper: Stepper) {}

  /** The run so far, and what can follow. */
  overview(): string[] {
    return [...traceLines(this.stepper.run), ...this.#prospects()];
  }

  /** The lines that answer a command. `signal` stops a search. */
  async answer(line: string, signal?: AbortSignal): Promise<string[]> {
    const { stepper } = this;
    const [, word = '', rest = ''] = /^(\S*)\s*(.*)$/.exec(line)!;
    const { length } = stepper.steps;
    if (/^\d+$/.test(word)) {
      stepper.take(Number(word) - 1);
      return this.#since(length);
    }
    switch (word.toLowerCase()) {
      case 'back':
        if (!/^\d*$/.test(rest)) throw new UsageError('back takes a number of steps.');
        stepper.back(Number(rest || 1));
        return [
          stepper.steps.length > 0 ? `Back after step ${stepper.steps.length}.` : 'Back at the start.',
          ...this.#prospects(),
        ];
      case 'show':
        return this.#show(rest);
      case 'forge':
        this.#forge(rest);
        return this.#since(length);
      case 'search':
        return this.#search(length, signal);
      case 'trace':
        return this.overview();
      case 'save':
        return this.#save(rest.replace(/^(["'])(.*)\1$/, '$2'));
      case 'help':
        return HELP;
      default:
        throw new UsageError(unknownName('command', word, COMMANDS));
    }
  }

  #since(length: number): string[] {
    const { run } = this.stepper;
    const effects = effectTexts(run, true).slice(1);
    const told = run.steps.map((step, i) => [
      `Step ${i + 1}: ${stepText(step)}`,
      ...effects[i]!.map((text) => `  => ${text}`),
    ]);
    return [...told.slice(length).flat(), ...this.#prospects()];
  }

  #prospects(): string[] {
    const { enabled, forgers, violations } = this.stepper;
    const choices = enabled.map((step, i) => {
      const waits = (step.waits ?? []).map(({ time }) => `after ${counted(time, 'time unit')}`);
      const chosen = (step.choices ?? []).map(({ node, chose }) => `${node} chooses ${valueText(chose)}`);
      return `  ${i + 1}) ${[stepText(step), ...waits, ...chosen].join('; ')}`;
    });
    return [
      ...violations.map(({ property, reason }) => `${property} is violated: ${reason}`),
      '',
      choices.length > 0 ? 'Enabled steps:' : 'No step is enabled: the run has ended.',
      ...choices,
      ...forgers.map((node) => `  ${node} can forge a frame: see help`),
    ];
  }

  #show(node: string): string[] {
    if (node === '') throw new UsageError(`show takes one of the nodes: ${this.stepper.nodes.join(', ')}.`);
    const { charts, context, queue, timers } = this.stepper.show(node);
    const section = (title: string, lines: readonly string[]): string[] => [
      `  ${title}:${lines.length > 0 ? '' : ' none'}`,
      ...lines.map((line) => `    ${line}`),
    ];
    return [
      node,
      ...section(
        'charts',
        charts.map(
          ({ chart, key, state }) =>
            `${chart}${key ? `(${key})` : ''}: ${valueText(state).replace(/^\{\}$/, 'running')}`,
        ),
      ),
      ...section(
        'context',
        Object.entries(context).map(([name, value]) => `${name} = ${valueText(value)}`),
      ),
      ...section(
        'queue',
        queue.map(({ to = 'all', frame }) => `to ${to}: ${frameText(frame)}`),
      ),
      ...section(
        'timers',
        timers.map(({ name, remaining }) => `${name} in ${remaining}`),
      ),
    ];
  }

  #forge(text: string): void {
    const words: string[] = text.match(/[^\s=]+=(?:\[[^\]]*\]|\{[^}]*\}|"[^"]*"|\S*)|\S+/g) ?? [];
    const [type, node, extra] = words.filter((word) => !word.includes('=')).reverse();
    if (type === undefined || extra !== undefined) throw new UsageError('write it as: forge rrep to=S seq=100');
    const values = words.flatMap((word) => {
      const [, name, value] = /^([^=]+)="?(.*?)"?$/.exec(word) ?? [];
      return name ? [[name, value]] : [];
    });
    this.stepper.forge(type, Object.fromEntries(values), node);
  }

  async #search(length: number, signal?: AbortSignal): Promise<string[]> {
    const { outcome, states, reason } = await this.stepper.search({ signal });
    if (outcome === 'violated') return ['Found a violation, and took the way to it.', ...this.#since(length)];
    if (outcome === 'inconclusive') return [`The search is inconclusive after ${counted(states, 'state')}: ${reason}.`];
    return [
      `No further violation can be reached from here (${counted(states, 'state')}). Runs that never end are left to check.`,
    ];
  }

  #save(file: string): string[] {
    if (file === '') throw new UsageError('save takes the name of a file, such as run.json.');
    const saved = this.stepper.toCounterexample();
    writeCounterexample(saved, file);
    const what = saved.isPlainRun ? 'a run that violates nothing' : `a counterexample to ${saved.property.id}`;
    return [`Saved ${file}: ${what}, of ${counted(saved.steps.length, 'step')}.`];
  }
}

let session: StepSession;

/** Begins a session, or with a `line` goes on with it. It lives on the thread that has the models. */
export async function converse(
  protocol: string | undefined,
  line: string | undefined,
  options: StepOptions,
): Promise<string[]> {
  if (line !== undefined) return session.answer(line, options.signal);
  session = new StepSession(await step(protocol, options));
  return session.overview();
}
