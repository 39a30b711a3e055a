// The reaction cache: XState runs once for each pair of machine state and event, up to the names of relays.

import { CheckedProgram } from '../machine/checked.js';
import { fastDriver, plainDriver } from '../machine/driver.js';
import type { RuleLabel } from '../machine/own-rules.js';
import { type Effects, isIdle, type Local, noEffects, type Program, type Reaction } from '../machine/reaction.js';
import { canonical, Interner } from '../machine/values.js';
import { repeatReaction } from '../machine/variations.js';
import type { NodeEvent } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import { same } from '../model/tables.js';
import { remembered } from '../support/maps.js';
import { programOf } from './programs.js';
import type { Recheck } from './recheck.js';
import { firstRelay, isAttacker, range, type Scenario } from './scenario.js';
import { SequenceTable } from './sequence-table.js';
import type { Shapes } from './shapes.js';
import { type Term, Terms } from './terms.js';

export interface Outcome {
  readonly local: Term<Local>;
  readonly effects: Effects;
}

/** A model's fault, with the reaction in which it showed. */
export class ReactionError extends ModelError {
  constructor(
    error: ModelError,
    readonly model: string,
    readonly local: Local,
    readonly event: NodeEvent,
  ) {
    super(error.fault, error.message);
    this.cause = error.cause;
  }
}

/** Does a reaction's work, and says which reaction it was if the model proves to be broken. */
export function inReaction<R>({ model }: Program, local: Local, event: NodeEvent, work: () => R): R {
  try {
    return work();
  } catch (error) {
    throw error instanceof ModelError ? new ReactionError(error, model.definition.id, local, event) : error;
  }
}

interface Known {
  /** The relays of the reaction that was run. */
  readonly relays: readonly number[];
  /** Empty if nothing happens. */
  readonly outcomes: readonly Reaction[];
  /** Its transitions, until it is known to happen. */
  readonly unconfirmed: RuleLabel[];
}

const EARLY_REACTIONS = 5000;
/** One for all, since most events change nothing. */
const IGNORED: Known = { relays: [], outcomes: [], unconfirmed: [] };

const isBuiltIn = ({ model, protocol }: Program): boolean => model.isBuiltIn === true && protocol.isBuiltIn === true;

/**
 * - `shared`: one run of a reaction serves every relay that is in the same situation under other names.
 * - `trusting`: the same, and only a sample of the reactions is checked. It is for attacks, which are replayed anyway.
 * - `exact`: it serves only the same node in the same state.
 * - `oracle`: the same, and no forged frame is left out either.
 * - `plain`: it runs through XState's public functions, and with every check.
 */
export type Caching = 'shared' | 'trusting' | 'exact' | 'oracle' | 'plain';

const FORGER_RUNS = 3;

export class Reactions {
  readonly plain: boolean;
  /** How many have been run. One of a forger counts as several, since that also tries out the protocol's rules on all that it knows. */
  runs = 0;
  readonly #isShared: boolean;
  #planned = 0;
  readonly locals: Terms<Local>;
  readonly events: Terms<NodeEvent>;
  readonly #programs = new Interner<{ checked: CheckedProgram; node: number; nodes: number }>();
  /** Numbers each sequence of two shapes and the places of the event's relays. */
  readonly #keys = new SequenceTable();
  readonly #known: (Known | undefined)[] = [];
  readonly #freshPrograms = new WeakMap<Scenario, Program[]>();

  constructor(
    readonly scenario: Scenario,
    readonly caching: Caching,
    private readonly recheck: Recheck,
    shapes: Shapes,
  ) {
    this.plain = caching === 'plain';
    this.#isShared = caching === 'shared' || caching === 'trusting';
    this.locals = new Terms(shapes);
    this.events = new Terms(shapes);
  }

