// Runs one receiver on one forged frame, and notes what it reads of the frame and of its own state.

import { everyWay } from '../../machine/choice-enumerator.js';
import { fastDriver } from '../../machine/driver.js';
import { react } from '../../machine/macrostep.js';
import type { Local } from '../../machine/reaction.js';
import { canonical, Interner } from '../../machine/values.js';
import { unwatched, watching } from '../../machine/watched-context.js';
import { type Context, has, type NodeEvent } from '../../model/definition.js';
import { type NodeId, nodeId } from '../../model/node-id.js';
import { same } from '../../model/tables.js';
import { remembered } from '../../support/maps.js';
import { heardEvent, overheardEvent } from '../air.js';
import type { NodeState, NodeStates } from '../node-states.js';
import type { Option } from './domain.js';
import { type FrameTemplate, outgoingOf } from './frame-template.js';
import { LazyFrame } from './lazy-frame.js';

/** The effect of a frame that changes nothing. */
export const IDLE = 0;

export interface Receiver extends Pick<NodeState, 'program' | 'local'> {
  /** The addressee of a unicast that this node only overhears. */
  readonly overhears?: NodeId;
}

export interface Watcher {
  /** A slot of the frame is read, and gets an option. */
  slot(slot: number): Option;
  /** A field of the receiver's context is read, or else all its state. */
  state(field?: string): void;
}

const MAX_OUTCOMES = 10_000;
/** For each type of frame. */
const SAMPLED_IN_FULL = 1000;
const SAMPLED_ONE_IN = 61;

/** The claimed sender too is settled only when it is read. */
const withSender = (event: NodeEvent, get: () => unknown): NodeEvent =>
  Object.freeze(Object.defineProperty(event, 'from', { get, enumerable: true }));

export class Probe {
  readonly #effects = new Interner<undefined>();
  readonly #events = new Map<string, { readonly heard: NodeEvent; readonly ignored: NodeEvent }>();
  readonly #sampled = new Map<string, number>();
  #watcher!: Watcher;

  readonly #watch = watching((name) => this.#watcher.state(name));

  constructor(private readonly states: NodeStates) {
    this.#effects.id('');
  }

  /** Two frames have the same effect only if they leave the node in the same state, however it chooses. */
  effect(template: FrameTemplate, receiver: Receiver, watcher: Watcher, watchesReads: boolean): number {
    this.#watcher = watcher;
    try {
      if (watchesReads) return this.#onOpenFrame(template, receiver);
    } catch {
      // It may only be unable to work with an open frame, as `structuredClone` is.
    }
    return this.#onWholeFrame(template, receiver);
  }

  #onOpenFrame(template: FrameTemplate, { program, local, overhears }: Receiver): number {
    const { type, forger } = template;
    const [key, sender] = [`${forger} ${type} ${overhears}`, nodeId(forger)];
    const open = remembered(this.#events, key, () => {
      const { arrived } = new LazyFrame(template, (field) => this.#watcher.slot(field + 1).value);
      const from = (): unknown => this.#watcher.slot(0).value;
      const heard = overhears ? { type: 'overheard', frame: arrived, to: overhears } : { type, frame: arrived };
      return { heard: withSender(heard, from), ignored: withSender({ type: 'ignored', frame: arrived }, from) };
    });
    const { model } = this.states.reactions.program(program).program;
    if (has(model, 'authenticatesSenders') && open.heard.from !== sender) return IDLE;
    if (local.value.inner || local.value.custody) this.#watcher.state();
    const watched = { ...local.value, context: this.#watch(local.value.context) };
    return this.#run(program, watched, open.heard, open.ignored);
  }

  /** These runs decide which frames a search never sends, so for a user's model a share of them is checked in full. */
  sample(template: FrameTemplate, receiver: Receiver, optionOf: (slot: number) => Option): void {
    const { reactions } = this.states;
    if (reactions.isTrusted(receiver.program)) return;
    const count = (this.#sampled.get(template.type) ?? 0) + 1;
    this.#sampled.set(template.type, count);
    if (count > SAMPLED_IN_FULL && count % SAMPLED_ONE_IN !== 0) return;
    const event = this.#wholeEvent(template, receiver, optionOf);
    reactions.sample(receiver.program, receiver.local, reactions.events.of(event));
  }

  #wholeEvent(template: FrameTemplate, { overhears }: Receiver, optionOf: (slot: number) => Option): NodeEvent {
    const options = template.slots.map((_, slot) => optionOf(slot));
    const outgoing = outgoingOf(template, overhears ?? null, options);
    const heard = heardEvent(nodeId(template.forger), outgoing);
    return canonical(overhears ? overheardEvent(heard, outgoing) : heard);
  }

  #onWholeFrame(template: FrameTemplate, receiver: Receiver): number {
    this.#watcher.state();
    const event = this.#wholeEvent(template, receiver, (slot) => this.#watcher.slot(slot));
    try {
      return this.#run(receiver.program, receiver.local.value, event);
    } catch {
      // The search then sends such a frame, and meets the fault where it can show the way to it.
      return this.#effects.id('fault');
    }
  }

  #run(id: number, local: Local, event: NodeEvent, ignored?: NodeEvent): number {
    const { program } = this.states.reactions.program(id);
    const outcomes: string[] = [];
    for (const choose of everyWay()) {
      if (outcomes.length > MAX_OUTCOMES) throw new Error('too many choices');
      const reaction = react(program, local, event, { driver: fastDriver, choose, ignored, takesShortcuts: true });
      // Choices and discarded packets are for traces, and no part of a state.
      const { sends, timers, asks, delivered, acted, guilty } = reaction.effects;
      const isSilent = sends.length + timers.length + asks.length + delivered.length === 0 && !acted && !guilty;
      const change = this.#change(local, reaction.local);
      const after = [change, sends, timers, asks, delivered, acted, guilty];
      outcomes.push(isSilent && !change ? '' : String(this.states.shapes.idOf(canonical(after))));
    }
    return this.#effects.id([...new Set(outcomes)].join('\n'));
  }

  /** Only the variables that differ, so that one run stands for all states that agree on those. */
  #change(before: Local, after: Local): object | null {
    if (after === before) return null;
    const [old, now] = [before, after].map(({ context }) => unwatched(context) ?? context) as [Context, Context];
    const changed = Object.keys({ ...old, ...now }).filter((name) => !same(old[name], now[name]));
    const context = Object.fromEntries(changed.map((name) => [name, { value: now[name] }]));
    if (changed.length === 0 || now === after.context) this.#watcher.state();
    return changed.length === 0 && same(after, before) ? null : { ...after, context };
  }
}
