// One reaction of one node: an event passes through its charts, and so does each event that they raise.

import type { ExecutableActionObject, StateValue } from 'xstate';
import {
  type Context,
  type Definition,
  has,
  movesOf,
  type NamedRule,
  type NodeEvent,
  periodsOf,
} from '../model/definition.js';
import { type Frame, roleOf } from '../model/fields.js';
import { ModelError } from '../model/model-error.js';
import type { NodeId } from '../model/node-id.js';
import { same } from '../model/tables.js';
import {
  creatorOf,
  effectOf,
  historyOf,
  isAfter,
  isBuiltInAction,
  isCombinator,
  type Reference,
} from '../model/xstate-internals.js';
import { callRule } from '../support/pulse.js';
import { unknownName } from '../support/suggest.js';
import { EXPIRY, noteEntry, removeEntry } from './blacklists.js';
import { afterBuiltIn, combine, resolved } from './built-ins.js';
import { passesAsCertified } from './certificates.js';
import { type CompiledChart, chartsOf, current, type Host, SETTLE, TAKEN, type TransitionLabel } from './compile.js';
import { Conduct } from './conduct.js';
import { type Driver, handles, isDone, type Moved } from './driver.js';
import { sendEmitted } from './emitted.js';
import { eventlessRules, readsEvent } from './eventless.js';
import type { RuleLabel } from './own-rules.js';
import {
  type Effects,
  honestOf,
  type Local,
  MOVE,
  noEffects,
  type Program,
  type Reaction,
  type RunningChart,
  type TimerChange,
  type TimerStart,
} from './reaction.js';
import { type Reacting, Scope } from './scope.js';
import { type Candidate, shortcutsIn } from './shortcuts.js';
import { timerName } from './timer-names.js';

export interface Surroundings {
  readonly driver: Driver;
  /** Picks one of `count` options. */
  readonly choose: (count: number) => number;
  /** Draws by a probability. Without it, that is a choice of two. */
  readonly draw?: (probability: number) => boolean;
  readonly taken?: { add(label: RuleLabel): unknown };
  /** Gives the event as each named guard gets to see it. */
  readonly showToGuard?: (event: NodeEvent) => NodeEvent;
  /** Is told what each named guard says. */
  readonly onGuard?: (guard: NamedRule, answer: unknown) => void;
  /** Is told of each action, before it runs. */
  readonly onAction?: (action: NamedRule) => void;
  /** See shortcuts.ts. */
  readonly takesShortcuts?: boolean;
  /** The `ignored` event for the frame at hand, where to make one would read a sender that is not yet settled. */
  readonly ignored?: NodeEvent;
}

const MAX_EVENTS = 2000;
/** Wrappers that steer a timer's event to one chart, or to an attacker's honest machine. */
const TO_CHART = 'holecheck.chart';
const TO_INNER = 'holecheck.inner';
const SHARED_WITH_INNER = ['start', 'linkFailure', 'neighbours', 'newRound'];

/** A change to a timer of an attacker's honest machine, as the attacker's node keeps it. */
export function honestTimer(change: TimerChange): TimerChange {
  const name = `honest ${change.name}`;
  return change.event ? { ...change, event: { type: TO_INNER, event: change.event }, name } : { name };
}

/** The event for the honest machine, if this is that of such a timer. */
export const honestEventIn = ({ type, event }: NodeEvent): NodeEvent | undefined =>
  type === TO_INNER ? (event as NodeEvent) : undefined;

/** A node before its `start` event. */
export function unstarted(self: NodeId): Local {
  return { self, context: {}, charts: [] };
}

/** Runs a node on one event, to completion. It changes nothing that it is given. */
export function react(program: Program, local: Local, event: NodeEvent, surroundings: Surroundings): Reaction {
  const run = new Macrostep(program, local, noEffects(), surroundings);
  return { local: run.handle(event), effects: run.effects };
}

