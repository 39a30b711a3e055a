// A node as the network sees it: its machine, its queue, its timers and the ground truth about it, as one integer.

import { EXPIRY } from '../machine/blacklists.js';
import { unstarted } from '../machine/macrostep.js';
import { type Effects, endsTimer, type Local, MOVE, type Outgoing, type Trails } from '../machine/reaction.js';
import { canonical } from '../machine/values.js';
import type { NodeEvent } from '../model/definition.js';
import { nodeId } from '../model/node-id.js';
import { type Packet, packetsIn } from '../model/tokens.js';
import { remembered } from '../support/maps.js';
import { heardEvent, linkFailureEvent, overheardEvent, trailsOnAir } from './air.js';
import { type Addressed, addresseeOf } from './delivery.js';
import { MISSING, PairTable } from './pair-table.js';
import type { Caching } from './reactions.js';
import { type Outcome, Reactions } from './reactions.js';
import { Recheck } from './recheck.js';
import { firstRelay, longestPeriod, type Scenario } from './scenario.js';
import { SequenceTable } from './sequence-table.js';
import { Shapes } from './shapes.js';
import { type Term, Terms } from './terms.js';
import { TimeGrid } from './time-grid.js';
import { type Timer, TimerLists } from './timers.js';

/** A longer queue cuts the search short. */
export const MAX_QUEUE = 100;

/** The bits of `NodeStates.flags`. */
export const QUEUED = 1;
export const TIMING = 2;
export const ACTED = 4;
export const GUILTY = 8;
export const OVERFLOW = 16;
/** A timer runs that is not periodic. */
export const AWAITING = 32;
/** And it is not just the end of a blacklist's entry, which a quiet packet may or may not wait for. */
export const UNSETTLED = 64;

/** A queued frame of one sender, with the events that it causes. */
export const DATA_MOVED = 1;
export const ATTACKER_ACTED = 2;
export const BOTH_HAPPENED = 4;

export interface Transmission extends Addressed {
  readonly id: number;
  readonly sender: number;
  readonly outgoing: Term<Outgoing>;
  readonly packets: readonly Packet[];
  /** Of its packets, as they arrive. */
  readonly trails: Trails | undefined;
  readonly heard: number;
  /** Made when first needed. */
  overheard: number;
  failed: number;
}

export interface NodeState {
  readonly node: number;
  readonly program: number;
  readonly local: Term<Local>;
  readonly queue: readonly Transmission[];
  /** Soonest first, then by name. */
  readonly timers: readonly Timer[];
  /** `ACTED` and `GUILTY`. */
  readonly marks: number;
  /** The packets and parts that it has delivered. */
  readonly delivered: readonly Term<Packet>[];
}

/** One way in which a node reacts. */
export interface Branch {
  readonly state: number;
  readonly effects: Effects;
  readonly outcome: Outcome;
  /** If it starts a timer: how many of the node's older timers go on. */
  readonly keptTimers?: number;
}

const STATE_EFFORT = 3;
const REACTION_EFFORT = 12;

const NO_OUTCOMES: readonly Outcome[] = [];

function countKept(timers: readonly Timer[], effects: Effects): number {
  return timers.filter(({ label }) => !endsTimer(effects.timers, label.value.name)).length;
}

export class NodeStates {
  readonly reactions: Reactions;
  readonly recheck: Recheck;
  readonly shapes: Shapes;
  /** What some run has come to, as bits: `DATA_MOVED`, `ATTACKER_ACTED` and `BOTH_HAPPENED`. It says why a search was vacuous. */
  reached = 0;
  readonly all: NodeState[] = [];
  readonly transmissions: Transmission[] = [];
  flags = new Uint8Array(1 << 10);
  readonly moveEvent: number;
  readonly grid: TimeGrid;

  readonly #ids = new SequenceTable();
  readonly #popped: number[] = [];
  readonly #heard = new PairTable();
  readonly #marked = new PairTable();
  readonly #ignored = new PairTable();
  readonly #forks: (readonly Branch[])[] = [];
  readonly #reactionIds = new PairTable();
  readonly #outcomes: (readonly Outcome[] | undefined)[] = [];
  readonly #elapsed = new Map<string, number>();
  readonly #outgoing: Terms<Outgoing>;
  readonly #timers: TimerLists;
  readonly #packets: Terms<Packet>;

