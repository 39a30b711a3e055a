// From many violations to a few findings: one for each rule and cause, the gravest first.
import { attackerLabel } from '../counterexample/files.js';
import type { Counterexample } from '../counterexample/format.js';
import type { Property } from '../model/property.js';
import { same } from '../model/tables.js';
import { needsOf, summaryOf } from '../report/cause-text.js';
import { FINDING_KINDS, type Finding, isDefenceAtFault } from '../verdict/audit-report.js';
import { type Cause, covers, isSubset, LEVELS, VERBS } from '../verdict/cause.js';
import type { Bearing } from './claims.js';
import type { Classified } from './classify.js';
import type { Study } from './study.js';

export interface Violation extends Classified, Bearing {
  readonly cause: Cause;
}

export type Candidate = Pick<Violation, 'cause' | keyof Bearing>;

/** What a search needs to know of a violation that has been seen. */
export type Known = Candidate & Pick<Violation, 'kind'> & { readonly size: readonly number[] };

/** The violation that a finding shows, and those of other properties that it stands for. */
export interface Group {
  readonly leader: Violation;
  readonly also: readonly Violation[];
}

const compare = (a: readonly number[], b: readonly number[]): number =>
  a.map((value, i) => value - b[i]!).find(Boolean) ?? 0;

function sizeOf({ nodes, links, steps, attackers, minimality }: Counterexample): number[] {
  return [nodes.length, attackers.length, links.length, Number(minimality !== 'minimal'), steps.length];
}

export const isSmaller = (trace: Counterexample, size: readonly number[]): boolean => compare(sizeOf(trace), size) < 0;

const claimsOf = ({ refutes, strains }: Bearing): number[] => [...refutes, ...strains];

export function explains(simple: Candidate, other: Candidate): boolean {
  return (
    covers(simple.cause, other.cause) &&
    isSubset(other.refutes, simple.refutes) &&
    isSubset(other.strains, claimsOf(simple))
  );
}

export function isAddressed({ isInBase, rule, kind, ...bearing }: Violation): boolean {
  return claimsOf(bearing).length > 0 || rule !== null || (!isInBase && kind !== 'unavoidable');
}

/** Where a rule is at fault, it matters little how the attacker has come by its frame. */
function keyOf({ kind, rule, cause: { deeds } }: Violation): string {
  const ways = deeds.map(({ verb, frame }) => (verb === 'tunnel' ? verb : frame));
  return JSON.stringify([kind, rule, [...new Set(ways)].sort()]);
}

export class Findings {
  #all: Violation[] = [];
  readonly studies = new Map<Violation, Study>();

  constructor(
    private readonly properties: readonly Pick<Property, 'id' | 'gravity'>[],
    /** The causes of an earlier audit. One that it has not seen is always shown. */
    private readonly baseline?: readonly Cause[],
  ) {}

  get all(): readonly Violation[] {
    return this.#all;
  }

  get known(): Known[] {
    return this.#all.map(({ kind, cause, refutes, strains, counterexample }) => ({
      kind,
      cause,
      refutes,
      strains,
      size: sizeOf(counterexample),
    }));
  }

  /** Says whether it is of a new cause. */
  add(violation: Violation): boolean {
    const alike = this.#all.filter(({ kind }) => kind === violation.kind);
    const twin = alike.find((other) => explains(other, violation) && explains(violation, other));
    const isBetter = twin && isSmaller(violation.counterexample, sizeOf(twin.counterexample));
    if (!isBetter && alike.some((other) => explains(other, violation))) return false;
    this.#all = [...this.#all.filter((other) => !alike.includes(other) || !explains(violation, other)), violation];
    return twin === undefined;
  }

  /** By the weakest attacker, and then by what it does to the claims, what else it needs, its harm and its size. */
  #rankOf(violation: Violation): number[] {
    const { kind, cause, refutes, counterexample } = violation;
    return [
      Number(!isAddressed(violation)),
      FINDING_KINDS.indexOf(kind),
      LEVELS.indexOf(cause.levels[0]!),
      Number(refutes.length === 0),
      Number(claimsOf(violation).length === 0),
      cause.conditions.length + Number(cause.implementation !== undefined),
      -(this.properties.find(({ id }) => id === cause.property)!.gravity ?? 0),
      Math.max(0, ...cause.deeds.map(({ verb }) => VERBS.indexOf(verb))),
      ...sizeOf(counterexample),
    ];
  }

  /** Each claim that falls, each level that does and each violated property has a finding to show it. */
  #isNeeded(violation: Violation, groups: readonly Group[]): boolean {
    const { kind, cause, refutes, strains } = violation;
    const leaders = groups.map(({ leader }) => leader);
    const shown = groups.flatMap(({ leader, also }) => [leader, ...also]).filter((other) => other.kind === kind);
    const levels = shown.flatMap((other) => other.cause.levels);
    const isNew =
      this.baseline && ![...this.baseline, ...shown.map((other) => other.cause)].some((old) => covers(old, cause));
    return (
      !isSubset(
        refutes,
        leaders.flatMap((other) => other.refutes),
      ) ||
      !isSubset(strains, [
        ...this.#all.flatMap((other) => other.refutes),
        ...leaders.flatMap((other) => other.strains),
      ]) ||
      !shown.some((other) => other.cause.property === cause.property) ||
      (isDefenceAtFault(violation) && (isNew || !isSubset(cause.levels, levels)))
    );
  }

  get groups(): Group[] {
    const ranked = this.#all.toSorted((a, b) => compare(this.#rankOf(a), this.#rankOf(b)));
    const needs = ({ counterexample, cause }: Violation): unknown => [
      needsOf(counterexample, cause),
      cause.deeds,
      cause.implementation,
    ];
    const groups: Group[] = [];
    for (const leader of ranked) {
      if (groups.some((group) => keyOf(group.leader) === keyOf(leader)) && !this.#isNeeded(leader, groups)) continue;
      const alike = ranked.filter(
        (other) =>
          keyOf(other) === keyOf(leader) &&
          same(needs(other), needs(leader)) &&
          isSubset(leader.cause.levels, other.cause.levels),
      );
      const firsts = [leader, ...alike].filter(
        (each, i, all) => all.findIndex(({ cause }) => cause.property === each.cause.property) === i,
      );
      groups.push({ leader, also: firsts.slice(1) });
    }
    return groups;
  }

  describe({ leader, also }: Group): Finding {
    const { kind, cause, rule, why, command, counterexample, twin } = leader;
    const { readings = [], ...study } = this.studies.get(leader) ?? {};
    const further = also.flatMap((other) =>
      (this.studies.get(other)?.readings ?? []).flatMap((reading) =>
        readings.includes(reading) ? [] : `${reading} (for ${other.cause.property})`,
      ),
    );
    return {
      kind,
      level: cause.levels[0]!,
      isAddressed: isAddressed(leader),
      property: cause.property,
      attacker: attackerLabel(counterexample.attackers),
      summary: summaryOf(counterexample, cause),
      rule,
      why,
      readings: [...readings, ...further],
      ...study,
      also: also.map((other) => other.cause.property),
      needs: needsOf(counterexample, cause),
      isInBase: leader.isInBase,
      command,
      counterexample,
      twin,
    };
  }
}