export class Macrostep implements Host, Reacting {
  readonly definition: Definition;
  /** The honest role that this node plays. */
  readonly role: string | undefined;
  /** Only for an attacker. */
  readonly conduct: Conduct | undefined;
  /** Whether an attacker's own rule is handing a frame to its honest machine. */
  isPrompting = false;
  context: Context;
  /** The event that a chart is shown when it looks at `always` again. */
  #latest: NodeEvent = SETTLE;
  key: string | undefined;
  #inner: Local | undefined;
  #charts: readonly RunningChart[];
  /** What the guards have said that XState is about to ask again. One that chooses must not choose twice. */
  #answers: boolean[] | undefined;
  readonly #raised: { event: NodeEvent; by?: CompiledChart }[] = [];

  constructor(
    readonly program: Program,
    readonly before: Local,
    readonly effects: Effects,
    readonly surroundings: Surroundings,
    /** The attacker inside which this honest machine runs. */
    readonly outer?: Macrostep,
  ) {
    this.definition = program.model.definition;
    this.role = program.roles[before.self];
    this.context = before.context;
    this.#charts = before.charts;
    this.#inner = before.inner;
    this.conduct = program.knows && new Conduct(has(program.model, 'follows'), before.custody);
  }

  /** With `forced`, that action runs on the event, in place of the transitions that the event would take. */
  handle(event: NodeEvent, forced?: NamedRule): Local {
    const host = current.host;
    current.host = this;
    try {
      if (forced) this.perform(forced, event);
      else this.#receive(event);
      this.#finish();
    } finally {
      current.host = host;
    }
    const { before, context } = this;
    const custody = this.conduct?.finish(context, this.effects);
    const isUnchanged =
      context === before.context &&
      this.#charts === before.charts &&
      this.#inner === before.inner &&
      custody === before.custody;
    return isUnchanged ? before : { self: before.self, context, charts: this.#charts, inner: this.#inner, custody };
  }

  ask(named: NamedRule, given: NodeEvent, extra?: object, params?: unknown): unknown {
    const event = given === SETTLE ? this.#latest : given;
    if (named.inherited) this.surroundings.taken?.add(named);
    if (isCombinator(named.rule)) return combine(named.rule, (part) => this.#askPart(part, event));
    const scope = new Scope(this, named, this.surroundings.showToGuard?.(event) ?? event, false);
    const answer = callRule(named.rule, extra ? Object.assign(scope, extra) : scope, params);
    if (typeof answer === 'object' && answer instanceof Promise)
      throw new Error('a guard cannot be async: a node reacts at once');
    this.surroundings.onGuard?.(named, answer);
    return answer;
  }

  decide(named: NamedRule, event: NodeEvent, params?: unknown): unknown {
    return this.#answers?.shift() ?? this.ask(named, event, undefined, params);
  }

  perform(named: NamedRule, given: NodeEvent, params?: unknown): void {
    const event = given === SETTLE ? this.#latest : given;
    if (named.inherited) this.surroundings.taken?.add(named);
    this.surroundings.onAction?.(named);
    if (isBuiltInAction(named.rule)) {
      this.context = afterBuiltIn(named.rule, { context: this.context, event }, params);
      return;
    }
    const result = callRule(named.rule, new Scope(this, named, event, true), params);
    if (result !== undefined && result instanceof Promise)
      throw new Error('an action cannot be async: a node reacts at once');
  }

  named(what: 'guard' | 'action', name: string): NamedRule {
    const rules = what === 'guard' ? this.definition.guards : this.definition.actions;
    if (!Object.hasOwn(rules, name)) throw new Error(unknownName(what, name, Object.keys(rules)));
    return rules[name]!;
  }

  #askPart(guard: Reference, event: NodeEvent): unknown {
    if (typeof guard === 'function') return this.ask({ rule: guard }, event);
    const { type, params } = typeof guard === 'string' ? { type: guard, params: undefined } : guard;
    return this.ask(this.named('guard', type), event, undefined, resolved(params, { context: this.context, event }));
  }

  raise(event: NodeEvent, by?: CompiledChart): void {
    if (event.type === 'blacklist' || event.type === 'blacklistLink') {
      // An attacker keeps no blacklist.
      if (this.outer) return;
      if (!has(this.program.model, 'blacklists'))
        throw new Error(`it raises \`${event.type}\`, so it must declare \`blacklists: true\``);
      noteEntry(this, event);
    }
    this.#raised.push({ event, by });
  }

  choose<V>(options: readonly V[]): V {
    if (options.length === 0) throw new Error('`choose` needs at least one option');
    const option = options[options.length === 1 ? 0 : this.surroundings.choose(options.length)]!;
    this.effects.choices.push(option);
    return option;
  }

  chance(probability: number): boolean {
    if (!(probability >= 0 && probability <= 1))
      throw new Error(`a probability lies from 0 to 1, and ${probability} does not`);
    if (probability === 0 || probability === 1) return probability === 1;
    return this.surroundings.draw?.(probability) ?? this.choose([false, true]);
  }

  changeTimer(name: string, start?: TimerStart): void {
    if (start && !(start.duration >= 0 && Number.isFinite(start.duration))) {
      throw new Error(`the timer ${name} cannot last ${start.duration}: give a number of 0 or more`);
    }
    const change = start ? { ...start, name } : { name };
    this.effects.timers.push(this.outer ? honestTimer(change) : change);
  }

  /** Hands an event to the honest machine inside this attacker. */
  follow(event: NodeEvent, effects = this.effects): void {
    if (!has(this.program.model, 'follows')) throw new Error('it calls `follow`, so it must declare `follows: true`');
    const inner = this.#inner ?? unstarted(this.before.self);
    this.#inner = new Macrostep(honestOf(this.program), inner, effects, this.surroundings, this).handle(event);
  }

  #receive(event: NodeEvent): void {
    const { definition } = this;
    if (event.type === 'start') this.#start();
    if (event.hasFalseSender) {
      const { hasFalseSender: _mark, ...unmarked } = event;
      if (!has(this.program.model, 'authenticatesSenders')) this.#receive(unmarked);
    } else if (event.type === TO_INNER) this.follow(event.event as NodeEvent);
    else if (event.type === EXPIRY) {
      removeEntry(this, event.event as NodeEvent);
      this.#dispatch(event.event as NodeEvent);
    } else if (event.type === TO_CHART) {
      const chart = chartsOf(definition).find(({ name }) => name === event.chart)!;
      const due = event.event as NodeEvent;
      if (isDone(chart.machine, this.#stateOf(chart, this.#indexOf(chart, event.key as string | undefined)))) return;
      this.#latest = due;
      this.#step(chart, event.key as string | undefined, due);
      // A delayed `raise` goes where an immediate one does.
      if (!isAfter(due.type)) this.#raised.unshift({ event: due, by: chart });
    } else if (event.type === MOVE.type) this.#move();
    else if (definition.kind === 'attacker') {
      const isShared =
        event.type === 'overheard' ? has(this.program.protocol, 'overhears') : SHARED_WITH_INNER.includes(event.type);
      if (isShared && has(this.program.model, 'follows')) this.follow(event);
      const declaration = this.program.protocol.definition.frames[event.type];
      const frame = event.frame as Frame;
      if (declaration && frame) this.conduct!.receive({ from: event.from as NodeId, frame });
      else if (event.type === 'tunnelled') this.conduct!.receive({ frame });
      this.#dispatch(declaration ? { ...event, type: roleOf(declaration, frame) } : event);
    } else if (event.type === 'overheard' || event.type in definition.frames) {
      const ignored = (!this.outer && this.surroundings.ignored) || {
        type: 'ignored',
        from: event.from,
        frame: event.frame,
      };
      const isHeard =
        passesAsCertified(this.program, event.frame as Frame) && this.ask(definition.guards.listens!, ignored);
      this.#dispatch(
        isHeard ? event : ignored,
        undefined,
        this.role ? definition.roles[this.role]!.deafCharts : undefined,
      );
    } else this.#dispatch(event);
  }

  #start(): void {
    this.context = this.definition.context;
    for (const { imported } of this.definition.charts) {
      const input = { self: this.before.self, params: this.program.model.params };
      if (imported?.contextAt) this.context = { ...this.context, ...imported.contextAt(input) };
    }
    for (const [type, period] of periodsOf(this.program.model)) {
      if (!(typeof period === 'number' && period > 0)) throw new Error(`the period of ${type} cannot be ${period}`);
      this.changeTimer(`every ${type}`, { duration: period, event: { type }, isPeriodic: true });
    }
    for (const chart of chartsOf(this.definition)) {
      if (!chart.per && this.#runs(chart))
        this.#apply(chart, undefined, this.surroundings.driver.start(chart.machine, this.context));
    }
  }

  #move(): void {
    const offers = movesOf(this.program.model).flatMap(([type, rule]) =>
      (this.ask({ rule }, MOVE) as readonly object[]).map((payload) => ({ ...payload, type })),
    );
    if (offers.length > 0) this.#dispatch(this.choose(offers));
  }

