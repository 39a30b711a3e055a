// From many violations to a few findings: the smallest of each cause, unless a simpler cause explains it.
import { attackerLabel } from '../counterexample/files.js';
import type { Counterexample } from '../counterexample/format.js';
import { FINDING_KINDS, type Finding } from '../verdict/audit-report.js';
import { type Cause, causeOf, needsOf, type Roles, summaryOf } from './cause.js';
import type { Violation } from './probe.js';

interface Entry extends Violation {
  readonly cause: Cause;
  readonly property: string;
}

const isSubset = (some: readonly string[], all: readonly string[]): boolean => some.every((each) => all.includes(each));
const causeKey = ({ kind, cause }: Entry): string => JSON.stringify([kind, cause.deeds.toSorted(), cause.conditions]);
const compare = (a: readonly number[], b: readonly number[]): number =>
  a.map((value, i) => value - b[i]!).find(Boolean) ?? 0;

function sizeOf({ nodes, links, steps, attackers, minimality }: Counterexample): number[] {
  // A trace that is proved minimal comes from a script, whose command is the easiest to read.
  return [nodes.length, attackers.length, links.length, Number(minimality !== 'minimal'), steps.length];
}

/** Whether `simple` does the same harm with no more than `other` takes. */
function explains(simple: Entry, other: Entry): boolean {
  if (simple.property !== other.property || !isSubset(simple.cause.conditions, other.cause.conditions)) return false;
  const { deeds } = simple.cause;
  // A defence that asks for a second opinion has failed in a new way if that is a lie too.
  if (other.cause.isCollusion && !simple.cause.isCollusion && deeds.length < other.cause.deeds.length) return false;
  if (deeds.length > 0) return simple.kind === other.kind && isSubset(deeds, other.cause.deeds);
  return (
    other.cause.deeds.length === 0 &&
    (simple.kind === other.kind || (simple.kind === 'side-effect' && other.kind === 'attack'))
  );
}

export class Findings {
  #entries: Entry[] = [];

  constructor(private readonly roles: Roles) {}

  /** Says whether it is of a new cause. */
  add(violation: Violation): boolean {
    const { counterexample, implementation } = violation;
    const found = causeOf(counterexample, this.roles);
    const cause = implementation ? { ...found, conditions: [...found.conditions, implementation] } : found;
    const entry = { ...violation, cause, property: counterexample.property.id };
    const twin = this.#entries.find(
      (other) => other.property === entry.property && causeKey(other) === causeKey(entry),
    );
    const isSmaller = twin && compare(sizeOf(counterexample), sizeOf(twin.counterexample)) < 0;
    if (!isSmaller && this.#entries.some((other) => explains(other, entry))) return false;
    this.#entries = [...this.#entries.filter((other) => !explains(entry, other)), entry];
    return twin === undefined;
  }

  get all(): Finding[] {
    const rankOf = ({ kind, gravity, cause, counterexample }: Entry): number[] => [
      FINDING_KINDS.indexOf(kind),
      cause.conditions.length,
      -gravity,
      ...sizeOf(counterexample),
    ];
    const entries = this.#entries.toSorted((a, b) => compare(rankOf(a), rankOf(b)));
    const alike = (entry: Entry): Entry[] =>
      entries.filter((other) => causeKey(other) === causeKey(entry) && other.harm === entry.harm);
    const causes = entries.filter((entry) => alike(entry)[0] === entry);
    // Each violated property has a trace of its own somewhere.
    const isNamed = (entry: Entry, among: readonly Entry[]): boolean =>
      among.some(({ kind, property }) => kind === entry.kind && property === entry.property);
    const rest = entries.filter((entry, i) => !isNamed(entry, causes) && !isNamed(entry, entries.slice(0, i)));
    return [...causes, ...rest]
      .sort((a, b) => FINDING_KINDS.indexOf(a.kind) - FINDING_KINDS.indexOf(b.kind))
      .map((entry) =>
        this.describe(
          entry,
          causes.includes(entry)
            ? alike(entry)
                .slice(1)
                .map(({ property }) => property)
            : [],
        ),
      );
  }

  describe({ kind, command, counterexample, implementation }: Violation, also: readonly string[] = []): Finding {
    const cause = causeOf(counterexample, this.roles);
    const summary = summaryOf(counterexample, cause);
    return {
      kind,
      property: counterexample.property.id,
      attacker: attackerLabel(counterexample.attackers),
      summary: implementation ? `Under implementation=${implementation}: ${summary}` : summary,
      also,
      needs: needsOf(counterexample, cause),
      command,
      counterexample,
    };
  }
}