  constructor(
    /** Nothing here depends on the bounds but `ticks`, so between two searches the others may change. */
    public scenario: Scenario,
    caching: Caching = 'shared',
  ) {
    this.recheck = new Recheck(scenario);
    const shapes = new Shapes(firstRelay(scenario));
    this.shapes = shapes;
    this.reactions = new Reactions(scenario, caching, this.recheck, shapes);
    this.grid = new TimeGrid(scenario.grid);
    this.#outgoing = new Terms(shapes);
    this.#packets = new Terms(shapes);
    this.#timers = new TimerLists(shapes, (scenario.bounds.ticks ?? 0) * longestPeriod(scenario), this.grid);
    this.moveEvent = this.event(MOVE);
  }

  /** A measure of the memory in use, for those who keep it bounded by starting afresh. */
  get size(): number {
    return this.all.length + this.#heard.size;
  }

  /** What it took to learn all this, in the time of one state of a search. */
  get effort(): number {
    return STATE_EFFORT * this.all.length + REACTION_EFFORT * this.reactions.runs;
  }

  event(event: NodeEvent): number {
    return this.reactions.events.of(canonical(event)).id;
  }

  unstarted(node: number, nodes: number): number {
    const program = this.reactions.programId(node, nodes);
    const local = this.reactions.locals.of(canonical(unstarted(nodeId(node))), program);
    return this.#intern({ node, program, local, queue: [], timers: [], marks: 0, delivered: [] });
  }

  /** The state after an event. If the node has a choice or a question, or starts a timer, a negative number for `fork` instead. */
  hear(state: number, event: number): number {
    const known = this.#heard.get(state, event);
    return known === MISSING ? this.#learn(state, event) : known;
  }

  /** For an event that may never happen: is it certain that it would leave the node as it is? */
  wouldIgnore(state: number, event: number): boolean {
    const { program, local } = this.all[state]!;
    let known = this.#ignored.get(local.id, event);
    if (known === MISSING) {
      known = Number(this.reactions.wouldIgnore(program, local, this.reactions.events.all[event]!));
      this.#ignored.add(local.id, event, known);
    }
    return known === 1;
  }

  fork(code: number): readonly Branch[] {
    return this.#forks[~code]!;
  }

  /** The distinct ways in which a node reacts; none if it ignores the event. A move that changes nothing is none. */
  branches(state: number, event: number): Branch[] {
    const before = this.all[state]!;
    const outcomes = this.outcomesOf(before, event);
    if (outcomes.length === 0) return [];
    const branches = new Map<string | number, Branch>();
    for (const outcome of outcomes) {
      const { effects } = outcome;
      const after = this.after(state, outcome);
      const started = effects.timers.filter((change) => change.event).map(({ name }) => name);
      const key = effects.asks.length + started.length === 0 ? after : `${after}${effects.asks} ${started}`;
      const isIdle = event === this.moveEvent && after === state && effects.asks.length + started.length === 0;
      const keptTimers = started.length > 0 ? countKept(before.timers, effects) : undefined;
      if (!isIdle && !branches.has(key)) branches.set(key, { state: after, effects, outcome, keptTimers });
    }
    return [...branches.values()];
  }

  /** The state after a reaction. */
  after(state: number, outcome: Outcome): number {
    return this.#intern(this.#applied(this.all[state]!, outcome));
  }

  /** The state once the first frame of the queue has gone. */
  popped(state: number): number {
    if (this.#popped[state] === -1) {
      this.#popped[state] = this.#intern({ ...this.all[state]!, queue: this.all[state]!.queue.slice(1) });
    }
    return this.#popped[state]!;
  }

  /** The state with more of `ACTED` and `GUILTY`. */
  marked(state: number, marks: number): number {
    if ((this.all[state]!.marks & marks) === marks) return state;
    let after = this.#marked.get(state, marks);
    if (after === MISSING) {
      after = this.#intern({ ...this.all[state]!, marks: this.all[state]!.marks | marks });
      this.#marked.add(state, marks, after);
    }
    return after;
  }

