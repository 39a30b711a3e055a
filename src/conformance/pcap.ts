// The frames of a run as a capture file: Ethernet around each IPv4 packet, 10 ms apart.
import { BROADCAST } from '../network/delivery.js';
import type { Aired } from './real-network.js';

const ETHERNET = 1;
const IPV4 = [0x08, 0x00];
const GAP_MICROSECONDS = 10_000;

const macOf = (node: number): number[] =>
  node === BROADCAST ? Array(6).fill(0xff) : [2, 0, 0, 0, (node + 1) >> 8, (node + 1) & 0xff];

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [i, value] of values.entries()) bytes.writeUInt32LE(value, 4 * i);
  return bytes;
}

export function pcapOf(aired: readonly Aired[]): Buffer {
  const records = aired.flatMap(({ from, frame }, i) => {
    const bytes = Buffer.concat([
      Buffer.from([...macOf(frame.to), ...macOf(from), ...IPV4]),
      Buffer.from(frame.bytes, 'hex'),
    ]);
    const time = i * GAP_MICROSECONDS;
    return [words(Math.floor(time / 1e6), time % 1e6, bytes.length, bytes.length), bytes];
  });
  // The magic number, version 2.4, two unused words, the longest record and the kind of link.
  return Buffer.concat([words(0xa1b2c3d4, 2 | (4 << 16), 0, 0, 0xffff, ETHERNET), ...records]);
}