  /** Honest nodes share one program at every size. An attacker knows all names, so each size gives it another. */
  programId(node: number, nodes: number): number {
    const key = isAttacker(this.scenario, node) ? `${node}/${nodes}` : 'honest';
    return this.#programs.id(key, () => {
      const program = programOf(this.scenario, node, nodes);
      const driver = this.plain ? plainDriver : fastDriver;
      return {
        checked: new CheckedProgram(
          program,
          driver,
          this.caching === 'trusting' || (!this.plain && isBuiltIn(program)),
        ),
        node,
        nodes,
      };
    });
  }

  program(id: number): CheckedProgram {
    return this.#programs.values[id]!.checked;
  }

  /** Each way in which the node can react, in an order that owes nothing to the cache. Empty if it ignores the event. */
  outcomes(program: number, local: Term<Local>, event: Term<NodeEvent>): Outcome[] {
    const relays = [...local.relays];
    const known = this.#lookUp(program, local, event, relays);
    while (known.unconfirmed.length > 0) this.program(program).taken.add(known.unconfirmed.pop()!);
    if (known.outcomes.length === 0) return [];

    const rename = this.renaming(program, known.relays, relays);
    const outcomes = known.outcomes.map((outcome) => {
      const { local: after, effects } = rename ? canonical(outcome, rename) : outcome;
      return { local: this.locals.of(after, program), effects };
    });
    if (outcomes.length === 1) return outcomes;
    const keyed = outcomes.map((outcome) => ({ outcome, text: JSON.stringify(outcome.effects.choices) }));
    return keyed.sort((a, b) => (a.text < b.text ? -1 : Number(a.text > b.text))).map(({ outcome }) => outcome);
  }

  /** Whether the node would ignore an event that may never reach it. So a fault is no error, and nothing counts as taken. */
  wouldIgnore(program: number, local: Term<Local>, event: Term<NodeEvent>): boolean {
    try {
      return this.#lookUp(program, local, event, [...local.relays]).outcomes.length === 0;
    } catch (error) {
      if (error instanceof ModelError) return false;
      throw error;
    }
  }

  /** Puts a reaction that was run elsewhere through the checks. Only a fault that would spoil that other run counts. */
  sample(program: number, local: Term<Local>, event: Term<NodeEvent>): void {
    try {
      this.#lookUp(program, local, event, [...local.relays]);
    } catch (error) {
      if (!(error instanceof ModelError) || ['nondeterminism', 'node-order'].includes(error.fault)) throw error;
    }
  }

  /** Adds the event's relays to those of `local` in `relays`. */
  #lookUp(program: number, local: Term<Local>, event: Term<NodeEvent>, relays: number[]): Known {
    const keys = this.#keys;
    keys.push(this.#isShared ? local.shape : local.id);
    keys.push(this.#isShared ? event.shape : event.id);
    for (const relay of event.relays) {
      if (!relays.includes(relay)) relays.push(relay);
      keys.push(relays.indexOf(relay));
    }
    const key = keys.number();
    if (key === this.#known.length) this.#known.push(undefined);
    let known = this.#known[key];
    if (!known) {
      this.runs += this.program(program).program.model.definition.forges
        ? FORGER_RUNS * this.scenario.attackers.length
        : 1;
      const outcomes = this.#run(program, local.value, event.value);
      const { lastTaken, taken } = this.program(program);
      const isNews = !this.isTrusted(program) || [...lastTaken].some((label) => !taken.has(label));
      const unconfirmed = isNews ? [...lastTaken] : IGNORED.unconfirmed;
      known = outcomes.length > 0 || isNews ? { relays, outcomes, unconfirmed } : IGNORED;
      if (!this.plain) this.#known[key] = known;
      if (!this.plain && !this.isTrusted(program)) this.#planRecheck(program, local.value, event.value, known);
    }
    return known;
  }

  /** Whether a program runs built-in models only. */
  isTrusted(id: number): boolean {
    return isBuiltIn(this.program(id).program);
  }

  #planRecheck(id: number, local: Local, event: NodeEvent, { outcomes, unconfirmed }: Known): void {
    const { checked, node, nodes } = this.#programs.values[id]!;
    const model = checked.program.model.definition.id;
    const [first] = outcomes;
    const effects = first?.effects.sends.map(({ frame }) => frame.type).slice(0, 2) ?? 'idle';
    const group = `${model} ${event.type} ${unconfirmed.flatMap((label) => ('text' in label ? label.text : []))} ${effects}`;
    // Outside state that a later reaction sets shows in the early ones, so those all run on the used model too.
    const age = this.#planned++;
    const used = age < EARLY_REACTIONS || age % 8 === 0 ? checked.program : undefined;
    this.recheck.add(group, ({ scenario }, rank) => {
      const programs = remembered(this.#freshPrograms, scenario, () => []);
      programs[id] ??= programOf(scenario, node, nodes);
      const expected = first ? outcomes : [{ local, effects: noEffects() }];
      const cached = { local, event, outcomes: expected };
      inReaction(checked.program, local, event, () => repeatReaction(programs[id]!, used, cached, rank));
    });
  }

  #run(id: number, local: Local, event: NodeEvent): Reaction[] {
    const checked = this.program(id);
    const outcomes = inReaction(checked.program, local, event, () => checked.outcomes(local, event));
    const only = outcomes.length === 1 && isIdle(outcomes[0]!.effects) && outcomes[0]!.local;
    return only && same(only, local) ? [] : outcomes;
  }

  /** From the relays of a cached reaction to those of the one at hand. */
  renaming(program: number, from: readonly number[], to: readonly number[]): ((node: number) => number) | undefined {
    if (from.every((relay, i) => relay === to[i])) return undefined;
    const { checked, nodes } = this.#programs.values[program]!;
    // An attacker can name relays that it has never heard of.
    const others = checked.program.knows ? range(nodes).slice(firstRelay(this.scenario)) : [];
    const all = (relays: readonly number[]): number[] => [
      ...relays,
      ...others.filter((node) => !relays.includes(node)),
    ];
    const [sources, targets] = [all(from), all(to)];
    return (node) => targets[sources.indexOf(node)] ?? node;
  }
}
