// The options of a forged frame that lie within the caps.
import { type Field, type FrameDeclaration, roleOf } from '../model/fields.js';
import { type FieldOptions, ownProof, type Repertoire } from '../model/repertoire.js';
import { type ValueSet, valueSet } from '../model/tables.js';
import { range } from '../network/scenario.js';
import { ANY, type Caps, PLAIN } from './caps.js';

function capped(field: Field, { likely, others, lists }: FieldOptions, caps: Caps): FieldOptions {
  const allowed = ({ inAnyOrder }: ValueSet<unknown> = valueSet()): unknown[] =>
    inAnyOrder.filter((value) => !caps.passedBy(field, value));
  const isPlain = !caps.allows('forgeries', ANY);
  // The attacker has many ways to work out a count, and they all give one of these.
  if (field.kind === 'hops' && !field.tried && !caps.allows('hops', caps.hops + 1))
    return { likely: valueSet([...range(caps.hops + 1), ...(field.optional ? [null] : [])]) };
  // With less knowledge it would make a worse proof.
  const rest = field.expected ? [...(isPlain ? [] : allowed(others)), ownProof(valueSet())] : allowed(others);
  let most = lists?.most ?? 0;
  if (field.kind === 'path' && !caps.allows('hops', most + 1)) most = caps.hops - 1;
  const numbers = lists?.numbers && valueSet(lists.numbers.inAnyOrder.filter((number) => caps.allowsNumber(number)));
  return { likely: valueSet(allowed(likely)), others: valueSet(rest), lists: lists && { ...lists, most, numbers } };
}

export function withinCaps(
  repertoire: Repertoire,
  declared: Readonly<Record<string, FrameDeclaration>>,
  caps: Caps,
): Repertoire {
  const isAllowed = ([type]: [string, unknown]): boolean =>
    ['request', 'reply'].includes(roleOf(declared[type]!)) || caps.allows('forgeries', PLAIN);
  const types = Object.entries(repertoire.frames)
    .filter(isAllowed)
    .map(([type, fields]) => {
      const frame = declared[type]!;
      const options = Object.entries(fields).map(([name, given]) => [name, capped(frame.fields[name]!, given, caps)]);
      return [type, Object.fromEntries(options)];
    });
  return { ...repertoire, frames: Object.fromEntries(types) };
}
