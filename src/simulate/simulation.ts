// One run: the steps of src/network/network.ts, each taken when the clock and the radio say so.

import { fastDriver } from '../machine/driver.js';
import { honestEventIn, type Surroundings } from '../machine/macrostep.js';
import {
  type Effects,
  honestOf,
  MOVE,
  offersMoves,
  overhears,
  type Program,
  START,
  type TimerChange,
} from '../machine/reaction.js';
import { sealed } from '../machine/sealing.js';
import { type NodeEvent, timerUnitOf } from '../model/definition.js';
import type { NodeId } from '../model/node-id.js';
import { type Neighbourhood, neighboursEvent } from '../network/delivery.js';
import { Random } from '../support/random.js';
import { Clock, Timers } from './clock.js';
import { LinkLayer, type Nodes } from './link-layer.js';
import { Machine } from './machine.js';
import { type RunResult, resultOf } from './metrics.js';
import { PacketLog } from './packet-log.js';
import { Ns3Radio } from './radios/ns3.js';
import { type Part, partsOf, type Setup } from './setup.js';
import { faultAt, type Station } from './station.js';
import { Suspects } from './suspects.js';
import { runFlow } from './traffic.js';
import { Turncoat } from './turncoat.js';

/** The flows stop at the end of a run, and the packets under way get this many seconds more. */
const GRACE = 1;
/** A node that offers moves takes one about this often, in seconds. */
const MOVE_INTERVAL = 1;
const EVENTS_PER_SLICE = 5000;

/** As most reactions are: to a copy of a request that the node has seen. */
const isIdle = ({ timers, sends, delivered, discarded, asks }: Effects): boolean =>
  timers.length + sends.length + delivered.length + discarded.length + asks.length === 0;

export class Simulation implements Nodes, Neighbourhood {
  readonly clock = new Clock();
  readonly packets = new PacketLog();
  readonly stations: readonly Station[];
  /** The node at each place of the terrain. */
  readonly stationAt: readonly Station[];
  readonly #link: LinkLayer;
  readonly #suspects: Suspects;
  readonly #choices: Random;
  #acting: Station;

  constructor(
    readonly setup: Setup,
    signal?: AbortSignal,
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
    const machineOf = (program: Program, id: NodeId): Machine =>
      new Machine(program, id, surroundings, setup.isAudited ? trials.get(program.model) : undefined);
    this.#choices = choices;
    this.stations = partsOf(setup).map((part) => this.#stationOf(part, machineOf));
    this.stationAt = this.stations.toSorted((a, b) => a.place - b.place);
    this.#suspects = new Suspects(protocol, this.stations);
    this.#acting = this.stations[0]!;

    for (const station of this.stations) this.#planLife(station);
    for (const flow of flows) {
      const [source, dest] = [flow.source, flow.destination].map(
        (end) => this.stations.find(({ name }) => name === end)!,
      );
      runFlow(flow, duration, this.clock, traffic.fork(), (bytes) =>
        this.react(source!, { type: 'send', packet: this.packets.create(source!.id, dest!.id, bytes, this.clock.now) }),
      );
    }
    this.#link = new LinkLayer(this, signal);
  }

  /** Does a slice of the work, and tells whether there is more. */
  async advance(): Promise<boolean> {
    const [{ clock }, { radio }, end] = [this, this.#link, this.setup.duration + GRACE];
    if (!(radio instanceof Ns3Radio)) return this.#guarded(() => clock.advance(end, EVENTS_PER_SLICE));
    for (let round = 0; round < EVENTS_PER_SLICE / 10; round++) {
      const hasMore = this.#guarded(() => clock.advance(end, EVENTS_PER_SLICE, (time) => radio.isQuietUntil(time)));
      const next = Math.min(clock.next, end);
      if (!radio.isQuietUntil(next)) await radio.run(next);
      else if (hasMore) break;
      else return radio.finish().then(() => false);
    }
    return true;
  }

  result(): RunResult {
    return resultOf(this.setup, this.packets, this.#link.routing, this.#suspects.detection(this.setup.duration));
  }

  close(): void {
    if (this.#link.radio instanceof Ns3Radio) this.#link.radio.close();
  }

  /** `seconds` is the time to check the event's signatures, which a node spends if it acts on the event. */
  react(station: Station, event: NodeEvent, seconds = 0, depth = 0): Effects {
    const [{ machine }, { now }] = [station, this.clock];
    const before = machine.local;
    this.#acting = station;
    const effects = machine.receive(event);
    if (machine.local !== before) this.#suspects.look(station, now);
    if (isIdle(effects)) return effects;
    station.computesUntil = Math.max(station.computesUntil, now) + seconds;
    this.#carryOut(station, effects, depth);
    return effects;
  }

  isLinked(a: number, b: number): boolean {
    const [from, to] = [this.stations[a], this.stations[b]];
    return from !== undefined && to !== undefined && this.setup.terrain.isLinked(from.place, to.place, this.clock.now);
  }

  neighboursOf(node: number): number[] {
    const places = this.setup.terrain.neighbours(this.stations[node]!.place, this.clock.now);
    return places.map((place) => this.stationAt[place]!.node);
  }

  #guarded<R>(work: () => R): R {
    try {
      return sealed(work);
    } catch (error) {
      throw faultAt(error, this.#acting, this.stations, this.setup.seed, this.clock.now);
    }
  }

  #stationOf(part: Part, machineOf: (program: Program, id: NodeId) => Machine): Station {
    const { id, program, spells, peers } = part;
    const isSteady = peers.length === 0 && spells.every(({ start, stop }) => start === 0 && stop === null);
    const machine = isSteady
      ? machineOf(program, id)
      : new Turncoat(machineOf(honestOf(program), id), () => machineOf(program, id), peers);
    const station: Station = {
      ...part,
      machine,
      isAttacking: isSteady && spells.length > 0,
      overhears: overhears(program) || (!isSteady && overhears(honestOf(program))),
      timers: new Timers<NodeEvent>(this.clock, (event) => this.react(station, event)),
      ...{ computesUntil: 0, lastReady: 0 },
    };
    return station;
  }

  #planLife(station: Station): void {
    const [{ machine, spells, timers }, { clock }] = [station, this];
    clock.at(0, () => this.react(station, START));
    if (offersMoves(machine.program) || offersMoves(station.program)) this.#planMove(station);
    if (!(machine instanceof Turncoat)) return;
    for (const { start, stop } of spells) {
      clock.at(start, () => {
        this.#acting = station;
        station.isAttacking = true;
        this.#carryOut(station, machine.turn(), 0);
      });
      clock.at(stop ?? Infinity, () => {
        station.isAttacking = false;
        timers.stopAll((event) => !honestEventIn(event));
        machine.repent();
      });
    }
  }

  #planMove(station: Station): void {
    this.clock.at(this.clock.now + this.#choices.between(0, 2 * MOVE_INTERVAL), () => {
      this.react(station, MOVE);
      this.#planMove(station);
    });
  }

  #carryOut(station: Station, { timers, delivered, discarded, sends, asks }: Effects, depth: number): void {
    for (const change of timers) this.#changeTimer(station, change);
    for (const packet of delivered) this.packets.deliver(packet, station.computesUntil);
    for (const { packet, reason } of discarded) this.packets.lose(packet, reason);
    for (const outgoing of sends) this.#link.send(station, outgoing);
    for (const about of asks) this.react(station, neighboursEvent(this, station.node, about, depth + 1), 0, depth + 1);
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
}
