// The network model: which steps are enabled, and what each does. Every engine takes its steps here.
//
// A state is a row of integers: the `NodeStates` id of each node, then a `ProgressTable` id. A step changes its row in
// place. Where it can turn out in several ways it asks a chooser, so the engines differ only in how they choose.

import type { Chooser } from '../machine/choice-enumerator.js';
import { type Effects, noEffects, offersMoves, overhears } from '../machine/reaction.js';
import type { NodeEvent } from '../model/definition.js';
import { nodeId } from '../model/node-id.js';
import { makePacket } from '../model/tokens.js';
import { remembered } from '../support/maps.js';
import { BROADCAST, type Channel, deliver, type Neighbourhood, neighboursEvent } from './delivery.js';
import { Forging } from './intruder/forging.js';
import type { Links } from './links.js';
import {
  ACTED,
  AWAITING,
  GUILTY,
  type NodeStates,
  QUEUED,
  TIMING,
  type Transmission,
  UNSETTLED,
} from './node-states.js';
import {
  type Advance,
  DATA_SENT,
  LINK_CHANGED,
  LOSS,
  NEXT_ROUND,
  PACKET_SENT,
  type Progress,
  ProgressTable,
  pairCode,
  SENDING,
  SENDING_PAUSED,
  timesChanged,
} from './progress.js';
import { isAttacker, range, type Scenario } from './scenario.js';
import {
  FORGING,
  firstOf,
  kindOf,
  LINK_CHANGE,
  MOVE,
  NEW_ROUND,
  SEND,
  START,
  secondOf,
  stepOf,
  TICK,
  TIMER,
  TRANSMIT,
} from './steps.js';
import { Time } from './time.js';

/** What has happened in one step, for a trace. */
export class StepLog {
  /** The nodes in range of its frame. */
  readonly heard: number[] = [];
  readonly overheard: number[] = [];
  readonly missed: number[] = [];
  readonly reactions: { node: number; event: NodeEvent; effects?: Effects }[] = [];
  readonly waits: { node: number; time: number }[] = [];
}

/** What a flow's later packets wait for. */
const DELAYS_PACKETS = { quiet: QUEUED | UNSETTLED, usual: QUEUED, any: 0 };

export class Network implements Channel<Int32Array, Transmission> {
  readonly scenario: Scenario;
  readonly progress: ProgressTable;
  /** How many integers a row has. */
  readonly width: number;
  protected log: StepLog | undefined;
  /** The frame of the last step, and the attackers to which an honest node thereby handed data. */
  transmitted: Transmission | undefined;
  readonly handedTo: number[] = [];

  /** A search may take over a forged frame with all its outcomes, and says whether it has. */
  courier: ((row: Int32Array, frame: Transmission) => boolean) | undefined;

  /** Absent if no attacker has a repertoire. */
  readonly forging: Forging | undefined;

  /** The nodes that listen to unicasts for others. */
  readonly overhearers: readonly number[];
  /** Those that may take a move or forge. */
  readonly movers: readonly number[];

  readonly #nodes: readonly number[];
  readonly #isAttacker: readonly boolean[];
  readonly #movers: readonly number[];
  readonly #time: Time;
  readonly #events = new Map<number, number>();
  #questions = 0;

