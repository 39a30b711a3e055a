// One run: the steps of src/network/network.ts, each taken when the clock says so.

import { fastDriver } from '../machine/driver.js';
import { type Surroundings, toHonestMachine } from '../machine/macrostep.js';
import {
  type Effects,
  honestOf,
  MOVE,
  type Outgoing,
  offersMoves,
  overhears,
  type Program,
  type TimerChange,
} from '../machine/reaction.js';
import { sealed } from '../machine/sealing.js';
import { type NodeEvent, timerUnitOf } from '../model/definition.js';
import type { FrameDeclarations } from '../model/fields.js';
import type { NodeId } from '../model/node-id.js';
import { type Packet, packetsIn } from '../model/tokens.js';
import { heardEvent, linkFailureEvent, overheardEvent } from '../network/air.js';
import {
  type Addressed,
  addresseeOf,
  BROADCAST,
  type Channel,
  deliver,
  type Neighbourhood,
  neighboursEvent,
} from '../network/delivery.js';
import { Random } from '../support/random.js';
import { Clock, Timers } from './clock.js';
import { Machine } from './machine.js';
import { airtime, sizeOf } from './medium.js';
import { type RunResult, resultOf } from './metrics.js';
import { hopsOf, oneHopOn, PacketLog } from './packet-log.js';
import { partsOf, type Setup } from './setup.js';
import { faultAt, type Station } from './station.js';
import { runFlow } from './traffic.js';

interface Sent extends Addressed {
  readonly outgoing: Outgoing;
  readonly heard: NodeEvent;
  readonly packets: readonly Packet[];
}

/** The flows stop at the end of a run, and the packets under way get this many seconds more. */
const GRACE = 1;
/** A node that offers moves takes one about this often, in seconds. */
const MOVE_INTERVAL = 1;
/** As IP's time to live, but never so low that a packet without a loop could reach it. */
const MIN_HOP_LIMIT = 64;
const EVENTS_PER_SLICE = 5000;

/** As most reactions are: to a copy of a request that the node has seen. */
const isIdle = ({ timers, sends, delivered, discarded, asks }: Effects): boolean =>
  timers.length + sends.length + delivered.length + discarded.length + asks.length === 0;

export class Simulation implements Channel<Station, Sent>, Neighbourhood {
  readonly clock = new Clock();
  readonly #packetLog = new PacketLog();
  readonly #routing = { frames: 0, bytes: 0 };
  readonly #frames: FrameDeclarations;
  readonly #air: Random;
  readonly #stations: readonly Station[];
  /** The node at each place of the terrain. */
  readonly #nodeAt: readonly number[];
  readonly #hasOverhearers: boolean;
  #acting: Station;

  constructor(
    readonly setup: Setup,
    engine: Omit<Surroundings, 'choose'> = { driver: fastDriver, takesShortcuts: true },
  ) {
    const { protocol, attackers, flows, duration, seed } = setup;
    const [choices, traffic] = [new Random(seed, 'choices'), new Random(seed, 'traffic')];
    const surroundings = {
      ...engine,
      choose: (count: number) => choices.below(count),
      draw: (probability: number) => choices.real() < probability,
    };
    const trials = new Map([protocol, ...attackers].map((model) => [model, new Map<string, number>()]));
    this.#frames = protocol.definition.frames;
    this.#air = new Random(seed, 'medium');
    const machineOf = (program: Program, id: NodeId): Machine =>
      new Machine(program, id, surroundings, setup.isAudited ? trials.get(program.model) : undefined);
    this.#stations = partsOf(setup).map((part) => {
      const { id, program } = part;
      const isAttacker = program.knows !== undefined;
      const startTime = isAttacker ? Number(program.model.params.startTime ?? 0) : 0;
      const first = startTime > 0 ? honestOf(program) : program;
      const machine = machineOf(first, id);
      // The honest machine lives on inside an attacker that follows the protocol, and so do its timers.
      const fire = (event: NodeEvent): void => {
        if (station.machine === machine) this.#react(station, event);
        else if (station.machine.local.inner) this.#react(station, toHonestMachine(event));
      };
      const timers = new Timers<NodeEvent>(this.clock, fire);
      const station: Station = { ...part, isAttacker, overhears: overhears(first), machine, timers, queue: [] };
      if (startTime > 0) this.clock.at(startTime, () => this.#turnAttacker(station, machineOf(program, id), choices));
      return station;
    });
    this.#nodeAt = this.#stations.toSorted((a, b) => a.place - b.place).map(({ node }) => node);
    this.#hasOverhearers = this.#stations.some(({ program }) => overhears(program));
    this.#acting = this.#stations[0]!;

