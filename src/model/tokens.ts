// Symbolic values that cannot be made up. The engine checks that a node only uses those that it made or was given.
import type { NodeId } from './node-id.js';
import { type NodeSet, same } from './tables.js';

declare const sealed: unique symbol;

/** An unguessable value. Make one with the `secret` tool, and compare with `same`. */
export interface Secret {
  readonly $: 'secret';
  readonly [sealed]?: never;
}

/** Make one with the `sign` tool, and test it with `verifies`. */
export interface Signature {
  readonly $: 'signature';
  readonly signer: NodeId;
}

/** A secret hashed some number of times, or the `digest` of some values. Whoever holds it can hash it further, and nobody can go back. */
export interface Hash {
  readonly $: 'hash';
  readonly [sealed]?: never;
}

/** A code under the key that two nodes share. Make one with the `mac` tool. It hides its message. */
export interface Mac {
  readonly $: 'mac';
  readonly [sealed]?: never;
}

/** Application data. The engine follows each copy through the network. */
export interface Packet {
  readonly $: 'packet';
  readonly origin: NodeId;
  readonly dest: NodeId;
  /** Counts the packets of its flow from 1. */
  readonly id: number;
  /** Which part this is, from 0, and of how many. */
  readonly part?: readonly [number, number];
}

export type OpenSecret = Secret & { readonly owner: NodeId; readonly labels: readonly unknown[] };
export type OpenSignature = Signature & { readonly message: unknown };
export type OpenMac = Mac & { readonly between: NodeSet; readonly message: unknown };
/** What `digest` was given. It only ever stands inside a hash. */
export type Digested = { readonly $: 'digested'; readonly values: readonly unknown[] };
export type OpenHash = Hash & { readonly seed: OpenSecret | Digested; readonly times: number };
export type Token = OpenSecret | OpenSignature | OpenMac | OpenHash | Digested | Packet;

export function isToken(value: unknown): value is Token {
  return typeof value === 'object' && value !== null && '$' in value;
}

/** The tokens that can be read out of a value. A hash hides its seed, a code its message, and a secret its labels. */
export function tokensIn(value: unknown, found: Token[] = []): Token[] {
  if (isToken(value)) {
    found.push(value);
    if (value.$ === 'signature') tokensIn(value.message, found);
  } else if (typeof value === 'object' && value !== null) {
    for (const name in value) tokensIn((value as Record<string, unknown>)[name], found);
  }
  return found;
}

function collectPackets(value: unknown, found: Packet[], signers: readonly NodeId[]): Packet[] {
  if (!isToken(value)) {
    if (typeof value !== 'object' || value === null) return found;
    for (const name in value) collectPackets((value as Record<string, unknown>)[name], found, signers);
  } else if (value.$ === 'signature') collectPackets(value.message, found, [...signers, value.signer]);
  else if (value.$ === 'packet' && !signers.includes(value.dest)) found.push(value);
  return found;
}

/** The data in a value, wherever in it that is put, and each packet once. One that its destination has signed is a receipt. */
export function packetsIn(value: unknown): Packet[] {
  const packets = collectPackets(value, [], []);
  return packets.length < 2 ? packets : [...new Map(packets.map((each) => [packetKey(each), each])).values()];
}

export function makeSecret(owner: NodeId, labels: readonly unknown[]): OpenSecret {
  return { $: 'secret', owner, labels };
}

export function makeSignature(signer: NodeId, message: unknown): OpenSignature {
  return { $: 'signature', signer, message };
}

export function makeMac(one: NodeId, other: NodeId, message: unknown): OpenMac {
  return { $: 'mac', between: { [one]: true, [other]: true }, message };
}

export function makePacket(origin: NodeId, dest: NodeId, id: number): Packet {
  return { $: 'packet', origin, dest, id };
}

/** For a value that both sides know in advance: is this what `secret(...labels)` gives at `owner`? */
export function isSecretOf(secret: Secret, owner: NodeId, ...labels: readonly unknown[]): boolean {
  return same(secret, makeSecret(owner, labels));
}

/** Whether that node has signed that message. */
export function verifies(signature: Signature | undefined, signer: NodeId, message: unknown): boolean {
  // The signer comes first, so that a search which watches what is read need not vary the message.
  return signature?.signer === signer && same(signature, makeSignature(signer, message));
}

/** A later link of a hash chain. With `times` 0 it gives the first link of a chain, which a `hash` field can hold. */
export function hash(value: Secret | Hash, times = 1): Hash {
  if (!Number.isInteger(times) || times < 0) throw new Error(`a value cannot be hashed ${times} times`);
  const from = value.$ === 'hash' ? (value as OpenHash) : { seed: value as OpenSecret, times: 0 };
  const hashed: OpenHash = { $: 'hash', seed: from.seed, times: from.times + times };
  return hashed;
}

/** One hash over several values of any kind. Only who has them all can make it, and it gives none of them away. */
export function digest(...values: readonly unknown[]): Hash {
  const hashed: OpenHash = { $: 'hash', seed: { $: 'digested', values }, times: 1 };
  return hashed;
}

/** Cuts a whole packet into parts. It has reached its destination when each part has. */
export function cut(packet: Packet, parts: number): Packet[] {
  if (packet.part) throw new Error('a part of a packet cannot be cut again');
  return parts === 1 ? [packet] : Array.from({ length: parts }, (_, i) => ({ ...packet, part: [i, parts] }));
}

/** Equal for all copies of a packet, or of one of its parts. */
export function packetKey({ origin, dest, id, part }: Packet): string {
  return `${origin}>${dest}#${id}${part ? `.${part[0] + 1}/${part[1]}` : ''}`;
}
