// What an audit is asked to judge: the protocol's claims and properties, and the job for each of its questions.
import type { Job } from '../job/job.js';
import { usualProperties } from '../load/catalogue.js';
import { loadProperties } from '../load/load.js';
import type { Claim } from '../model/claims.js';
import type { Configured } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { ATTACKER } from '../options/configure.js';
import { jobFor } from '../options/job.js';
import { listOf, type QuestionOptions } from '../options/options.js';
import { assumedClaim, type Claimed, isLossy } from './claims.js';
import type { Question } from './questions.js';

type Options = Pick<QuestionOptions, 'property' | 'packets'>;
type Reference = string | Property;

export class Brief {
  private constructor(
    readonly protocol: Configured,
    private readonly options: Options,
    /** How each property was named, by its id. */
    private readonly references: ReadonlyMap<string, Reference>,
    /** All that any question asks for. */
    readonly properties: readonly Property[],
    /** The ids of those that every question asks for, unless it has its own. */
    readonly usual: readonly string[],
    readonly claims: Claimed[] = [],
  ) {}

  static async of(protocol: Configured, options: Options): Promise<Brief> {
    const { definition } = protocol;
    const named = listOf(options.property) as Reference[];
    const declared: readonly Claim[] = definition.claims?.length ? definition.claims : [assumedClaim(protocol)];
    const standard = usualProperties(definition).filter((id) => !definition.concedes?.includes(id));
    const references = [...new Set([...named, ...standard, ...declared.flatMap(({ properties }) => properties)])];
    const properties = await loadProperties(references);
    const idsOf = (some: readonly Reference[]): string[] =>
      [...new Set(some)].map((each) => properties[references.indexOf(each)]!.id);
    const usual = idsOf(
      named.length > 0
        ? named
        : [...standard, ...declared.flatMap(({ properties, tolerate }) => (tolerate === undefined ? properties : []))],
    );
    const brief = new Brief(
      protocol,
      options,
      new Map(references.map((each, i) => [properties[i]!.id, each])),
      properties,
      usual,
    );
    for (const claim of declared) {
      const ids = named.length > 0 && !definition.claims?.length ? usual : idsOf(claim.properties);
      const { says: _, ...question } = claim;
      const { scenario } = await brief.jobOf({ attacker: 'classic', ...question, properties: ids });
      brief.claims.push({
        ...claim,
        properties: ids,
        ids,
        attackerSummary: scenario.attackers[0]?.definition.summary,
        nodes: scenario.attackers.map(({ definition }) => definition.id),
      });
    }
    return brief;
  }

  get isAssumed(): boolean {
    return !this.protocol.definition.claims?.length;
  }

  /** A lost packet is not asked about where frames may be lost or late, unless `isAsStated`. */
  idsFor(question: Question, isAsStated: boolean): string[] {
    const losesPackets = ({ atEnd, harm, needs }: Property): boolean =>
      atEnd !== undefined && harm === 'data' && !needs?.includes('attacker');
    const isFair = (id: string): boolean =>
      isAsStated || !isLossy(question) || !losesPackets(this.properties.find((each) => each.id === id)!);
    return (question.properties ?? this.usual).filter(isFair);
  }

  jobOf({ properties = this.usual, set = {}, ...question }: Question): Promise<Job> {
    const tolerates = this.properties.some(({ id, tolerates }) => tolerates && properties.includes(id));
    const job = (packets: number | undefined): Promise<Job> =>
      jobFor(this.protocol, {
        ...question,
        packets,
        set: Object.fromEntries(Object.entries(set).map(([name, value]) => [ATTACKER + name, value])),
        property: properties.map((id) => this.references.get(id)!),
      });
    // One packet saves states, but would leave nothing for a property that allows for losses to say.
    return job(this.options.packets ?? (tolerates && question.packets === 1 ? undefined : question.packets));
  }
}