  constructor(
    readonly states: NodeStates,
    readonly size: number,
    readonly links: Links,
    public chooser: Chooser,
    /** The reduction `idle-losses`: no node misses a frame that would change nothing. */
    private readonly skipsIdleLosses = false,
  ) {
    const { reactions, scenario } = states;
    this.scenario = scenario;
    this.progress = new ProgressTable(scenario.flows.length);
    this.width = size + 1;
    this.#nodes = range(size);
    this.#time = new Time(this);
    this.#isAttacker = this.#nodes.map((node) => isAttacker(scenario, node));
    const programs = this.#nodes.map((node) => reactions.program(reactions.programId(node, size)).program);
    this.overhearers = this.#nodes.filter((node) => overhears(programs[node]!));
    this.#movers = this.#nodes.filter((node) => offersMoves(programs[node]!));
    const forgers = this.#nodes.filter((node) => programs[node]!.model.definition.forges);
    if (forgers.length > 0) this.forging = new Forging(states, forgers, this.#audience.bind(this));
    this.movers = [...this.#movers, ...forgers];
  }

  /** The row before the `START` step. */
  initial(): Int32Array {
    return Int32Array.from([...this.#nodes.map((node) => this.states.unstarted(node, this.size)), 0]);
  }

  progressOf(row: Int32Array): Progress {
    return this.progress.all[row[this.size]!]!;
  }

  /** The flags of all nodes, joined. */
  flagsOf(row: Int32Array): number {
    const { flags } = this.states;
    let all = 0;
    for (let node = 0; node < this.size; node++) all |= flags[row[node]!]!;
    return all;
  }

  /** Whether a packet or a round is still to come. */
  isUnfinished(row: Int32Array): boolean {
    const { round, sent } = this.progressOf(row);
    const { rounds, packets } = this.scenario.bounds;
    return round < rounds || sent.some((count) => count < packets);
  }

  /** Writes the enabled steps into `steps`, in a fixed order with the optional ones last, and returns their number. */
  enabled(row: Int32Array, steps: number[]): number {
    const { size, states } = this;
    const { bounds } = this.scenario;
    const { round, sent, justSent, changes } = this.progressOf(row);
    let count = 0;
    if (round === 0) {
      steps[count++] = stepOf(START);
      return count;
    }
    const { flags } = states;
    const all = this.flagsOf(row);
    const isFree = (all & DELAYS_PACKETS[bounds.sends]) === 0;

    for (let flow = 0; flow < sent.length; flow++) if (sent[flow] === 0) steps[count++] = stepOf(SEND, flow);
    const honestWait = bounds.schedule === 'attacker-first' && this.#isAttackerQueued(row);
    for (let node = 0; node < size; node++) {
      if (flags[row[node]!]! & QUEUED && (!honestWait || this.#isAttacker[node]))
        steps[count++] = stepOf(TRANSMIT, node);
    }
    if (all & AWAITING) count = this.#time.due(row, all, TIMER, steps, count);
    for (let flow = 0; flow < sent.length; flow++) {
      const isLeft = sent[flow]! > 0 && sent[flow]! < bounds.packets;
      if (isLeft && (isFree || flow === justSent)) steps[count++] = stepOf(SEND, flow);
    }
    if (count === 0 && round < bounds.rounds) steps[count++] = stepOf(NEW_ROUND);

    if (bounds.ticks && all & TIMING) count = this.#time.due(row, all, TICK, steps, count);
    for (const node of this.#movers) {
      if (states.hear(row[node]!, states.moveEvent) !== row[node]) steps[count++] = stepOf(MOVE, node);
    }
    if (this.forging) {
      for (const node of this.forging.nodes)
        if (this.forging.repertoireOf(row, node)) steps[count++] = stepOf(MOVE, node, FORGING);
    }
    if (changes.length < bounds.linkChanges && !this.links.late) {
      for (let a = 0; a < size; a++) for (let b = a + 1; b < size; b++) steps[count++] = stepOf(LINK_CHANGE, a, b);
    }
    return count;
  }

  /** The flags of nodes under which `enabled` may have more than all transmissions and some moves, while a frame waits. */
  othersIf({ sent, justSent, changes }: Progress): number {
    const { sends, packets, schedule, linkChanges, timers } = this.scenario.bounds;
    const maySend = justSent !== undefined || sent.some((count) => count === 0 || (sends === 'any' && count < packets));
    const mayChange = changes.length < linkChanges && !this.links.late;
    return maySend || mayChange || schedule !== 'any' ? QUEUED : timers === 'eager' ? TIMING : 0;
  }

  /** False only if one of the `movers` in this state has no move and cannot forge. */
  mayMove(state: number): boolean {
    const { states, forging } = this;
    const { node } = states.all[state]!;
    if (this.#movers.includes(node) && states.hear(state, states.moveEvent) !== state) return true;
    if (!forging?.nodes.includes(node)) return false;
    return forging.nodes.length > 1 || forging.repertoireOf(new Int32Array(this.size).fill(state), node) !== null;
  }

  apply(row: Int32Array, step: number): void {
    this.transmitted = undefined;
    this.#questions = 0;
    this.links.late?.used.fill(0);
    if (this.handedTo.length > 0) this.handedTo.length = 0;
    const first = firstOf(step);
    const kind = kindOf(step);
    this.#time.beginStep(row, kind === SEND || kind === MOVE || kind === NEW_ROUND);
    // A link may change late, within any step, so a change parts no packets.
    if (this.progressOf(row).justSent !== undefined && kind !== LINK_CHANGE) this.advance(row, SENDING_PAUSED);
    if (kind === TRANSMIT) this.#transmit(row, first);
    else if (kind === TIMER || kind === TICK) this.#fire(row, first, secondOf(step));
    else if (kind === SEND) this.#send(row, first);
    else if (kind === MOVE && secondOf(step) === FORGING) this.#forge(row, first);
    else if (kind === MOVE) this.#react(row, first, this.states.moveEvent);
    else if (kind === LINK_CHANGE) this.advance(row, LINK_CHANGED, pairCode(first, secondOf(step)));
    else if (kind === NEW_ROUND) this.#newRound(row);
    else this.#start(row);
    this.#time.endStep(row);
  }

  /** Whether a link is up now. */
  isUp(row: Int32Array, a: number, b: number): boolean {
    if (a === b) return false;
    const { late } = this.links;
    if (late && !((late.used[a]! >> b) & 1)) {
      late.used[a]! |= 1 << b;
      late.used[b]! |= 1 << a;
      if (this.mayChangeLate(row) && this.chooser.choose(2, 'link') === 1)
        this.advance(row, LINK_CHANGED, pairCode(a, b));
    }
    return this.links.isLinked(a, b) !== this.#isFlipped(row, a, b);
  }

  /** Whether any link may have changed with no step to show it. */
  mayChangeLate(row: Int32Array): boolean {
    return this.links.late !== undefined && this.progressOf(row).changes.length < this.scenario.bounds.linkChanges;
  }

  /** False only if the link is certain to be down. This is no read. */
  #mayBeUp(row: Int32Array, a: number, b: number): boolean {
    return this.links.mayBe(a, b, !this.#isFlipped(row, a, b)) || this.mayChangeLate(row);
  }

  #mayLose(row: Int32Array): boolean {
    return this.progressOf(row).losses < this.scenario.bounds.losses;
  }

  #isFlipped(row: Int32Array, a: number, b: number): boolean {
    const { changes } = this.progressOf(row);
    return changes.length > 0 && timesChanged(changes, a, b) % 2 === 1;
  }

  #isAttackerQueued(row: Int32Array): boolean {
    return this.#nodes.some((node) => this.#isAttacker[node] && this.states.flags[row[node]!]! & QUEUED);
  }

  advance(row: Int32Array, what: Advance, argument = 0): void {
    row[this.size] = this.progress.after(row[this.size]!, what, argument);
  }

  #transmit(row: Int32Array, sender: number): void {
    const { states } = this;
    const frame = states.all[row[sender]!]!.queue[0]!;
    row[sender] = states.popped(row[sender]!);
    if (this.#air(row, frame)) return;
    // To forge data for a node out of range is one more way to drop it.
    const isThrownAway = frame.packets.length > 0 && frame.outgoing.value.forged && !this.#isInRange(row, frame);
    if (isThrownAway) row[sender] = states.marked(row[sender]!, ACTED | GUILTY);
    this.#react(row, sender, states.failed(frame));
  }

  #isInRange(row: Int32Array, { sender, to }: Transmission): boolean {
    return to >= 0 && to < this.size && this.isUp(row, sender, to);
  }

  /** A forged frame is made and sent in one step, so no state holds it. Nothing waits to hear whether it arrived. */
  #forge(row: Int32Array, sender: number): void {
    const { states } = this;
    const forgery = this.forging!.pick(row, sender, this.chooser);
    if (this.log) this.#note(sender, this.forging!.event, { ...noEffects(), choices: [forgery.recipe] });
    row[sender] = states.marked(row[sender]!, forgery.marks);
    this.#react(row, sender, this.forging!.event);
    if (!this.courier?.(row, forgery.transmission)) this.#air(row, forgery.transmission);
  }

  /** The nodes that may get a frame, whatever the undecided links turn out to be. */
  #audience(row: Int32Array, sender: number, to: number): number[] {
    const nodes = to === BROADCAST ? this.#nodes : new Set([to, ...this.overhearers]);
    // An absent link is asked for in full, so that the search knows that the step depended on it.
    const isNear = (node: number): boolean => this.#mayBeUp(row, sender, node) || this.isUp(row, sender, node);
    return [...nodes].filter((node) => node >= 0 && node !== sender && isNear(node));
  }

  /** Returns false for a unicast that misses its addressee. */
  #air(row: Int32Array, frame: Transmission): boolean {
    this.transmitted = frame;
    if (!this.progressOf(row).hasData && frame.packets.length > 0) this.advance(row, DATA_SENT);
    return deliver(this, row, frame);
  }

