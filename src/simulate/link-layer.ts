// Between the nodes and the radio: what a frame costs, when it may leave, and what its arrival or loss means.
import type { Effects, Outgoing } from '../machine/reaction.js';
import { renameText } from '../machine/values.js';
import type { NodeEvent } from '../model/definition.js';
import { type Packet, packetsIn } from '../model/tokens.js';
import { heardEvent, linkFailureEvent, overheardEvent } from '../network/air.js';
import { addresseeOf, BROADCAST } from '../network/delivery.js';
import { Random } from '../support/random.js';
import type { Clock } from './clock.js';
import { signersIn, sizeOf } from './medium.js';
import { hopsOf, oneHopOn, type PacketLog } from './packet-log.js';
import { IdealRadio } from './radios/ideal.js';
import { Ns3Radio } from './radios/ns3.js';
import type { Listener, Overflow, Radio, Transmission } from './radios/radio.js';
import { SharedRadio } from './radios/shared.js';
import type { Setup } from './setup.js';
import type { Station } from './station.js';

export interface Nodes {
  readonly setup: Setup;
  readonly clock: Clock;
  readonly packets: PacketLog;
  readonly stations: readonly Station[];
  readonly stationAt: readonly Station[];
  react(station: Station, event: NodeEvent, seconds?: number): Effects;
}

interface Sent extends Transmission {
  readonly outgoing: Outgoing;
  readonly event: NodeEvent;
  readonly packets: readonly Packet[];
  /** To check its signatures. */
  readonly seconds: number;
  /** Its addressee has it, though the acknowledgement may yet be lost. */
  hasArrived: boolean;
}

/** As IP's time to live, but never so low that a packet without a loop could reach it. */
const MIN_HOP_LIMIT = 64;
/** A tunnel takes this many seconds, and none of the radio's time. */
const TUNNEL = 1e-4;

export class LinkLayer implements Listener<Sent> {
  readonly radio: Radio<Sent>;
  readonly overhearers: ReadonlySet<number>;
  readonly routing = { frames: 0, bytes: 0 };
  readonly #random: Random;

  constructor(
    private readonly nodes: Nodes,
    signal?: AbortSignal,
  ) {
    const { terrain, medium, ns3, seed } = nodes.setup;
    this.#random = new Random(seed, 'medium');
    this.overhearers = new Set(nodes.stations.filter(({ overhears }) => overhears).map(({ place }) => place));
    const around = { clock: nodes.clock, terrain, medium, random: this.#random, listener: this };
    if (ns3) this.radio = new Ns3Radio(around, ns3, seed, signal);
    else this.radio = medium.radio === 'ideal' ? new IdealRadio(around) : new SharedRadio(around);
  }

  send(sender: Station, outgoing: Outgoing): void {
    const { setup, clock, stations } = this.nodes;
    const { jitter, signMs, verifyMs } = setup.medium;
    const frame = oneHopOn(outgoing.frame);
    const packets = frame === outgoing.frame ? [] : packetsIn(frame);
    const signers = signMs + verifyMs > 0 ? signersIn(frame) : [];
    const addressee = addresseeOf(outgoing);
    const sent: Sent = {
      from: sender.place,
      to: addressee === BROADCAST ? BROADCAST : (stations[addressee]?.place ?? -1),
      bytes: sizeOf(setup.protocol.definition.frames, outgoing.frame),
      outgoing,
      event: heardEvent(sender.id, { ...outgoing, frame }),
      packets,
      seconds: (signers.length * verifyMs) / 1000,
      hasArrived: false,
    };
    const own = signers.filter((signer) => signer === sender.id).length;
    sender.computesUntil = Math.max(sender.computesUntil, clock.now) + (own * signMs) / 1000;
    if (packets.some((packet) => hopsOf(packet) > Math.max(MIN_HOP_LIMIT, stations.length))) this.#lose(sent, 'loop');
    else if (outgoing.tunnel) clock.at(clock.now + TUNNEL, () => this.#receive(sent, stations[addressee]!));
    else {
      const wait = sent.to === BROADCAST ? this.#random.between(0, jitter / 1000) : 0;
      sender.lastReady = Math.max(sender.lastReady, sender.computesUntil + wait);
      this.#count(sent, 1);
      if (sent.to === BROADCAST) this.#lose(sent, 'broadcast');
      this.radio.send(sent, sender.lastReady);
    }
  }

  heard(sent: Sent, place: number): void {
    const [station, { loss }] = [this.nodes.stationAt[place]!, this.nodes.setup.medium];
    if (loss > 0 && this.#random.real() < loss) {
      if (place === sent.to) this.#fail(sent, 'frame lost');
    } else if (place === sent.to || sent.to === BROADCAST) this.#receive(sent, station);
    else this.nodes.react(station, overheardEvent(sent.event, sent.outgoing));
    if (place === sent.to) sent.hasArrived = true;
  }

  failed(sent: Sent): void {
    const { setup, clock } = this.nodes;
    const isInRange = sent.to >= 0 && setup.terrain.isLinked(sent.from, sent.to, clock.now);
    this.#fail(sent, isInRange ? 'collisions' : 'link failure');
  }

  dropped(sent: Sent, cause: Overflow): void {
    if (sent.hasArrived) return;
    this.#count(sent, -1);
    this.#lose(sent, cause);
  }

  textOf({ outgoing }: Sent): string {
    return renameText(JSON.stringify(outgoing.frame), (node) => this.nodes.stations[node]?.name ?? 'nobody');
  }

  #receive(sent: Sent, station: Station): void {
    const { sends, delivered, discarded } = this.nodes.react(
      station,
      sent.event,
      station.isAttacking ? 0 : sent.seconds,
    );
    if (sent.packets.length === 0 || delivered.length + discarded.length > 0) return;
    const isPassedOn = sends.some(({ frame }) => packetsIn(frame).length > 0);
    if (!isPassedOn) this.#lose(sent, station.isAttacking ? 'attacker' : 'refused');
  }

  #fail(sent: Sent, cause: string): void {
    const sender = this.nodes.stationAt[sent.from]!;
    if (!sent.hasArrived) this.#lose(sent, cause);
    this.nodes.react(sender, linkFailureEvent(sender.id, sent.outgoing));
  }

  #count({ packets, bytes }: Sent, change: number): void {
    if (packets.length > 0) return;
    this.routing.frames += change;
    this.routing.bytes += change * bytes;
  }

  #lose({ packets }: Sent, cause: string): void {
    for (const packet of packets) this.nodes.packets.lose(packet, cause);
  }
}
