// One channel under 802.11's basic access: carrier sense, backoff, collisions, acknowledgements and retries.
// A signal has full power within the range and none beyond it, as under ns-3's range model, whose defaults these are.
import { BROADCAST } from '../../network/delivery.js';
import {
  ACK_BYTES,
  airtime,
  DIFS,
  MIN_WINDOW,
  PREAMBLE,
  type Radio,
  SIFS,
  SLOT,
  type Surroundings,
  type Transmission,
} from './radio.js';

const MAX_WINDOW = 1024;
const MAX_ATTEMPTS = 7;
const MAX_SECONDS_QUEUED = 0.5;
/** A node takes this long to notice a signal, so two whose backoffs end in one slot both send. */
const DETECTION = 4e-6;
/** After a garbled frame, a node leaves room for the acknowledgement that it may have had. */
const EIFS = SIFS + airtime(ACK_BYTES, 1) + DIFS;
/** The width of the channel in megahertz, over which a slow rate is spread. */
const SPREAD = 22;

interface Queued<T> {
  readonly frame: T;
  readonly since: number;
  attempts: number;
  /** The nodes that have a unicast already. */
  readonly receivers: number[];
}

interface Signal {
  readonly start: number;
  /** The node that it is for. */
  readonly to: number;
}

class Transceiver<T> {
  readonly queue: Queued<T>[] = [];
  /** It has a frame on the air, or awaits the acknowledgement. */
  isOccupied = false;
  isPlanned = false;
  /** The slots of backoff that are left, and when it may count them. */
  backoff = 0;
  countsFrom = 0;
  sendsUntil = 0;
  /** How many signals reach it. */
  signals = 0;
  /** The signal that it is decoding, and the number of bit errors to expect in that up to the time `settled`. */
  decodes: Signal | undefined;
  errors = 0;
  settled = 0;

  get turn(): number {
    return this.countsFrom + this.backoff * SLOT;
  }

  /** Stops the count of the backoff until `time`. */
  defer(now: number, time: number): void {
    if (now > this.countsFrom)
      this.backoff = Math.max(0, this.backoff - Math.floor((now - this.countsFrom) / SLOT + 1e-6));
    this.countsFrom = Math.max(this.countsFrom, time);
  }
}

/** Under that many other signals of the same power: the textbook rates for DBPSK, and for DQPSK, which stands in for CCK. */
function errorsPerSecond(bitrate: number, others: number): number {
  const energy = SPREAD / bitrate / others;
  const perBit = bitrate <= 1 ? 0.5 * Math.exp(-energy) : (0.405 / Math.sqrt(energy)) * Math.exp(-0.586 * energy);
  return Math.min(perBit, 0.5) * bitrate * 1e6;
}

export class SharedRadio<T extends Transmission> implements Radio<T> {
  readonly #nodes: Transceiver<T>[];
  readonly #ackSeconds: number;

  constructor(private readonly around: Surroundings<T>) {
    this.#nodes = around.terrain.nodes.map(() => new Transceiver());
    this.#ackSeconds = airtime(ACK_BYTES, around.medium.bitrate);
  }

  send(frame: T, ready: number): void {
    this.around.clock.at(ready, () => this.#enqueue(frame));
  }

  #enqueue(frame: T): void {
    const { clock, medium, random, listener } = this.around;
    const [node, { now }] = [this.#nodes[frame.from]!, clock];
    this.#dropStale(node);
    if (node.queue.length >= medium.queue) {
      listener.dropped(frame, 'queue full');
      return;
    }
    if (node.queue.push({ frame, since: now, attempts: 0, receivers: [] }) > 1) return;
    if (node.backoff === 0 && node.countsFrom > now + DIFS + DETECTION) node.backoff = random.below(MIN_WINDOW);
    else if (node.backoff === 0 || node.turn <= now) node.defer(now, now + DIFS);
    this.#plan(node);
  }

  #dropStale({ queue, isOccupied }: Transceiver<T>): void {
    const [first, limit] = [isOccupied ? 1 : 0, this.around.clock.now - MAX_SECONDS_QUEUED];
    while (queue.length > first && queue[first]!.since < limit)
      this.around.listener.dropped(queue.splice(first, 1)[0]!.frame, 'queued too long');
  }