  /** Handles raised events, and lets each chart see what the others did to the context, until nothing moves. */
  #finish(): void {
    let settled = this.before.context;
    for (let count = 0; count < MAX_EVENTS; count++) {
      const next = this.#raised.length > 0 ? this.#raised.shift() : undefined;
      if (next) this.#dispatch(next.event, next.by);
      else if (settled === this.context) return;
      else {
        settled = this.context;
        this.#dispatch(SETTLE);
      }
    }
    throw new ModelError('endless-loop', 'it raises events without end');
  }

  #runs({ role }: CompiledChart): boolean {
    return role === undefined || role === this.role;
  }

  #dispatch(event: NodeEvent, except?: CompiledChart, deaf?: readonly string[]): void {
    const charts = chartsOf(this.definition);
    if (event !== SETTLE) this.#latest = event;
    for (let i = 0; i < charts.length; i++) {
      const chart = charts[i]!;
      if (chart === except || !this.#runs(chart) || deaf?.includes(chart.name)) continue;
      const keyOf = chart.keys.get(event.type);
      if (keyOf) {
        const key = keyOf(event);
        if (key !== undefined) this.#step(chart, key, event);
      } else {
        const running = this.#charts;
        for (let k = 0; k < running.length; k++)
          if (running[k]!.chart === chart.name) this.#step(chart, running[k]!.key, event);
      }
    }
  }

  #indexOf(chart: CompiledChart, key: string | undefined): number {
    const running = this.#charts;
    for (let at = 0; at < running.length; at++)
      if (running[at]!.chart === chart.name && running[at]!.key === key) return at;
    return -1;
  }

  #stateOf(chart: CompiledChart, at: number): StateValue {
    return at < 0 ? chart.initial : this.#charts[at]!.state;
  }

  #step(chart: CompiledChart, key: string | undefined, event: NodeEvent): void {
    const at = this.#indexOf(chart, key);
    const state = this.#stateOf(chart, at);
    if (chart.canEnd && isDone(chart.machine, state)) return;
    const shortcuts = this.surroundings.takesShortcuts ? shortcutsIn(chart.machine, state) : undefined;
    // XState's own actions would be shown our event in place of the one that led to `always`.
    const hidesEvent = chart.hasBuiltInActions && shortcuts?.always.length && event !== SETTLE;
    const candidates = hidesEvent ? undefined : shortcuts?.on.get(event.type);
    // Any other `always` is tried once the raised events have been handled.
    if (!candidates && !handles(chart.machine, state, event) && !this.#alwaysReadsEvent(chart, key, state)) return;
    if (at < 0 && chart.hasEntry) this.#rejectEntry(chart, key);
    this.key = key;
    const isHandled = candidates !== undefined && this.#stays(candidates, event);
    if (isHandled && this.#stays(shortcuts!.always, event)) this.key = undefined;
    else {
      const history = at < 0 ? undefined : this.#charts[at]!.history;
      const given = isHandled ? SETTLE : event;
      this.#apply(chart, key, this.surroundings.driver.step(chart.machine, state, this.context, given, history));
    }
  }

  /** A copy of this node, on which a rule can be tried with no consequence. */
  #scratch(key: string | undefined): Macrostep {
    const local = { self: this.before.self, context: this.context, charts: [] };
    const run = new Macrostep(this.program, local, noEffects(), { driver: this.surroundings.driver, choose: () => 0 });
    run.key = key;
    return run;
  }

  #alwaysReadsEvent(chart: CompiledChart, key: string | undefined, state: StateValue): boolean {
    if (this.program.model.isBuiltIn) return false;
    return eventlessRules(chart.machine, state).some((named) =>
      readsEvent((event) => this.#scratch(key).ask(named, event)),
    );
  }

  /** No instance of a chart with `per` is ever started, so its start must have nothing to do. */
  #rejectEntry(chart: CompiledChart, key: string | undefined): void {
    const run = this.#scratch(key);
    current.host = run;
    const [snapshot, actions] = this.surroundings.driver.start(chart.machine, this.context);
    current.host = this;
    const isQuiet = same({ ...run.effects, timers: run.effects.timers.filter(({ event }) => event) }, noEffects());
    const raises = run.#raised.length > 0 || actions.map(creatorOf).some((name) => name === 'raise' || name === 'emit');
    if (snapshot.status !== 'error' && same(snapshot.context, this.context) && isQuiet && !raises) return;
    throw new ModelError(
      'definition',
      `the chart ${chart.name} has \`per\`, so the \`entry\` of its initial state does not run before its first event. Move that action into the transitions that need it.`,
    );
  }

  /** Takes the first enabled transition and returns true, unless that is one for XState. */
  #stays(candidates: readonly Candidate[], event: NodeEvent): boolean {
    for (let i = 0; i < candidates.length; i++) {
      const { label, guard, actions } = candidates[i]!;
      if (guard && !this.ask(guard, event)) continue;
      if (actions) this.surroundings.taken?.add(label!);
      if (actions) for (const action of actions) this.perform(action, event);
      else this.#answers = [...Array<boolean>(i).fill(false), ...(guard ? [true] : [])];
      return actions !== undefined;
    }
    return true;
  }

  #apply(chart: CompiledChart, key: string | undefined, [snapshot, actions]: Moved): void {
    if (snapshot.status === 'error') throw snapshot.error;
    this.context = snapshot.context;
    this.key = undefined;
    const [at, state] = [this.#indexOf(chart, key), snapshot.value];
    const history = historyOf(snapshot);
    if (chart.per && !history && same(state, chart.initial)) {
      if (at >= 0) this.#charts = this.#charts.toSpliced(at, 1);
    } else if (at < 0) this.#charts = [...this.#charts, { chart: chart.name, key, state, history }];
    else if (!same(state, this.#charts[at]!.state) || !same(history, this.#charts[at]!.history))
      this.#charts = this.#charts.with(at, { chart: chart.name, key, state, history });
    for (const action of actions) this.#execute(chart, key, action);
  }

  #execute(chart: CompiledChart, key: string | undefined, action: ExecutableActionObject): void {
    if (action.type === TAKEN) {
      this.surroundings.taken?.add(action.params as TransitionLabel);
      return;
    }
    const type = creatorOf(action);
    const { event, delay, id } = effectOf(action);
    const keyOf = type === 'raise' && !isAfter(event.type) && chart.keys.get(event.type);
    if (keyOf && keyOf(event) !== key) {
      throw new ModelError(
        'definition',
        `XState's \`raise\` gives ${event.type} to the instance that raised it, but \`per\` of the chart ${chart.name} names another. Use the \`raise\` or \`startTimer\` that an action is handed.`,
      );
    }
    if (type === 'emit')
      sendEmitted(new Scope(this, { rule: () => {} }, this.#latest, true), this.definition.kind, event);
    else if (type === 'cancel') this.changeTimer(timerName(this.definition, chart, key, id));
    else if (type === 'raise' && delay === undefined) this.raise(event, chart);
    else if (type === 'raise') {
      const steered = { type: TO_CHART, chart: chart.name, key, event };
      const name = timerName(this.definition, chart, key, id, event.type);
      const keepsEarlier = isAfter(event.type) ? undefined : true;
      this.changeTimer(name, { duration: delay!, event: steered, keepsEarlier });
    } else if (type !== 'log') throw new Error(`the action ${action.type} has no meaning in a network of nodes`);
  }
}
