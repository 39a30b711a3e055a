// The tools of src/model/scope.ts. They are getters, so that a rule pays only for those that it takes.

import { accusationsIn } from '../model/accusations.js';
import {
  type Context,
  type Definition,
  has,
  type NamedRule,
  type NodeEvent,
  timerUnitOf,
} from '../model/definition.js';
import { type Frame, type Keys, roleOf, signedPart } from '../model/fields.js';
import { answer, declarationOf, invent, unfilledFields } from '../model/forgery.js';
import { postedEvent } from '../model/messages.js';
import type { NodeId } from '../model/node-id.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Note, Rehearsed } from '../model/repertoire.js';
import type { Heard, Knowledge } from '../model/scope.js';
import { nodesOf, same } from '../model/tables.js';
import {
  type Mac,
  makeMac,
  makeSecret,
  makeSignature,
  type Packet,
  packetsIn,
  type Secret,
  type Signature,
} from '../model/tokens.js';
import { remembered } from '../support/maps.js';
import { unknownName } from '../support/suggest.js';
import { withCertificate } from './certificates.js';
import { chartsOf } from './compile.js';
import type { Conduct } from './conduct.js';
import { type Effects, type Local, noEffects, type Outgoing, type Program, type TimerStart } from './reaction.js';
import { copyOf } from './watched-context.js';

type Fields = Readonly<Record<string, unknown>>;

/** The reaction under way, on which the tools act: a `Macrostep`. */
export interface Reacting {
  readonly definition: Definition;
  readonly program: Program;
  readonly before: Local;
  readonly effects: Effects;
  readonly conduct: Conduct | undefined;
  readonly outer?: Reacting;
  readonly key: string | undefined;
  readonly role: string | undefined;
  context: Context;
  isPrompting: boolean;
  named(what: 'guard' | 'action', name: string): NamedRule;
  ask(named: NamedRule, event: NodeEvent, extra?: object): unknown;
  perform(named: NamedRule, event: NodeEvent): void;
  raise(event: NodeEvent): void;
  choose<V>(options: readonly V[]): V;
  chance(probability: number): boolean;
  changeTimer(name: string, start?: TimerStart): void;
  follow(event: NodeEvent, effects?: Effects): void;
}

const strict = new WeakMap<ParameterValues, ParameterValues>();

/** A user's file is loaded without a type check, and a misspelt parameter would read as `undefined`. */
function strictly(params: ParameterValues): ParameterValues {
  if (!strict.has(params)) {
    const get = (_: object, name: string | symbol): unknown => {
      if (typeof name === 'symbol' || name === 'toJSON' || name in Object.prototype) return Reflect.get({}, name);
      throw new Error(unknownName('parameter', name, Object.keys(params)));
    };
    // As a prototype the trap costs the known names nothing.
    strict.set(params, Object.freeze(Object.setPrototypeOf({ ...params }, new Proxy({}, { get }))));
  }
  return strict.get(params)!;
}

export class Scope {
  readonly #run: Reacting;
  readonly #named: NamedRule;
  readonly #mayAct: boolean;

  constructor(
    run: Reacting,
    named: NamedRule,
    readonly event: NodeEvent,
    mayAct: boolean,
  ) {
    this.#run = run;
    this.#named = named;
    this.#mayAct = mayAct;
  }

