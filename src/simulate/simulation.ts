// One run: the steps of src/network/network.ts, each taken when the clock says so.
import { type NodeEvent, timerUnitOf } from '../model/definition.js';
import { type FrameDeclarations, packetFields } from '../model/fields.js';
import { ModelError } from '../model/model-error.js';
import { type NodeId, nodeId, nodeIndex } from '../model/node-id.js';
import type { Packet } from '../model/tokens.js';
import {
  linkFailureEvent,
  MAX_QUESTIONS,
  neighboursEvent,
  type OnAir,
  overheardEvent,
  putOnAir,
} from '../network/air.js';
import { fastDriver } from '../network/node/driver.js';
import {
  type Effects,
  MOVE,
  type Outgoing,
  offersMoves,
  overhears,
  type TimerChange,
} from '../network/node/reaction.js';
import type { Surroundings } from '../network/node/run.js';
import { sealed } from '../network/node/sealing.js';
import { Clock, Timers } from './clock.js';
import { faultAt } from './fault.js';
import { countHop, Ledger } from './ledger.js';
import { Machine } from './machine.js';
import { airtime, sizeOf } from './medium.js';
import { type RunResult, resultOf } from './metrics.js';
import { Random } from './random.js';
import { partsOf, type Setup } from './setup.js';
import { runFlow } from './traffic.js';

export interface Station {
  readonly name: string;
  readonly id: NodeId;
  readonly place: number;
  readonly isAttacker: boolean;
  readonly overhears: boolean;
  readonly machine: Machine;
  readonly timers: Timers<NodeEvent>;
  /** The first frame is on the air, or waits for its time. */
  readonly queue: { readonly outgoing: Outgoing; readonly ready: number }[];
}

/** The flows stop at the end of a run, and the packets under way get this many seconds more. */
export const GRACE = 1;
/** A node that offers moves takes one about this often, in seconds. */
const MOVE_INTERVAL = 1;
/** As IP's time to live, but never so low that a packet without a loop could reach it. */
const MIN_HOP_LIMIT = 64;
const EVENTS_PER_SLICE = 5000;

/** As most reactions are: to a copy of a request that the node has seen. */
const isIdle = ({ timers, sends, delivered, discarded, asks }: Effects): boolean =>
  timers.length + sends.length + delivered.length + discarded.length + asks.length === 0;

export class Simulation {
  readonly clock = new Clock();
  readonly #ledger = new Ledger();
  readonly #routing = { frames: 0, bytes: 0 };
  readonly #frames: FrameDeclarations;
  readonly #air: Random;
  /** By id, and by place in the terrain. */
  readonly #stations: readonly Station[];
  readonly #placed: readonly Station[];
  readonly #hasOverhearers: boolean;
  #acting: Station;