  /** The state after some time, at whose end the timer at index `fired` fires, if there is one. */
  elapsed(state: number, time: number, fired = -1): number {
    return remembered(this.#elapsed, `${state} ${time} ${fired}`, () => {
      const before = this.all[state]!;
      return this.#intern({ ...before, timers: this.#timers.elapsed(before.timers, time, fired) });
    });
  }

  overheard(transmission: Transmission): number {
    if (transmission.overheard < 0) {
      const heard = this.reactions.events.all[transmission.heard]!.value;
      transmission.overheard = this.event(overheardEvent(heard, transmission.outgoing.value));
    }
    return transmission.overheard;
  }

  failed(transmission: Transmission): number {
    if (transmission.failed < 0) {
      transmission.failed = this.event(linkFailureEvent(nodeId(transmission.sender), transmission.outgoing.value));
    }
    return transmission.failed;
  }

  #learn(state: number, event: number): number {
    const branches = this.branches(state, event);
    const isSimple = branches.length <= 1 && !branches[0]?.effects.asks.length && branches[0]?.keptTimers === undefined;
    const code = isSimple ? (branches[0]?.state ?? state) : ~(this.#forks.push(branches) - 1);
    if (!this.reactions.plain) this.#heard.add(state, event, code);
    return code;
  }

  outcomesOf({ program, local }: Pick<NodeState, 'program' | 'local'>, event: number): readonly Outcome[] {
    const key = this.#reactionIds.number(local.id, event);
    if (key === this.#outcomes.length) this.#outcomes.push(undefined);
    if (!this.#outcomes[key]) {
      const outcomes = this.reactions.outcomes(program, local, this.reactions.events.all[event]!);
      this.#outcomes[key] = outcomes.length > 0 ? outcomes : NO_OUTCOMES;
    }
    return this.#outcomes[key];
  }

  #applied(before: NodeState, { local, effects }: Outcome): NodeState {
    let { timers, delivered } = before;
    for (const change of effects.timers) timers = this.#timers.changed(timers, change);
    for (const packet of effects.delivered) {
      const term = this.#packets.of(packet);
      if (!delivered.includes(term)) delivered = [...delivered, term].sort((a, b) => a.id - b.id);
    }
    const sent = effects.sends.map((send) => this.transmission(before.node, send));
    const queue = sent.length === 0 ? before.queue : before.queue.concat(sent);
    const marks = before.marks | (effects.acted ? ACTED : 0) | (effects.guilty ? GUILTY : 0);
    return { node: before.node, program: before.program, local, queue, timers, marks, delivered };
  }

  /** `send` is canonical. */
  transmission(sender: number, send: Outgoing): Transmission {
    const outgoing = this.#outgoing.of(send, 0, sender);
    if (outgoing.id === this.transmissions.length) {
      const packets = packetsIn(send.frame);
      const trails = packets.length > 0 ? trailsOnAir(nodeId(sender), send, packets) : undefined;
      const heard = { ...heardEvent(nodeId(sender), send), trails };
      const [to, tunnel] = [addresseeOf(send), send.tunnel === true];
      const events = { heard: this.event(heard), overheard: -1, failed: -1 };
      this.transmissions.push({ id: outgoing.id, sender, outgoing, to, tunnel, packets, trails, ...events });
    }
    return this.transmissions[outgoing.id]!;
  }

  #intern(state: NodeState): number {
    const { local, queue, timers, marks, delivered } = state;
    const ids = this.#ids;
    ids.push(local.id);
    ids.push(marks);
    // The two lowest bits of each further word say what it is.
    for (const { id } of queue) ids.push(4 * id + 1);
    for (const { label, remaining } of timers) {
      ids.push(4 * label.id + 2);
      ids.push(this.shapes.idOf(remaining));
    }
    for (const { id } of delivered) ids.push(4 * id + 3);
    const id = ids.number();
    if (id === this.all.length) {
      this.all.push(state);
      this.#popped.push(-1);
      if (id === this.flags.length) {
        const flags = new Uint8Array(id * 2);
        flags.set(this.flags);
        this.flags = flags;
      }
      const busy = (queue.length > 0 ? QUEUED : 0) | (timers.length > 0 ? TIMING : 0);
      const ordinary = timers.filter(({ label }) => label.value.period === undefined);
      const isUnsettled = ordinary.some(({ label }) => label.value.event.type !== EXPIRY);
      const awaits = (ordinary.length > 0 ? AWAITING : 0) | (isUnsettled ? UNSETTLED : 0);
      // Data that an attacker keeps is lost for as long as it does.
      const holding = local.value.custody?.holdsData ? ACTED | GUILTY : 0;
      this.flags[id] = marks | holding | busy | awaits | (queue.length > MAX_QUEUE ? OVERFLOW : 0);
    }
    return id;
  }
}
