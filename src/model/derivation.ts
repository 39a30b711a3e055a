// What a node can make of the tokens that it holds. These rules are all that keeps cryptography unforgeable.
import type { NodeId } from './node-id.js';
import { same } from './tables.js';
import { isToken, makeMac, makeSecret, makeSignature, type Token, tokensIn } from './tokens.js';

export const isHeld = (token: Token, held: readonly Token[]): boolean =>
  held.includes(token) || held.some((other) => same(other, token));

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