  /** Its turn only ever moves later, so one visit that may find it put off is enough. */
  #plan(node: Transceiver<T>): void {
    if (node.isPlanned || node.queue.length === 0) return;
    const { clock } = this.around;
    node.isPlanned = true;
    clock.at(node.turn, () => {
      node.isPlanned = false;
      if (node.turn > clock.now) return this.#plan(node);
      node.backoff = 0;
      this.#dropStale(node);
      if (node.queue.length > 0) this.#attempt(node, node.queue[0]!);
    });
  }

  #attempt(node: Transceiver<T>, queued: Queued<T>): void {
    const { clock, medium, listener } = this.around;
    const { frame, receivers } = queued;
    node.isOccupied = true;
    queued.attempts++;
    this.#radiate(frame.from, frame.to, airtime(frame.bytes, medium.bitrate), (decoders) => {
      if (frame.to === BROADCAST) this.#finish(node, queued, true);
      else if (decoders.includes(frame.to)) this.#acknowledge(node, queued);
      else clock.at(clock.now + SIFS + SLOT + PREAMBLE, () => this.#finish(node, queued, false));
      for (const other of decoders) {
        if (frame.to !== BROADCAST) {
          if (other !== frame.to && !listener.overhearers.has(other)) continue;
          if (receivers.includes(other)) continue;
          receivers.push(other);
        }
        listener.heard(frame, other);
      }
    });
  }

  #acknowledge(node: Transceiver<T>, queued: Queued<T>): void {
    const [{ clock }, { from, to }] = [this.around, queued.frame];
    clock.at(clock.now + SIFS, () =>
      this.#radiate(to, BROADCAST, this.#ackSeconds, (decoders) => this.#finish(node, queued, decoders.includes(from))),
    );
  }

  #finish(node: Transceiver<T>, { frame, attempts }: Queued<T>, hasWorked: boolean): void {
    const { clock, random, listener } = this.around;
    const isOver = hasWorked || attempts === MAX_ATTEMPTS;
    if (isOver) node.queue.shift();
    node.isOccupied = false;
    node.defer(clock.now, clock.now + DIFS);
    node.backoff = random.below(isOver ? MIN_WINDOW : Math.min(MIN_WINDOW << attempts, MAX_WINDOW));
    this.#plan(node);
    if (isOver && !hasWorked) listener.failed(frame);
  }

  /** Puts a signal on the air, and at its end tells who has decoded it. */
  #radiate(from: number, to: number, seconds: number, onEnd: (decoders: number[]) => void): void {
    const { clock, terrain } = this.around;
    const [sender, start] = [this.#nodes[from]!, clock.now];
    const [signal, end, reached] = [{ start, to }, start + seconds, terrain.neighbours(from, start)];
    sender.decodes = undefined;
    sender.sendsUntil = end;
    sender.defer(start, end + DIFS);
    for (const other of reached) this.#begin(this.#nodes[other]!, signal, end);
    clock.at(end, () => onEnd(reached.filter((other) => this.#end(other, signal))));
  }

  #begin(node: Transceiver<T>, signal: Signal, end: number): void {
    const now = signal.start;
    this.#settle(node, now);
    // A preamble is found only on a quiet channel. Once it is, the frame may outlast a later one.
    if (node.decodes && now - node.decodes.start < DETECTION) node.decodes = undefined;
    if (node.signals++ === 0 && node.sendsUntil <= now) {
      node.decodes = signal;
      node.errors = 0;
      node.settled = now + PREAMBLE;
    }
    const sendsAnyway = node.isPlanned && node.turn < now + DETECTION;
    if (sendsAnyway) this.around.clock.at(node.turn, () => node.defer(now, end + DIFS));
    else node.defer(now, end + DIFS);
  }

  /** Whether the node has decoded the signal. */
  #end(place: number, signal: Signal): boolean {
    const [node, { now }] = [this.#nodes[place]!, this.around.clock];
    this.#settle(node, now);
    node.signals--;
    if (node.decodes !== signal) return false;
    node.decodes = undefined;
    const isClear = node.errors === 0 || this.around.random.real() < Math.exp(-node.errors);
    if (!isClear) node.defer(now, now + EIFS);
    else if (signal.to !== BROADCAST && signal.to !== place) node.defer(now, now + SIFS + this.#ackSeconds + DIFS);
    return isClear;
  }

  #settle(node: Transceiver<T>, now: number): void {
    if (!node.decodes || now <= node.settled) return;
    if (node.signals > 1)
      node.errors += (now - node.settled) * errorsPerSecond(this.around.medium.bitrate, node.signals - 1);
    node.settled = now;
  }
}