  around(row: Int32Array, { sender }: Transmission, overhearersOnly: boolean): readonly number[] {
    if (overhearersOnly) return this.overhearers;
    return this.progressOf(row).changes.length > 0 ? this.#nodes : this.links.candidates(sender);
  }

  reachesAddressee(row: Int32Array, frame: Transmission): boolean {
    return this.#isInRange(row, frame) && !this.#isLost(row, frame.to, 'loss');
  }

  handToAddressee(row: Int32Array, frame: Transmission): void {
    this.#receive(row, frame, frame.to, frame.heard, this.states.hear(row[frame.to]!, frame.heard));
  }

  offer(row: Int32Array, frame: Transmission, node: number, isOverheard: boolean): void {
    const { sender } = frame;
    if (node === sender) return;
    const event = isOverheard ? this.states.overheard(frame) : frame.heard;
    if (!this.#mayBeUp(row, sender, node)) {
      if (this.links.notesReads && this.#wouldMatter(row, frame, node, event)) this.links.isLinked(sender, node);
      return;
    }
    const next = this.states.hear(row[node]!, event);
    const matters = next !== row[node] || this.#handsOver(frame, node, event);
    const mayMiss = this.#mayLose(row) && this.isWorthMissing(matters);
    // The link rule: if hearing a frame would not matter, neither does the link, and the lazy search leaves it undecided.
    if (!(matters || mayMiss || this.log) || !this.isUp(row, sender, node)) return;
    if (!(mayMiss && this.#isLost(row, node, matters ? 'loss' : 'idle-loss')))
      this.#receive(row, frame, node, event, next);
  }

  isWorthMissing(matters: boolean): boolean {
    return matters || !this.skipsIdleLosses;
  }

  #wouldMatter(row: Int32Array, frame: Transmission, node: number, event: number): boolean {
    return !this.states.wouldIgnore(row[node]!, event) || this.#handsOver(frame, node, event);
  }

  #handsOver({ packets, sender, heard }: Transmission, node: number, event: number): boolean {
    return packets.length > 0 && event === heard && this.#isAttacker[node]! && !this.#isAttacker[sender];
  }

  #isLost(row: Int32Array, node: number, about: 'loss' | 'idle-loss'): boolean {
    if (!this.#mayLose(row) || this.chooser.choose(2, about) === 0) return false;
    this.advance(row, LOSS);
    this.log?.missed.push(node);
    return true;
  }

  #receive(row: Int32Array, frame: Transmission, node: number, event: number, next: number): void {
    if (this.#handsOver(frame, node, event)) this.handedTo.push(node);
    this.log?.[event === frame.heard ? 'heard' : 'overheard'].push(node);
    this.#react(row, node, event, next);
  }

  #react(row: Int32Array, node: number, event: number, next = this.states.hear(row[node]!, event)): void {
    if (next >= 0 && !this.log) {
      row[node] = next;
      return;
    }
    const branches = next >= 0 ? this.states.branches(row[node]!, event) : this.states.fork(next);
    const branch = branches[branches.length > 1 ? this.chooser.choose(branches.length, 'node') : 0];
    this.#note(node, event, branch?.effects);
    if (!branch) return;
    const waited = branch.keptTimers === undefined ? 0 : this.#time.wait(row, node, branch.keptTimers);
    if (waited > 0) this.log?.waits.push({ node, time: waited });
    row[node] = waited > 0 ? this.states.after(row[node]!, branch.outcome) : branch.state;
    for (const about of branch.effects.asks) this.#react(row, node, this.#neighbours(row, node, about));
  }

