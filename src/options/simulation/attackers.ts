// Which nodes attack, and when.
import type { Configured } from '../../model/definition.js';
import { UsageError } from '../../support/errors.js';
import { type Marking, type Spell, spellsOf } from '../../topology/ns2/traffic.js';
import { markedAttackers } from '../job.js';
import { listOf } from '../options.js';
import type { SimulateOptions } from './options.js';

export interface Named {
  /** The nodes that attack before any that is drawn. */
  readonly nodes: readonly string[];
  /** Of those that have times of their own. */
  readonly spells: ReadonlyMap<string, readonly Spell[]>;
  /** Why they may not be those that the scenario means. */
  readonly doubt?: string;
}

const TIMED = /^(.+)@(\d+\.?\d*)(?:-(\d+\.?\d*)?)?$/;

function checked(spell: Spell, who: string): Spell {
  if (spell.stop === null || spell.stop > spell.start) return spell;
  throw new UsageError(`${who} would stop at ${spell.stop} s, and start only at ${spell.start} s.`);
}

/** Spells that overlap become one. */
const joined = (spells: readonly Spell[]): Spell[] =>
  spellsOf(
    spells.flatMap(({ start, stop }) => {
      const isCovered = spells.some((other) => other.start <= stop! && stop! < (other.stop ?? Infinity));
      return [{ time: start, on: true }, ...(stop === null || isCovered ? [] : [{ time: stop, on: false }])];
    }),
  );

/** Those of `--malicious`, or else those that the files mark, or else those that are called M. */
export function namedAttackers(
  options: SimulateOptions,
  nodes: readonly string[],
  markings: readonly Marking[],
): Named {
  const spells = new Map<string, Spell[]>();
  const add = (name: string, more: readonly Spell[]): unknown =>
    spells.set(name, joined([...(spells.get(name) ?? []), ...more]));
  const asked = listOf(options.malicious).map((text) => {
    const [, name, start, stop] = (!nodes.includes(text) && TIMED.exec(text)) || [];
    if (name) add(name, [checked({ start: Number(start), stop: stop ? Number(stop) : null }, `the attacker ${name}`)]);
    return name ?? text;
  });
  if (asked.length > 0) return { nodes: [...new Set(asked)], spells };
  for (const marking of markings) for (const [name, own] of marking.spells) add(name, own);
  const marked = markedAttackers({ nodes, malicious: [...spells.keys()] }, [], options);
  return { nodes: marked, spells, doubt: markings.find(({ doubt }) => doubt)?.doubt };
}

/** The node's own times, within those of the attacker's parameters. */
export function spellsFor({ params }: Configured, own: readonly Spell[] = [{ start: 0, stop: null }]): Spell[] {
  const given = {
    start: Number(params.startTime ?? 0),
    stop: typeof params.stopTime === 'number' ? params.stopTime : null,
  };
  const window = checked(given, 'the attacker');
  return own.flatMap((spell) => {
    const [start, stop] = [
      Math.max(spell.start, window.start),
      Math.min(spell.stop ?? Infinity, window.stop ?? Infinity),
    ];
    return start < stop ? { start, stop: stop === Infinity ? null : stop } : [];
  });
}
