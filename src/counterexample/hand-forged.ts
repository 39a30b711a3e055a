// A forged frame from a person's words: each value is looked up among those that the attacker could write.
import { storedOption } from '../model/repertoire.js';
import type { Domain } from '../network/intruder/domain.js';
import { type CachedRepertoire, leadOf } from '../network/intruder/repertoire-cache.js';
import { UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';
import type { Naming } from './naming.js';
import { valueText } from './value-text.js';

const SHOWN_OPTIONS = 12;

function picksOf(domain: Domain, name: string, given: unknown, naming: Naming): readonly number[] {
  const text = typeof given === 'string' ? given : valueText(given);
  // A large network has too many paths to list, so one is first spelt out name by name.
  const list = /^\[(.*)\]$/.exec(text)?.[1];
  const names = list?.split(/[\s,]+/).filter(Boolean);
  const spelt = names && domain.spell(names, (value) => naming.exact(value));
  if (spelt) return spelt;
  const texts = domain.all.map(({ value }) => (value === null ? 'none' : valueText(naming.brief(storedOption(value)))));
  const option = domain.all[texts.indexOf(text)];
  if (option) return option.picks;
  const known = [...new Set(texts)];
  const listed = known.slice(0, SHOWN_OPTIONS).join(', ') + (known.length > SHOWN_OPTIONS ? ', ...' : '');
  const ifNumber = /^\d+$/.test(text) ? ` --set attacker.numbers=${text} adds a sequence number.` : '';
  const advice = name === 'to' ? ' It sends to all, or to nodes that it has heard.' : ifNumber;
  throw new UsageError(`the attacker cannot write ${name}=${text} here. It can write: ${listed}.${advice}`);
}

/** `given` may have `to`, `as` and any fields. What it lacks takes the attacker's first option, and with no `to` the frame is a broadcast. */
export function forgeryPicks(
  repertoire: CachedRepertoire,
  type: string,
  given: Readonly<Record<string, unknown>>,
  naming: Naming,
): number[] {
  const types = repertoire.templates.map((each) => each.type);
  const template = repertoire.templates.find((each) => each.type.toLowerCase() === type.toLowerCase());
  if (!template) throw new UsageError(`it can forge no ${unknownName('frame', type, types).replace('unknown ', '')}`);
  const slots = ['as', ...Object.keys(template.declaration.fields)];
  const stray = Object.keys(given).find((name) => name !== 'to' && !slots.includes(name));
  if (stray !== undefined) throw new UsageError(unknownName('field', stray, ['to', ...slots]));
  const picks = (domain: Domain, name: string): readonly number[] =>
    given[name] === undefined ? domain.first.picks : picksOf(domain, name, given[name], naming);
  return [
    ...leadOf(repertoire, picks(repertoire.to, 'to'), template),
    ...template.slots.flatMap((domain, i) => picks(domain, slots[i]!)),
  ];
}
