// What a node can make of the tokens that it holds. These rules are all that keeps cryptography unforgeable.
import { remembered } from '../support/maps.js';
import type { NodeId } from './node-id.js';
import { same } from './tables.js';
import { isToken, makeMac, makeSecret, makeSignature, type Token, tokensIn } from './tokens.js';

/** Up to this many, to compare each is quicker than to look one up. */
const FEW_TOKENS = 32;
const indices = new WeakMap<readonly Token[], Map<number, Token[]>>();

/** Equal for values that are the `same`. */
function sketchOf(value: unknown): number {
  if (typeof value === 'string') return value.charCodeAt(value.length - 1) | 0;
  if (typeof value !== 'object' || value === null) return Number(value) | 0;
  let sum = 0;
  for (const [key, part] of Object.entries(value)) sum += Math.imul(sketchOf(part), 31 * sketchOf(key) + 7);
  return sum | 0;
}

function indexOf(held: readonly Token[]): Map<number, Token[]> {
  const index = new Map<number, Token[]>();
  for (const token of held) remembered(index, sketchOf(token), () => []).push(token);
  return index;
}

export function isHeld(token: Token, held: readonly Token[]): boolean {
  const isIndexed = held.length > FEW_TOKENS && Object.isFrozen(held);
  const alike = isIndexed ? (remembered(indices, held, () => indexOf(held)).get(sketchOf(token)) ?? []) : held;
  return alike.includes(token) || alike.some((other) => same(other, token));
}

export function canMake(token: Token, self: NodeId, held: readonly Token[]): boolean {
  if (isHeld(token, held)) return true;
  const hasAll = (parts: unknown): boolean => tokensIn(parts).every((part) => canMake(part, self, held));
  switch (token.$) {
    case 'secret':
      return token.owner === self;
    case 'signature':
      return token.signer === self;
    case 'mac':
      return self in token.between && hasAll(token.message);
    case 'digested':
      return hasAll(token.values);
    case 'hash':
      return (
        held.some((other) => other.$ === 'hash' && other.times <= token.times && same(other.seed, token.seed)) ||
        canMake(token.seed, self, held)
      );
    default:
      return held.some((other) => same(other, { ...token, part: undefined }));
  }
}

/** The value itself, if the node can make it. Else a token of its own stands in for each one that it cannot. */
export function nearestTo(value: unknown, self: NodeId, held: readonly Token[]): unknown {
  const nearest = (part: unknown): unknown => nearestTo(part, self, held);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(nearest);
  if (!isToken(value)) return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, nearest(part)]));
  if (value.$ === 'signature' && value.signer === self) return makeSignature(self, nearest(value.message));
  if (canMake(value, self, held)) return value;
  switch (value.$) {
    // What another's token would cover is left out, so that all such failures are one value.
    case 'signature':
      return makeSignature(self, null);
    case 'mac':
      return self in value.between ? { ...value, message: nearest(value.message) } : makeMac(self, self, null);
    case 'digested':
      return { ...value, values: nearest(value.values) };
    case 'hash':
      return { ...value, seed: nearest(value.seed) };
    default:
      return makeSecret(self, []);
  }
}
