// The fixed point in one world: every state that a node can be in, and every frame that can be sent, up to the names of relays.
// Any frame that was ever sent may come to any node in range, at any time and any number of times.
import { offersMoves, overhears } from '../machine/reaction.js';
import { canonical } from '../machine/values.js';
import { nodeId } from '../model/node-id.js';
import { makePacket } from '../model/tokens.js';
import { BROADCAST } from '../network/delivery.js';
import type { NodeStates, Transmission } from '../network/node-states.js';
import { firstRelay, isAttacker } from '../network/scenario.js';
import { remembered } from '../support/maps.js';
import type { Intruder } from './intruder.js';
import type { Setting } from './setting.js';
import type { Single } from './single-node.js';
import { renaming, type World } from './world.js';

/** What a sent frame can be to one node. */
export interface Arrival {
  readonly event: number;
  /** In the names of the receiver. Absent for a link failure. */
  readonly frame?: Transmission;
  /** Its place among the frames of the saturation. */
  readonly origin: number;
}

/** Told of each step that changes a node or sends a frame. `reached` is in the names of `before`, and `after` in its own. */
export type StepListener = (step: {
  readonly before: Single;
  readonly reached: Single;
  readonly after: Single;
  readonly sent: readonly number[];
  readonly arrival?: Arrival;
}) => void;

interface Entry {
  readonly state: Single;
  /** The arrivals for all states that name the same nodes. */
  readonly inbox: Inbox;
  /** How many of those it has had, or -1 before its own steps. */
  handled: number;
}

interface Inbox {
  readonly node: number;
  readonly held: readonly number[];
  readonly overhears: boolean;
  readonly arrivals: Arrival[];
  /** How many frames it has been filled from. */
  frames: number;
}

const DROPPED = -1;
const ENDS_RUN = -2;

export class Saturation {
  readonly frames: Transmission[] = [];
  hasAttackerActed = false;
  readonly #states: NodeStates;
  readonly #entries: Entry[] = [];
  readonly #inboxes = new Map<string, Inbox>();
  /** The form with the first names, by the id of any form. A state past a cap has none. */
  readonly #stateForms = new Map<number, Single | null>();
  readonly #frameForms = new Map<number, number>();

  constructor(
    readonly world: World,
    private readonly setting: Setting,
    private readonly intruder?: Intruder,
    private readonly onStep?: StepListener,
  ) {
    this.#states = setting.singles.states;
  }

  get nodeStates(): Single[] {
    return this.#entries.map(({ state }) => state);
  }

  /** Each frame in which an honest node may hand data to an attacker, with that attacker. */
  get handOvers(): { readonly frame: Transmission; readonly to: number }[] {
    const { scenario } = this.#states;
    const attackers = scenario.attackers.map((_, i) => scenario.named + i);
    return this.frames
      .filter(({ packets, sender }) => packets.length > 0 && !isAttacker(scenario, sender))
      .flatMap((frame) =>
        attackers
          .filter((to) => (frame.to === to || frame.to === BROADCAST) && this.world.mayLink(frame.sender, to))
          .map((to) => ({ frame, to })),
      );
  }

  /** `onRound` is called whenever each state has had its turn. */
  async close(onRound?: () => void): Promise<void> {
    const { budget } = this.setting;
    for (const [node] of this.world.members) this.#start(node!);
    for (let isBusy = true; isBusy; ) {
      isBusy = false;
      // In rounds, so that frames and states grow together.
      for (const entry of [...this.#entries]) {
        isBusy = this.#advance(entry) || isBusy;
        if (budget.isSliceOver) await budget.pause();
      }
      onRound?.();
      isBusy ||= await this.#attack();
    }
  }

  #start(node: number): void {
    const { flows, bounds } = this.#states.scenario;
    const before = this.setting.singles.unstarted(node, this.world.size);
    const [lowest, highest] = flows.some(([, dest]) => dest === node) ? bounds.initialSeq : [1, 1];
    for (let seq = lowest; seq <= highest; seq++)
      this.#step(before, this.#states.event({ type: 'start', seq, routes: [] }));
  }