    for (const station of this.#stations) {
      this.clock.at(0, () => this.#react(station, { type: 'start', seq: 1, routes: [] }));
      if (offersMoves(station.machine.program)) this.#planMove(station, choices);
    }
    for (const flow of flows) {
      const [source, dest] = [flow.source, flow.destination].map(
        (end) => this.#stations.find(({ name }) => name === end)!,
      );
      runFlow(flow, duration, this.clock, traffic.fork(), () => {
        const packet = this.#packetLog.create(source!.id, dest!.id, flow.packetSize, this.clock.now);
        this.#react(source!, { type: 'send', packet });
      });
    }
  }

  /** Does a slice of the work, and tells whether there is more. */
  advance(): boolean {
    return this.#guarded(() => this.clock.advance(this.setup.duration + GRACE, EVENTS_PER_SLICE));
  }

  result(): RunResult {
    return this.#guarded(() => resultOf(this.setup, this.#stations, this.#packetLog, this.#routing));
  }

  #guarded<R>(work: () => R): R {
    try {
      return sealed(work);
    } catch (error) {
      throw faultAt(error, this.#acting, this.#stations, this.setup.seed, this.clock.now);
    }
  }

  #turnAttacker(station: Station, machine: Machine, random: Random): void {
    const honest = station.machine.local;
    station.machine = machine;
    station.overhears = overhears(machine.program);
    station.timers = new Timers<NodeEvent>(this.clock, (event) => this.#react(station, event));
    this.#react(station, { type: 'start', seq: 1, routes: [] });
    if (machine.local.inner) machine.local = { ...machine.local, inner: honest };
    if (offersMoves(machine.program)) this.#planMove(station, random);
  }