  #note(node: number, event: number, effects: Effects | undefined): void {
    this.log?.reactions.push({ node, event: this.states.reactions.events.all[event]!.value, effects });
  }

  #neighbours(row: Int32Array, asker: number, address: string): number {
    const links: Neighbourhood = {
      isLinked: (a, b) => this.isUp(row, a, b),
      neighboursOf: (node) => this.#nodes.filter((other) => this.isUp(row, node, other)),
    };
    return this.states.event(neighboursEvent(links, asker, address, ++this.#questions));
  }

  #fire(row: Int32Array, node: number, index: number): void {
    const { label } = this.#time.fire(row, node, index);
    const event = this.#event(stepOf(TIMER) + 8 * label.id, () => label.value.event);
    this.#react(row, node, event);
  }

  #send(row: Int32Array, flow: number): void {
    const { flows, bounds } = this.scenario;
    const [[source, dest], { round, sent }] = [flows[flow]!, this.progressOf(row)];
    const id = (round - 1) * bounds.packets + sent[flow]! + 1;
    const send = (): NodeEvent => ({ type: 'send', packet: makePacket(nodeId(source), nodeId(dest), id) });
    this.advance(row, PACKET_SENT, flow);
    if (bounds.sends === 'usual' && sent[flow]! + 1 < bounds.packets) this.advance(row, SENDING, flow);
    this.#react(row, source, this.#event(stepOf(SEND, flow, id), send));
  }

  #newRound(row: Int32Array): void {
    const event = this.#event(stepOf(NEW_ROUND), () => ({ type: 'newRound' }));
    this.advance(row, NEXT_ROUND);
    for (const node of this.#nodes) this.#react(row, node, event);
  }

  #start(row: Int32Array): void {
    const { flows, routes, bounds } = this.scenario;
    const [lowest, highest] = bounds.initialSeq;
    this.advance(row, NEXT_ROUND);
    for (const node of this.#nodes) {
      const isDest = flows.some(([, dest]) => dest === node);
      const seq = isDest ? lowest + (highest > lowest ? this.chooser.choose(highest - lowest + 1, 'seq') : 0) : 1;
      const start = (): NodeEvent => {
        const own = routes.filter((route) => route.node === node);
        const table = own.map(({ dest, next, hops, seq }) => ({
          dest: nodeId(dest),
          next: nodeId(next),
          hops,
          seq,
          valid: true,
        }));
        return { type: 'start', seq, routes: table };
      };
      this.#react(row, node, this.#event(stepOf(START, node, seq), start));
    }
  }

  #event(key: number, make: () => NodeEvent): number {
    return remembered(this.#events, key, () => this.states.event(make()));
  }
}
