// Notices a blacklist by what it does: a guard turns a node's frames away because the context names that node, and no rule
// would ever take the name out again. A filter for duplicates, a rate limit or a quarantine has such a rule.
import { type Context, has, type NamedRule, type NodeEvent, viewsOf } from '../model/definition.js';
import { invent } from '../model/forgery.js';
import { ModelError } from '../model/model-error.js';
import { ID_COUNT, ID_PATTERN, type NodeId, nodeId, nodeIndex } from '../model/node-id.js';
import { nodesOf } from '../model/tables.js';
import { remembered } from '../support/maps.js';
import { fastDriver } from './driver.js';
import { Macrostep } from './macrostep.js';
import { isOwnRule, ownVariables } from './own-rules.js';
import { type Local, noEffects, type Program } from './reaction.js';
import { ownActions } from './rehearsal/trials.js';
import { sealed } from './sealing.js';
import { canonical, textOf } from './values.js';

const STRANGER = ID_COUNT / 2 - 1;
const FAR_AWAY = nodeId(STRANGER - 1);
const ALWAYS: NamedRule = { rule: () => true };
/** A rule about numbers, such as that each must pass the sender's last, lets one of these through. */
const NUMBERS = [1, 9, 1000];

const namesIn = (value: unknown): NodeId[] => [...new Set(textOf(value ?? null).match(ID_PATTERN) as NodeId[] | null)];

/** What a trial of a user's rule gives, if it does not throw. */
function tried<R>(trial: () => R): R | undefined {
  try {
    return sealed(trial);
  } catch {
    return undefined;
  }
}

class Gates {
  readonly #variables: readonly string[];
  /** `listens`, and each override of a base's guard, on its own. */
  readonly #gates: readonly NamedRule[];
  readonly #isBarred = new Map<string, boolean>();
  readonly #samples = new Map<string, NodeEvent[]>();

  constructor(private readonly program: Program) {
    const { definition } = program.protocol;
    const chain = (named?: NamedRule): NamedRule[] => (named ? [named, ...chain(named.inherited)] : []);
    this.#variables = ownVariables(definition);
    this.#gates = Object.entries(definition.guards)
      .filter(([name]) => name === 'listens' || definition.undefended?.guards[name])
      .flatMap(([, named]) => chain(named).filter((rule) => isOwnRule(definition, rule)))
      .map(({ rule }) => ({ rule, inherited: ALWAYS }));
  }

  barsAnother(local: Local, shown: object): boolean {
    if (this.#gates.length === 0) return false;
    const own = Object.fromEntries(this.#variables.map((name) => [name, local.context[name]]));
    const text = `${local.self} ${JSON.stringify(own)}`;
    const isBarred = (node: NodeId): boolean =>
      sealed(() => this.#turnsAway(local, node) && !this.#canForget(local, node));
    return namesIn(own)
      .filter((node) => node !== local.self && !(node in shown))
      .some((node) => remembered(this.#isBarred, text + node, () => isBarred(node)));
  }

  #at(local: Local, context: Context = local.context): Macrostep {
    return new Macrostep(this.program, { ...local, context }, noEffects(), { driver: fastDriver, choose: () => 0 });
  }

  /** Frames of one type from `node`, in which it names itself but for the two ends: a table of destinations bars nobody. */
  #events({ self }: Local, node: NodeId, type: string): NodeEvent[] {
    const { frames } = this.program.protocol.definition;
    const counters = Object.keys(frames[type]!.fields).filter((name) =>
      ['seq', 'id'].includes(frames[type]!.fields[name]!.kind),
    );
    return NUMBERS.flatMap((number) => {
      const given = { ...Object.fromEntries(counters.map((name) => [name, number])), origin: self, dest: FAR_AWAY };
      const frame = tried(() => invent(frames, node, type, given));
      return frame ? { type, from: node, frame } : [];
    });
  }

  #turnsAway(local: Local, node: NodeId): boolean {
    const asStranger = (index: number): number => (index === nodeIndex(node) ? STRANGER : index);
    const renamed = this.#variables.map((name) => [name, canonical([local.context[name] ?? null], asStranger)[0]]);
    const [knowing, unknowing] = [
      this.#at(local),
      this.#at(local, { ...local.context, ...Object.fromEntries(renamed) }),
    ];
    return Object.keys(this.program.protocol.definition.frames).some((type) => {
      const events = remembered(this.#samples, `${local.self} ${node} ${type}`, () => this.#events(local, node, type));
      return this.#gates.some((gate) => {
        const answers = (run: Macrostep): unknown[] =>
          events.map((event) => tried(() => Boolean(run.ask(gate, event))));
        const now = answers(knowing);
        return now.every((answer) => answer === false) && answers(unknowing).includes(true);
      });
    });
  }

  /** Whether any of its own actions, run on an event about the node, ends that. */
  #canForget(local: Local, node: NodeId): boolean {
    const { definition } = this.program.protocol;
    const about = Object.keys(definition.frames).flatMap((type) => this.#events(local, node, type).slice(0, 1));
    return ownActions(definition).some((action) =>
      namesIn(local.context).some((key) =>
        about.some((event) => {
          const run = Object.assign(this.#at(local), { key });
          tried(() => run.perform(action, { ...event, node, dest: key }));
          const after = tried(() => ({ ...local, context: canonical(run.context) }));
          return run.context !== local.context && after !== undefined && !this.#turnsAway(after, node);
        }),
      ),
    );
  }
}

const known = new WeakMap<Program['protocol'], Gates>();

/** Whether a user's protocol turns away for good the frames, of some type, of a node that is not in `shown`. */
export function barsAnother(program: Program, local: Local, shown: object = {}): boolean {
  return remembered(known, program.protocol, () => new Gates(program)).barsAnother(local, shown);
}

/** The properties about blacklists would be left out in silence. */
export function rejectUndeclaredBlacklist(program: Program, local: Local): void {
  if (has(program.protocol, 'blacklists') || viewsOf(program.protocol).blacklist) return;
  const isListed = nodesOf(Object(local.context.blacklist)).length > 0;
  if (!isListed && !barsAnother(program, local)) return;
  const conduct = isListed ? 'it fills `context.blacklist`' : "it turns one node's frames away for good";
  throw new ModelError(
    'definition',
    `${conduct}, so it must declare \`blacklists: true\`, and show that node in \`context.blacklist\` or a view \`blacklist\`.`,
  );
}