  get self(): NodeId {
    return this.#run.before.self;
  }
  get context(): Context {
    return this.#run.context;
  }
  get params(): ParameterValues {
    const { params, isBuiltIn } = this.#run.program.model;
    return isBuiltIn ? params : strictly(params);
  }
  get key(): string | undefined {
    return this.#run.key;
  }
  get knows(): Knowledge | undefined {
    return this.#run.program.knows;
  }
  get isFlowEnd(): (node: NodeId) => boolean {
    return (node) => node in this.#run.program.flowEnds;
  }
  get plays(): (node: NodeId, role: string) => boolean {
    const { protocol, roles } = this.#run.program;
    return (node, role) => {
      const known = protocol.definition.roles;
      if (!Object.hasOwn(known, role)) throw new Error(unknownName('role', role, Object.keys(known)));
      return roles[node] === role;
    };
  }
  get isLinkBarred(): (one: NodeId, other: NodeId) => boolean {
    return (one, other) => accusationsIn(this.context).links[one]?.[other] === true;
  }
  get chance(): (probability: number) => boolean {
    return (probability) => this.#run.chance(probability);
  }
  get check(): (name: string, event?: NodeEvent) => unknown {
    return (name, event = this.event) => this.#run.ask(this.#run.named('guard', name), event);
  }
  get inherited(): (event?: NodeEvent) => unknown {
    const run = this.#run;
    const named = this.#named.inherited;
    return (event = this.event) => {
      if (!named) throw new Error('it calls `inherited`, which only a function that is given to `provide` can');
      return this.#mayAct ? run.perform(named, event) : run.ask(named, event);
    };
  }
  get choose(): (options: readonly unknown[]) => unknown {
    return (options) => this.#run.choose(options);
  }
  get secret(): (...labels: unknown[]) => Secret {
    return (...labels) => makeSecret(this.self, labels);
  }
  get sign(): (message: unknown) => Signature {
    return (message) => makeSignature(this.self, message);
  }
  get mac(): (peer: NodeId, message: unknown) => Mac {
    return (peer, message) => makeMac(this.self, peer, message);
  }
  get isProved(): (frame: Frame, field: string) => boolean {
    const mac: Keys['mac'] = (one, other, message) => {
      if (one === this.self || other === this.self) return makeMac(one, other, message);
      throw new Error('it checks a code under a key that it does not have');
    };
    return (frame, field) => {
      const expected = declarationOf(this.#run.definition.frames, frame.type).fields[field]?.expected;
      if (!expected) throw new Error(`the field ${field} of ${frame.type} is no \`field.proof\``);
      return same(frame[field], expected(frame as never, { signature: makeSignature, mac }));
    };
  }
  get units(): (milliseconds: number) => number {
    return (milliseconds) => Math.ceil(milliseconds / timerUnitOf(this.#run.program.protocol));
  }
  get signedPart(): (frame: Frame, field: string) => unknown {
    return (frame, field) => signedPart(declarationOf(this.#run.definition.frames, frame.type), frame, field);
  }
  get invent(): (type: string, fields?: Fields) => Frame {
    return (type, fields = {}) => invent(this.knows!.frames, this.self, type, fields, [this.event, this.context]);
  }
  get answer(): (request: Frame, fields?: Fields) => Frame {
    return (request, fields = {}) => answer(this.knows!.frames, this.self, request, fields, [this.event, this.context]);
  }
  get rehearse(): (heard?: Heard<Frame>, notes?: readonly Note[]) => Rehearsed {
    const { program, before } = this.#run;
    return (heard, notes) => program.rehearse!(program, before, heard, notes);
  }

  get set(): (change: Context) => void {
    const run = this.#acting();
    return (change) => {
      const context = copyOf(run.context);
      for (const name in change) {
        if (!(name in context || name in run.definition.context)) {
          throw new Error(unknownName('context field', name, Object.keys(run.definition.context)));
        }
        context[name] = change[name];
      }
      run.context = context;
    };
  }
  get raise(): (event: NodeEvent) => void {
    return (event) => this.#acting().raise(this.#declared(event));
  }
  get run(): (name: string, event?: NodeEvent) => void {
    return (name, event = this.event) => this.#acting().perform(this.#run.named('action', name), event);
  }
  get startTimer(): (name: string, duration: number, event: NodeEvent) => void {
    return (name, duration, event) => this.#acting().changeTimer(name, { duration, event: this.#declared(event) });
  }
  get stopTimer(): (name: string) => void {
    return (name) => this.#acting().changeTimer(name);
  }

  get broadcast(): (frame: Frame) => void {
    return (frame) => this.#send(frame, undefined, 'created');
  }
  get unicast(): (to: NodeId, frame: Frame) => void {
    return (to, frame) => {
      if (to === undefined) throw new Error(`a unicast of ${frame.type} has no addressee`);
      this.#send(frame, to, 'created');
    };
  }
  get relay(): (frame: Frame, to?: NodeId) => void {
    return (frame, to) => this.#send(frame, to, 'relayed');
  }
  get post(): (frame: Frame) => void {
    return (frame) => {
      const run = this.#acting('protocol');
      if (run.definition.events.includes(postedEvent(frame.type))) run.raise({ type: postedEvent(frame.type), frame });
      else throw new Error(`it posts ${frame.type}, so it must declare that with \`.message\``);
    };
  }
  get deliver(): (packet: Packet) => void {
    return (packet) => {
      if (packet.dest !== this.self) throw new Error('only its destination can deliver a packet');
      this.#acting('protocol').effects.delivered.push(packet);
    };
  }
  get discard(): (packet: Packet, reason: string) => void {
    return (packet, reason) => this.#acting('protocol').effects.discarded.push({ packet, reason });
  }
  get askNeighbours(): (node: NodeId) => void {
    return (node) => {
      const run = this.#acting('protocol');
      if (has(run.program.model, 'knowsNeighbours')) run.effects.asks.push(node);
      else throw new Error('it calls `askNeighbours`, so it must declare `knowsNeighbours: true`');
    };
  }

  get forge(): (frame: Frame, options?: { to?: NodeId; as?: NodeId }) => void {
    return (frame, { to, as } = {}) => {
      const run = this.#acting('attacker');
      forge(run, { frame, to, as: as === this.self ? undefined : as }, this.event.frame as Frame | undefined);
    };
  }
  get drop(): (frame: Frame) => void {
    return (frame) => this.#acting('attacker').conduct!.drop(frame);
  }
  get follow(): (heard?: Heard<Frame>, options?: { silently?: boolean; keepsTimers?: boolean }) => void {
    return ({ from, frame } = this.event as unknown as Heard<Frame>, { silently, keepsTimers } = {}) => {
      const run = this.#acting('attacker');
      const silent = keepsTimers ? { ...noEffects(), timers: run.effects.timers } : noEffects();
      run.conduct!.follow({ from, frame }, silently === true);
      run.isPrompting = true;
      run.follow({ type: frame.type, from, frame }, silently ? silent : undefined);
      run.isPrompting = false;
      for (const send of silent.sends) run.conduct!.withhold(send.frame);
    };
  }
  get tunnel(): (frame: Frame) => void {
    return (frame) => {
      const run = this.#acting('attacker');
      if (!has(run.program.model, 'tunnel')) throw new Error('it calls `tunnel`, so it must declare `tunnel: true`');
      for (const to of nodesOf(this.knows!.partners)) run.effects.sends.push({ frame, to, tunnel: true });
    };
  }

  #acting(kind?: 'protocol' | 'attacker'): Reacting {
    if (!this.#mayAct) throw new Error('a guard cannot act: move that into an action');
    if (kind && kind !== this.#run.definition.kind) throw new Error(`only the actions of a ${kind} have that tool`);
    return this.#run;
  }

  #declared(event: NodeEvent): NodeEvent {
    const { events, frames } = this.#run.definition;
    if (events.includes(event.type) || event.type in frames) return event;
    throw new Error(unknownName('event', event.type, events));
  }

  #send(draft: Frame, to: NodeId | undefined, way: 'created' | 'relayed'): void {
    const run = this.#acting('protocol');
    let frame = draft;
    for (const stamp of run.definition.stamps) {
      const rule = stamp.type === frame.type && stamp[way];
      if (rule) frame = { ...frame, ...(run.ask({ rule }, this.event, { frame, to }) as object) };
    }
    if (way === 'created') frame = withCertificate(run.program, this.self, frame);
    noteData(run, frame, to);
    const { outer } = run;
    const rule = outer?.definition.tamper;
    const sent = rule
      ? (outer.ask({ rule }, this.event, { frame, relayed: way === 'relayed', prompted: outer.isPrompting }) as
          | Frame
          | undefined)
      : frame;
    const conduct = outer?.conduct;
    if (sent && same(sent, frame)) {
      if (conduct?.isMisled) forge(outer!, { frame, to }, frame, run.effects);
      else run.effects.sends.push({ frame, to });
      conduct?.leaveUnaltered(run.effects.sends.at(-1)!);
      return;
    }
    conduct!.withhold(frame);
    if (sent) forge(outer!, { frame: sent, to }, frame, run.effects);
  }
}

const isWatched = new WeakMap<Definition, boolean>();

/** Only a model that names `dataLeft` gets it, so that no other pays for it, or finds it under a wildcard. */
function noteData(run: Reacting, frame: Frame, to: NodeId | undefined): void {
  const { definition, role, before } = run;
  const isNamed = (): boolean =>
    chartsOf(definition).some(({ transitions }) => transitions.some(({ event }) => event === 'dataLeft'));
  if (role !== undefined && !definition.roles[role]!.relays && packetsIn(frame).length > 0)
    throw new Error(`a node in the role ${role} sends data, although the role declares that it does not relay`);
  if (!remembered(isWatched, definition, isNamed)) return;
  for (const packet of packetsIn(frame)) run.raise({ type: 'dataLeft', from: before.self, frame, packet, to });
}

/** `original` is the frame of which this one may be an altered copy. */
function forge(attacker: Reacting, outgoing: Outgoing, original?: Frame, effects = attacker.effects): void {
  const [{ frame, to, as }, { self }, knows] = [outgoing, attacker.before, attacker.program.knows!];
  const open = unfilledFields(knows, self, frame, original);
  if (attacker.definition.drafts && open.length > 0 && effects === attacker.effects) {
    attacker.raise({ type: 'drafted', draft: { frame, open, to: to ?? null, as: as ?? self } });
    return;
  }
  effects.sends.push({ ...outgoing, forged: true, ...(open.length > 0 && { unfilled: open }) });
  effects.acted = true;
  const role = roleOf(declarationOf(knows.frames, frame.type));
  // An error draws no data. One that may forge any frame may also drop any packet, so the note would only add states.
  if (role !== 'error' && (!attacker.definition.forges || attacker.definition.drafts)) attacker.conduct!.noteForgery();
  effects.guilty ||= role === 'reply';
}