  /** Returns whether there was anything to do. */
  #advance(entry: Entry): boolean {
    const { state, inbox } = entry;
    while (inbox.frames < this.frames.length) this.#fill(inbox, inbox.frames++);
    const [first, end] = [entry.handled, inbox.arrivals.length];
    if (first < 0) this.#ownSteps(state);
    for (let i = Math.max(first, 0); i < end; i++) {
      const arrival = inbox.arrivals[i]!;
      if (arrival.frame && state.node === this.intruder?.node) this.intruder.hear(state, arrival.frame);
      this.#step(state, arrival.event, arrival);
    }
    entry.handled = end;
    return first < end;
  }

  /** Packets, moves and timers, each at any moment. */
  #ownSteps(state: Single): void {
    const { singles } = this.setting;
    const { scenario, reactions, moveEvent } = this.#states;
    const { timers, sent } = state.agenda.value;
    for (const [flow, [source, dest]] of scenario.flows.entries()) {
      if (source !== state.node || sent[flow] === scenario.bounds.packets) continue;
      const packet = makePacket(nodeId(source), nodeId(dest), sent[flow]! + 1);
      const sending = singles.withAgenda(state, { sent: sent.with(flow, packet.id) });
      this.#step(state, this.#states.event({ type: 'send', packet }), undefined, sending);
    }
    if (offersMoves(reactions.program(state.program).program)) this.#step(state, moveEvent);
    for (const [name, { event, repeats }] of Object.entries(timers)) {
      const { [name]: _, ...others } = timers;
      const fired = repeats ? state : singles.withAgenda(state, { timers: others });
      this.#step(state, this.#states.event(event), undefined, fired);
    }
  }

  /** Adds the frame under each way in which its relays can be those that the node knows, or others. */
  #fill({ node, held, overhears, arrivals }: Inbox, origin: number): void {
    const { world } = this;
    const sent = this.frames[origin]!;
    const relays = this.#relaysOf(sent.sender, sent.outgoing.relays);
    for (const names of world.namings(relays, held)) {
      const rename = renaming(relays, names) ?? ((each) => each);
      const [sender, to] = [rename(sent.sender), rename(sent.to)];
      const isInRange = world.mayLink(sender, node);
      const isHeard = sent.tunnel ? to === node : isInRange && (to === node || to === BROADCAST);
      const isOverheard = overhears && !sent.tunnel && isInRange && !isHeard;
      const mayFail = !sent.tunnel && sender === node && to !== BROADCAST;
      if (!isHeard && !isOverheard && !mayFail) continue;
      const frame = this.#states.transmission(sender, canonical(sent.outgoing.value, rename));
      if (mayFail) arrivals.push({ event: this.#states.failed(frame), origin });
      else arrivals.push({ event: isHeard ? this.#heard(frame) : this.#overheard(frame), frame, origin });
    }
  }

  #heard(frame: Transmission): number {
    return this.#bare(frame.heard);
  }

  #overheard(frame: Transmission): number {
    return this.#bare(this.#states.overheard(frame));
  }

  #bare(event: number): number {
    const { value } = this.#states.reactions.events.all[event]!;
    return this.setting.keepsTrails || !value.trails ? event : this.#states.event({ ...value, trails: undefined });
  }

  /** Gives each state in range every forged frame that it tells apart. Returns whether there was anything to do. */
  async #attack(): Promise<boolean> {
    const { intruder, setting } = this;
    if (!intruder) return false;
    intruder.learn();
    let isBusy = false;
    for (const { state } of [...this.#entries]) {
      if (!this.world.mayLink(state.node, intruder.node) || !intruder.hasNewsFor(state)) continue;
      isBusy = true;
      for (const { frame, isOverheard } of intruder.forgeriesFor(state))
        this.#step(state, isOverheard ? this.#overheard(frame) : this.#heard(frame));
      this.hasAttackerActed = true;
      if (setting.budget.isSliceOver) await setting.budget.pause();
    }
    return isBusy || intruder.mustListenAgain;
  }

  /** `from` is `before` with what the step changes outside the machine. */
  #step(before: Single, event: number, arrival?: Arrival, from = before): void {
    const { singles, keepsTrails, budget } = this.setting;
    budget.states++;
    const steps = singles.steps(from, event, this.world, keepsTrails);
    if (steps.length === 0 && from !== before) this.#reach(before, from, [], arrival);
    for (const { after, sent, acted } of steps) {
      this.hasAttackerActed ||= acted;
      this.#reach(before, after, sent, arrival);
    }
  }

  #reach(before: Single, reached: Single, frames: readonly Transmission[], arrival: Arrival | undefined): void {
    const places = frames.map((frame) => this.#add(frame));
    // Past a cap on numbers the node itself would count on for ever.
    const after = places.includes(ENDS_RUN) ? null : this.#formOf(reached);
    if (after) this.onStep?.({ before, reached, after, sent: places.filter((place) => place >= 0), arrival });
  }

  /** A node's own name comes first. */
  #relaysOf(node: number, ...lists: (readonly number[])[]): number[] {
    return [...new Set([...(node >= firstRelay(this.#states.scenario) ? [node] : []), ...lists.flat()])];
  }

  #isWithinCap(node: number, relays: readonly number[]): boolean {
    return this.setting.caps.allows('relays', relays.length - Number(relays[0] === node));
  }

  #formOf(state: Single): Single | null {
    return remembered(this.#stateForms, state.id, () => {
      const relays = this.#relaysOf(state.node, state.local.relays, state.agenda.relays);
      if (!this.#isWithinCap(state.node, relays) || !this.setting.caps.allowsState(state.local.value)) return null;
      const held = this.world.firstNames(relays);
      const rename = renaming(relays, held);
      const form = rename ? this.setting.singles.renamed(state, rename) : state;
      if (this.#stateForms.has(form.id)) return this.#stateForms.get(form.id)!;
      this.#stateForms.set(form.id, form);
      this.#entries.push({ state: form, inbox: this.#inboxOf(form, held), handled: -1 });
      return form;
    });
  }

  #inboxOf({ node, program }: Single, held: readonly number[]): Inbox {
    const shared = held.filter((relay) => this.world.members[this.world.groupOf(relay)]!.length > 1);
    return remembered(this.#inboxes, `${node} ${shared.sort((a, b) => a - b)}`, () => ({
      node,
      held: shared,
      overhears: overhears(this.#states.reactions.program(program).program),
      arrivals: [],
      frames: 0,
    }));
  }

  /** Returns its place among the frames, or why it has none. */
  #add(frame: Transmission): number {
    return remembered(this.#frameForms, frame.id, () => {
      const passed = this.setting.caps.passedByFrame(frame.outgoing.value.frame, true);
      if (passed === 'numbers') return ENDS_RUN;
      const relays = this.#relaysOf(frame.sender, frame.outgoing.relays);
      if (passed || !this.#isWithinCap(frame.sender, relays)) return DROPPED;
      const rename = renaming(relays, this.world.firstNames(relays));
      const form = rename
        ? this.#states.transmission(rename(frame.sender), canonical(frame.outgoing.value, rename))
        : frame;
      return remembered(this.#frameForms, form.id, () => this.frames.push(form) - 1);
    });
  }
}
