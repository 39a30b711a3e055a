// A radio on which frames never collide, and no node waits for another.
import { BROADCAST } from '../../network/delivery.js';
import {
  ACK_BYTES,
  airtime,
  DIFS,
  MIN_WINDOW,
  type Radio,
  SIFS,
  SLOT,
  type Surroundings,
  type Transmission,
} from './radio.js';

export class IdealRadio<T extends Transmission> implements Radio<T> {
  /** For each node. The first frame is on the air, or waits for its time. */
  readonly #queues: { frame: T; ready: number }[][];

  constructor(private readonly around: Surroundings<T>) {
    this.#queues = around.terrain.nodes.map(() => []);
  }

  send(frame: T, ready: number): void {
    const queue = this.#queues[frame.from]!;
    if (queue.length >= this.around.medium.queue) this.around.listener.dropped(frame, 'queue full');
    else if (queue.push({ frame, ready }) === 1) this.#plan(queue);
  }

  #plan(queue: { frame: T; ready: number }[]): void {
    const { clock, medium, random } = this.around;
    const { frame, ready } = queue[0]!;
    const ack = frame.to === BROADCAST ? 0 : SIFS + airtime(ACK_BYTES, medium.bitrate);
    const seconds = DIFS + random.below(MIN_WINDOW) * SLOT + airtime(frame.bytes, medium.bitrate) + ack;
    clock.at(Math.max(ready, clock.now) + seconds, () => {
      queue.shift();
      if (queue.length > 0) this.#plan(queue);
      this.#deliver(frame);
    });
  }

  #deliver(frame: T): void {
    const { clock, terrain, listener } = this.around;
    const { from, to } = frame;
    const isUnicast = to !== BROADCAST;
    const arrives = to >= 0 && terrain.isLinked(from, to, clock.now);
    if (arrives) listener.heard(frame, to);
    if (!isUnicast || listener.overhearers.size > 0)
      for (const node of terrain.neighbours(from, clock.now))
        if (!isUnicast || (node !== to && listener.overhearers.has(node))) listener.heard(frame, node);
    if (isUnicast && !arrives) listener.failed(frame);
  }
}
