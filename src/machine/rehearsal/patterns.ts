// From one token that a rule made, to the tokens that it would make for a frame with other fields.
import { canMake, isHeld } from '../../model/derivation.js';
import type { Frame } from '../../model/fields.js';
import { isAddress, type NodeId } from '../../model/node-id.js';
import { same } from '../../model/tables.js';
import { isToken, type Token } from '../../model/tokens.js';

/** Of one token. Each of its parts that happens to equal several fields multiplies them. */
const MAX_PATTERNS = 64;
/** The parts of tokens that their maker chooses. */
const CONTENTS = ['message', 'labels', 'seed', 'values'];

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

function withParts(value: object, change: (part: unknown, key: string) => unknown): unknown {
  if (Array.isArray(value)) return value.map((part, i) => change(part, String(i)));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part, key)]));
}

/** Each way to read the parts of the token in field `name` as the frame's other fields. */
export function patternsOf(frame: Frame, name: string, self: NodeId, held: readonly Token[]): unknown[] {
  const others = Object.keys(frame).filter((other) => other !== name && other !== 'type' && frame[other] !== undefined);

  function readings(value: unknown, isWhole: boolean): unknown[] {
    const holes = isWhole ? [] : others.filter((other) => same(frame[other], value)).map((fieldOf) => ({ fieldOf }));
    // Small numbers and the node's own name often equal a field by chance.
    if (!isObject(value)) return holes.length > 0 && isAddress(value) && value !== self ? holes : [...holes, value];
    if (holes.length > 0) return holes;
    const isClosed =
      isToken(value) && (value.$ === 'packet' || !canMake(value.$ === 'hash' ? value.seed : value, self, held));
    if (isClosed || (isToken(value) && value.$ !== 'digested' && isHeld(value, held))) return [value];
    return Object.keys(value)
      .filter((key) => !isToken(value) || CONTENTS.includes(key))
      .reduce<object[]>(
        (wholes, key) =>
          readings(Reflect.get(value, key), false)
            .flatMap((part) =>
              wholes.map((whole) => withParts(whole, (old, at) => (at === key ? part : old)) as object),
            )
            .slice(0, MAX_PATTERNS),
        [value],
      );
  }

  return readings(frame[name], true);
}

export function filled(pattern: unknown, read: (field: string) => unknown): unknown {
  if (!isObject(pattern)) return pattern;
  if ('fieldOf' in pattern) return read(pattern.fieldOf as string) ?? null;
  return withParts(pattern, (part) => filled(part, read));
}

/** What `self` would have made with its own keys, where `other` made this with its. */
export function rekeyed(value: unknown, other: NodeId, self: NodeId, held: readonly Token[]): unknown {
  if (!isObject(value) || (isToken(value) && canMake(value, self, held))) return value;
  const copy = withParts(value, (part) => rekeyed(part, other, self, held)) as Record<string, unknown>;
  if (!isToken(value)) return copy;
  for (const key of ['signer', 'owner']) if (copy[key] === other) copy[key] = self;
  if (value.$ === 'mac' && other in value.between && !(self in value.between)) {
    const peer = Object.keys(value.between).find((node) => node !== other) ?? self;
    copy.between = { [peer]: true, [self]: true };
  }
  return copy;
}