  constructor(
    readonly setup: Setup,
    engine: Omit<Surroundings, 'choose'> = { driver: fastDriver, takesShortcuts: true },
  ) {
    const { protocol, attackers, flows, duration, seed } = setup;
    const [choices, traffic] = [new Random(seed, 'choices'), new Random(seed, 'traffic')];
    const surroundings = { ...engine, choose: (count: number) => choices.below(count) };
    const trials = new Map([protocol, ...attackers].map((model) => [model, new Map<string, number>()]));
    this.#frames = protocol.definition.frames;
    this.#air = new Random(seed, 'medium');
    this.#stations = partsOf(setup).map(({ name, place, program }, node) => {
      const id = nodeId(node);
      const machine = new Machine(program, id, surroundings, setup.isAudited ? trials.get(program.model) : undefined);
      const timers = new Timers<NodeEvent>(this.clock, (event) => this.#react(station, event));
      const isAttacker = program.knows !== undefined;
      const station: Station = {
        name,
        id,
        place,
        isAttacker,
        overhears: overhears(program),
        machine,
        timers,
        queue: [],
      };
      return station;
    });
    this.#placed = this.#stations.toSorted((a, b) => a.place - b.place);
    this.#hasOverhearers = this.#stations.some((station) => station.overhears);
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
        const packet = this.#ledger.create(source!.id, dest!.id, flow.packetSize, this.clock.now);
        this.#react(source!, { type: 'send', packet });
      });
    }
  }

  /** Does a slice of the work, and tells whether there is more. */
  advance(): boolean {
    return this.#guarded(() => this.clock.advance(this.setup.duration + GRACE, EVENTS_PER_SLICE));
  }

  result(): RunResult {
    return this.#guarded(() => resultOf(this.setup, this.#stations, this.#ledger, this.#routing));
  }

  #guarded<R>(work: () => R): R {
    try {
      return sealed(work);
    } catch (error) {
      throw faultAt(error, this.#acting, this.#stations, this.setup.seed, this.clock.now);
    }
  }

  #planMove(station: Station, random: Random): void {
    this.clock.at(this.clock.now + random.between(0, 2 * MOVE_INTERVAL), () => {
      this.#react(station, MOVE);
      this.#planMove(station, random);
    });
  }

  #react(station: Station, event: NodeEvent, depth = 0): Effects {
    if (depth > MAX_QUESTIONS) throw new ModelError('endless-loop', 'it asks about its neighbours without end');
    this.#acting = station;
    const effects = station.machine.feel(event);
    if (isIdle(effects)) return effects;
    for (const change of effects.timers) this.#changeTimer(station, change);
    for (const packet of effects.delivered) this.#ledger.deliver(packet, this.clock.now);
    for (const { packet, reason } of effects.discarded) this.#ledger.lose(packet, reason);
    for (const outgoing of effects.sends) this.#enqueue(station, outgoing);
    for (const about of effects.asks) this.#react(station, this.#answer(station, about), depth + 1);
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

  #answer(asker: Station, about: NodeId): NodeEvent {
    const node = this.#stations[nodeIndex(about)];
    const neighbours = node && (node === asker || this.#isLinked(asker, node)) ? this.#neighbours(node) : [];
    const ids = (stations: Station[]): number[] => stations.map(({ id }) => nodeIndex(id));
    return neighboursEvent(about, ids(neighbours), ids(neighbours.filter((other) => this.#isLinked(asker, other))));
  }

  #isLinked(a: Station, b: Station): boolean {
    return this.setup.terrain.isLinked(a.place, b.place, this.clock.now);
  }

  #neighbours({ place }: Station): Station[] {
    return this.setup.terrain.neighbours(place, this.clock.now).map((other) => this.#placed[other]!);
  }

  #enqueue(station: Station, outgoing: Outgoing): void {
    const { medium } = this.setup;
    const { frame, to } = outgoing;
    if (station.queue.length >= medium.queue) {
      const packets = packetFields(this.#frames[frame.type]!, frame).map((name) => frame[name] as Packet);
      this.#lose(packets, 'queue full');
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
    const onAir = putOnAir(this.#frames, sender.id, outgoing);
    const { packets } = onAir;
    if (packets.length === 0 && !outgoing.tunnel) {
      this.#routing.frames++;
      this.#routing.bytes += bytes;
    }
    const hopLimit = Math.max(MIN_HOP_LIMIT, this.#stations.length);
    if (packets.filter((packet) => countHop(packet) > hopLimit).length > 0) this.#lose(packets, 'loop');
    else if (outgoing.to === undefined) {
      this.#lose(packets, 'broadcast');
      for (const node of this.#neighbours(sender)) if (!this.#isMissed()) this.#receive(node, onAir);
    } else this.#unicast(sender, outgoing, onAir);
  }

  #unicast(sender: Station, outgoing: Outgoing, onAir: OnAir): void {
    const addressee = this.#stations[nodeIndex(outgoing.to!)];
    if (outgoing.tunnel) {
      this.#receive(addressee!, onAir);
      return;
    }
    const isInRange = addressee !== undefined && this.#isLinked(sender, addressee);
    const arrives = isInRange && !this.#isMissed();
    if (arrives) this.#receive(addressee, onAir);
    if (this.#hasOverhearers) {
      const event = overheardEvent(onAir, outgoing);
      for (const node of this.#neighbours(sender)) {
        if (node.overhears && node !== addressee && !this.#isMissed()) this.#react(node, event);
      }
    }
    if (arrives) return;
    this.#lose(onAir.packets, isInRange ? 'frame lost' : 'link failure');
    this.#react(sender, linkFailureEvent(sender.id, outgoing));
  }

  #receive(node: Station, { heard, packets }: OnAir): void {
    const { sends, delivered, discarded } = this.#react(node, heard);
    if (packets.length === 0 || delivered.length + discarded.length > 0) return;
    const isPassedOn = sends.some(({ frame }) => packetFields(this.#frames[frame.type]!, frame).length > 0);
    if (!isPassedOn) this.#lose(packets, node.isAttacker ? 'attacker' : 'refused');
  }

  #isMissed(): boolean {
    return this.setup.medium.loss > 0 && this.#air.between(0, 1) < this.setup.medium.loss;
  }

  #lose(packets: readonly Packet[], reason: string): void {
    for (const packet of packets) this.#ledger.lose(packet, reason);
  }
}
