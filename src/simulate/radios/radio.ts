// What the nodes of a simulation need of a radio. Nodes go by their places in the terrain.
import type { Random } from '../../support/random.js';
import type { Clock } from '../clock.js';
import type { Medium } from '../medium.js';
import type { Terrain } from '../terrain.js';

export interface Transmission {
  readonly from: number;
  /** A node, `BROADCAST`, or -1 for an address that no node has. */
  readonly to: number;
  /** With all headers. */
  readonly bytes: number;
}

/** Why a frame never got its turn. */
export type Overflow = 'queue full' | 'queued too long';

export interface Listener<T> {
  /** The nodes that may listen to frames for others. */
  readonly overhearers: ReadonlySet<number>;
  /** A node has received the frame. It does so at most once, however often the frame is repeated. */
  heard(frame: T, node: number): void;
  /** The sender of a unicast got no acknowledgement, and has given up. */
  failed(frame: T): void;
  dropped(frame: T, cause: Overflow): void;
  /** For a capture file. */
  textOf(frame: T): string;
}

export interface Surroundings<T> {
  readonly clock: Clock;
  readonly terrain: Terrain;
  readonly medium: Medium;
  readonly random: Random;
  readonly listener: Listener<T>;
}

export interface Radio<T extends Transmission> {
  /** Queues a frame, which may not leave before the time `ready`. A node's frames leave in order, so that never falls. */
  send(frame: T, ready: number): void;
}

/** The times of 802.11b, in seconds. */
export const [PREAMBLE, SIFS, DIFS, SLOT] = [192e-6, 10e-6, 50e-6, 20e-6];
export const ACK_BYTES = 14;
/** A first backoff is below this many slots. */
export const MIN_WINDOW = 32;

export const airtime = (bytes: number, bitrate: number): number => PREAMBLE + bytes * (8 / (bitrate * 1e6));
