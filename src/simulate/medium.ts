// The settings of the radio, and what a frame costs in bytes and in signatures.

import type { Field, FieldKind, Frame, FrameDeclarations } from '../model/fields.js';
import type { NodeId } from '../model/node-id.js';
import { same } from '../model/tables.js';
import { isToken, type Packet, packetsIn } from '../model/tokens.js';
import { bytesOf } from './packet-log.js';

export const RADIOS = ['shared', 'ns-3', 'ideal'] as const;
export const PROPAGATIONS = ['disc', 'friis', 'two-ray', 'log-distance', 'nakagami'] as const;

export interface Medium {
  readonly radio: (typeof RADIOS)[number];
  /** Only ns-3 has any but `disc`. */
  readonly propagation: (typeof PROPAGATIONS)[number];
  /** Megabits a second. */
  readonly bitrate: number;
  /** A broadcast waits up to this many milliseconds. */
  readonly jitter: number;
  /** Frames in a node's send queue. */
  readonly queue: number;
  /** The chance that a receiver misses a frame. */
  readonly loss: number;
  /** Milliseconds to make a signature, and to check one. */
  readonly signMs: number;
  readonly verifyMs: number;
}

/** MAC, IP and UDP. */
const HEADER_BYTES = 28 + 20 + 8;

const entries = (value: unknown): number => Object.keys(value as object).length;

/** IPv4 addresses, 128-bit secrets, SHA-256 and 256-bit elliptic-curve signatures. */
const FIELD_BYTES: Record<FieldKind, number | ((value: unknown, field: Field) => number)> = {
  seq: 4,
  hops: 1,
  id: 4,
  number: 4,
  flag: 1,
  node: 4,
  nodes: (value) => 4 * entries(value),
  path: (value) => 4 * entries(value),
  seqTable: (value) => 8 * entries(value),
  secret: 16,
  signature: 64,
  hash: 32,
  packet: (value) => bytesOf(value as Packet),
  list: (value, { item }) => (value as unknown[]).reduce<number>((sum, entry) => sum + sizeOfField(item!, entry), 0),
  proof: (value) => sizeOfProof(value),
};

/** A signature is as long whatever it covers. Codes and digests count as hashes. */
function sizeOfProof(value: unknown): number {
  if (isToken(value)) return FIELD_BYTES[value.$ === 'signature' ? 'signature' : 'hash'] as number;
  return typeof value === 'object' && value !== null
    ? Object.values(value).reduce((sum, part) => sum + sizeOfProof(part), 0)
    : 4;
}

function sizeOfField(field: Field, value: unknown): number {
  const size = FIELD_BYTES[field.kind];
  return typeof size === 'number' ? size : size(value, field);
}

export function sizeOf(frames: FrameDeclarations, frame: Frame): number {
  const { fields } = frames[frame.type]!;
  let bytes = HEADER_BYTES;
  for (const name in fields) if (frame[name] !== undefined) bytes += sizeOfField(fields[name]!, frame[name]);
  // A packet that travels only inside a token takes its room all the same.
  const wrapped = packetsIn(frame).filter(
    (packet) =>
      !Object.values(frame)
        .flat()
        .some((each) => same(each, packet)),
  );
  return wrapped.reduce((sum, packet) => sum + bytesOf(packet), bytes);
}

/** The signer of each signature that stands in a frame. One that another only covers is not sent. */
export function signersIn(value: unknown, found: NodeId[] = []): NodeId[] {
  if (isToken(value)) {
    if (value.$ === 'signature') found.push(value.signer);
  } else if (typeof value === 'object' && value !== null)
    for (const name in value) signersIn((value as Record<string, unknown>)[name], found);
  return found;
}