  #planMove(station: Station, random: Random): void {
    this.clock.at(this.clock.now + random.between(0, 2 * MOVE_INTERVAL), () => {
      this.#react(station, MOVE);
      this.#planMove(station, random);
    });
  }

  #react(station: Station, event: NodeEvent, depth = 0): Effects {
    this.#acting = station;
    const effects = station.machine.receive(event);
    if (isIdle(effects)) return effects;
    for (const change of effects.timers) this.#changeTimer(station, change);
    for (const packet of effects.delivered) this.#packetLog.deliver(packet, this.clock.now);
    for (const { packet, reason } of effects.discarded) this.#packetLog.lose(packet, reason);
    for (const outgoing of effects.sends) this.#enqueue(station, outgoing);
    for (const about of effects.asks)
      this.#react(station, neighboursEvent(this, station.node, about, depth + 1), depth + 1);
    return effects;
  }

  #changeTimer({ timers }: Station, change: TimerChange): void {
    if (!change.event) {
      timers.stop(change.name);
      return;
    }
    const seconds = (change.duration * timerUnitOf(this.setup.protocol)) / 1000;
    if (change.keepsEarlier) timers.setAside(change.name);
    timers.start(change.name, seconds, change.event, change.isPeriodic);
  }

  isLinked(a: number, b: number): boolean {
    const [from, to] = [this.#stations[a], this.#stations[b]];
    return from !== undefined && to !== undefined && this.setup.terrain.isLinked(from.place, to.place, this.clock.now);
  }

  neighboursOf(node: number): number[] {
    return this.setup.terrain
      .neighbours(this.#stations[node]!.place, this.clock.now)
      .map((place) => this.#nodeAt[place]!);
  }

  #enqueue(station: Station, outgoing: Outgoing): void {
    const { medium } = this.setup;
    const { frame, to } = outgoing;
    if (station.queue.length >= medium.queue) {
      this.#lose(packetsIn(frame), 'queue full');
      return;
    }
    const ready = this.clock.now + (to === undefined ? this.#air.between(0, medium.jitter / 1000) : 0);
    if (station.queue.push({ outgoing, ready }) === 1) this.#planTransmission(station);
  }

  #planTransmission(station: Station): void {
    const { outgoing, ready } = station.queue[0]!;
    const bytes = sizeOf(this.#frames, outgoing.frame);
    const seconds = airtime(this.setup.medium, bytes, outgoing.to !== undefined, this.#air);
    this.clock.at(Math.max(ready, this.clock.now) + seconds, () => {
      station.queue.shift();
      if (station.queue.length > 0) this.#planTransmission(station);
      this.#transmit(station, outgoing, bytes);
    });
  }

  #transmit(sender: Station, outgoing: Outgoing, bytes: number): void {
    const arriving = oneHopOn(outgoing.frame);
    const packets = arriving === outgoing.frame ? [] : packetsIn(arriving);
    if (packets.length === 0 && !outgoing.tunnel) {
      this.#routing.frames++;
      this.#routing.bytes += bytes;
    }
    const hopLimit = Math.max(MIN_HOP_LIMIT, this.#stations.length);
    if (packets.some((packet) => hopsOf(packet) > hopLimit)) {
      this.#lose(packets, 'loop');
      return;
    }
    const heard = heardEvent(sender.id, { ...outgoing, frame: arriving });
    const frame = { outgoing, heard, packets, to: addresseeOf(outgoing), tunnel: outgoing.tunnel === true };
    if (frame.to === BROADCAST) this.#lose(packets, 'broadcast');
    if (deliver(this, sender, frame)) return;
    this.#lose(packets, this.isLinked(sender.node, frame.to) ? 'frame lost' : 'link failure');
    this.#react(sender, linkFailureEvent(sender.id, outgoing));
  }

  around(sender: Station, _: Sent, overhearersOnly: boolean): readonly number[] {
    if (!overhearersOnly) return this.neighboursOf(sender.node);
    return this.#hasOverhearers ? this.neighboursOf(sender.node).filter((node) => this.#stations[node]!.overhears) : [];
  }

  reachesAddressee(sender: Station, { to }: Sent): boolean {
    return this.isLinked(sender.node, to) && !this.#isMissed();
  }

  handToAddressee(_: Station, frame: Sent): void {
    this.#receive(this.#stations[frame.to]!, frame);
  }

  offer(_: Station, frame: Sent, node: number, isOverheard: boolean): void {
    if (this.#isMissed()) return;
    if (isOverheard) this.#react(this.#stations[node]!, overheardEvent(frame.heard, frame.outgoing));
    else this.#receive(this.#stations[node]!, frame);
  }

  #receive(node: Station, { heard, packets }: Sent): void {
    const { sends, delivered, discarded } = this.#react(node, heard);
    if (packets.length === 0 || delivered.length + discarded.length > 0) return;
    const isPassedOn = sends.some(({ frame }) => packetsIn(frame).length > 0);
    if (!isPassedOn) this.#lose(packets, node.isAttacker ? 'attacker' : 'refused');
  }

  #isMissed(): boolean {
    return this.setup.medium.loss > 0 && this.#air.between(0, 1) < this.setup.medium.loss;
  }

  #lose(packets: readonly Packet[], reason: string): void {
    for (const packet of packets) this.#packetLog.lose(packet, reason);
  }
}
