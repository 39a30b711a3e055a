// One search of a comparison. One version drives it, and the other follows in lock-step. It is bounded by work.
import { sketchOf } from '../audit/sketch.js';
import type { Counterexample } from '../counterexample/format.js';
import { record, recordPlainRun } from '../counterexample/record.js';
import { type Oracle, RandomSearch } from '../fuzz/random-search.js';
import type { Witness } from '../fuzz/shrink.js';
import { type Job, namesAt, onFittingGrid, onNetwork, partsOf, withProtocol } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import type { Configured } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { lacking } from '../monitor/monitor.js';
import { programOf } from '../network/programs.js';
import { hasForger, holdersOf } from '../network/scenario.js';
import { isForging } from '../network/steps.js';
import type { Budget } from '../search/budget.js';
import type { FixedNetwork } from '../search/fixed-network.js';
import type { Walk } from '../search/random/walk.js';
import { type Cause, causeOf, covers } from '../verdict/cause.js';
import type { Change, Side } from '../verdict/diff-report.js';
import { explore } from '../verify/verify.js';
import { changeText } from './change-text.js';
import { type Judged, judgeHarm, runBeside } from './harm.js';
import { ruleOf } from './rule.js';
import { type Parting, Shadow, type Shadowed } from './shadow.js';

export interface Order {
  readonly driver: Side;
  readonly method: 'sample' | 'explore';
  /** Otherwise it only seeks changes. */
  readonly seeksHarm: boolean;
  readonly work: number;
  readonly seed: number;
  /** The looks of the partings that need not be shrunk again, or `all`. */
  readonly known: readonly string[] | 'all';
  /** The causes of the driver's violations that are its own, and of those that have often proved to be the other's too. */
  readonly harms: readonly Cause[];
  readonly shared: readonly string[];
}

export interface Outcome {
  readonly changes: (Change & { readonly look: string })[];
  readonly harms: Judged[];
  readonly shared: string[];
  runs: number;
}

const SHRINKING = { states: 3000 };
const RELAYS = [0, 1, 1, 1, 2, 2, 3];
const WORK_PER_RUN = 50;
/** How many failures one search looks into: violations of one property, of all, and partings. */
const MOST = { ofProperty: 2, violations: 4, partings: 2 };

/** Partings that look the same mostly have the same cause. */
function lookOf({ at, events, aspect, driver, shadow }: Parting, { steps }: Walk, side: Side): string {
  const [event] = events.at(-1)!;
  const idle = [driver.isIdle, shadow.isIdle];
  const type = (event.frame as { type?: string } | undefined)?.type;
  return [
    type ? `${event.type} ${type}` : '',
    aspect,
    isForging(steps[at]!.step),
    side === 'old' ? idle : idle.reverse(),
  ].join();
}

/** What both versions suffer from one attacker, only one may suffer from another. */
const keyOf = ({ scenario: { attackers } }: Job, cause: Cause): string =>
  JSON.stringify([
    cause,
    attackers.map(({ definition, params }) => (definition.id === 'general' ? [] : [definition.id, params])),
  ]);

class Comparing {
  readonly outcome: Outcome = { changes: [], harms: [], shared: [], runs: 0 };

  constructor(
    private readonly other: Configured,
    private readonly order: Order,
    private readonly budget: Budget,
  ) {}

  #isNew(job: Job, cause: Cause): boolean {
    const known = [
      ...this.order.harms,
      ...this.outcome.harms.flatMap(({ harm, isCertain }) => (isCertain ? harm.cause : [])),
    ];
    return !known.some((each) => covers(each, cause)) && !this.order.shared.includes(keyOf(job, cause));
  }

  async #judge(job: Job, property: Property, found: Counterexample): Promise<void> {
    const cause = causeOf(found, job.scenario.protocol.definition.frames);
    const judged = await judgeHarm({ ...job, properties: [property] }, this.other, found, this.budget);
    if (judged) this.outcome.harms.push(judged);
    if (!judged?.isCertain) this.outcome.shared.push(keyOf(job, cause));
  }

  #change(job: Job, parting: Parting, { nodes, run }: Witness): Change {
    const { scenario } = job;
    const theirs = withProtocol(job, this.other);
    const own = recordPlainRun(scenario, job.properties[0]!, nodes, run);
    const beside = runBeside(theirs, own, false, this.budget);
    const rule = ruleOf([programOf(scenario, 0, 0), programOf(theirs.scenario, 0, 0)], parting);
    const isOld = this.order.driver === 'old';
    const [was, is] = isOld ? [parting.driver, parting.shadow] : [parting.shadow, parting.driver];
    const summary = changeText(parting, was, is, own, scenario.protocol.definition.frames);
    return {
      summary,
      rule,
      run: { ...(isOld ? beside : own), reason: summary },
      oldRun: { ...(isOld ? own : beside), reason: summary },
    };
  }

  async sample(job: Job, work: number): Promise<void> {
    const { order, outcome, budget } = this;
    const { frames } = job.scenario.protocol.definition;
    const shadow = new Shadow(job.scenario.protocol, withProtocol(job, this.other).scenario);
    let latest: [Walk, Shadowed] | undefined;
    const shadowed = (walk: Walk, network: FixedNetwork): Shadowed => {
      if (latest?.[0] !== walk) latest = [walk, shadow.follow(network, walk.steps)];
      return latest[1];
    };
    const partings = new WeakMap<object, [Parting, string]>();
    const parts = (isWanted: (look: string) => boolean): Oracle => ({
      judge(walk, network) {
        const { parting } = shadowed(walk, network);
        const look = parting && lookOf(parting, walk, order.driver);
        if (!parting || !isWanted(look!)) return undefined;
        const run = { links: network.links.links, steps: walk.steps.slice(0, parting.at + 1) };
        partings.set(run, [parting, look!]);
        return run;
      },
    });
    // Until the two part, the other version has each violation too.
    const violates = (property: Property, isWanted: (cause: () => Cause) => boolean): Oracle => ({
      property,
      judge(walk, network, names) {
        const { violation } = walk.outcomes.get(property)!;
        const apartAt = violation && shadowed(walk, network).apartAt;
        if (!violation || apartAt === undefined || apartAt >= violation.steps.length) return undefined;
        return isWanted(() => causeOf(sketchOf(property, violation, network, names), frames)) ? violation : undefined;
      },
    });
    const isUnseen = (look: string): boolean =>
      order.known !== 'all' &&
      outcome.changes.length < MOST.partings &&
      ![...order.known, ...outcome.changes.map((change) => change.look)].includes(look);
    const changes: Oracle = {
      ...parts(isUnseen),
      lead(walk, network) {
        const { parting, drift } = shadowed(walk, network);
        if (parting) return { name: lookOf(parting, walk, order.driver), steps: parting.at + 1 };
        return drift && { name: drift.variables, steps: drift.at + 1 };
      },
    };
    const properties = job.properties.filter((property) => order.seeksHarm && !lacking(property, job.scenario));
    const sizes = RELAYS.map((relays) => job.roles.length + relays);
    const plan = { seed: order.seed, runs: work / WORK_PER_RUN, sizes, selectivity: 0.3 };
    const search = new RandomSearch(job, plan, budget.within({ work }));
    const failed: Oracle[] = [];
    await search.run(
      [
        changes,
        ...properties.map((property) =>
          violates(
            property,
            (cause) => outcome.harms.length + outcome.shared.length < MOST.violations && this.#isNew(job, cause()),
          ),
        ),
      ],
      {
        onFailure: async (oracle, witness) => {
          const { property } = oracle;
          failed.push(oracle);
          const { least, isLocal } = await search.shrink(
            property ? violates(property, () => true) : parts((look) => look === partings.get(witness.run)![1]),
            witness,
            budget.within(SHRINKING),
          );
          if (property)
            return this.#judge(
              job,
              property,
              record(job.scenario, property, least.nodes, least.run, isLocal ? 'locally-minimal' : 'unproved'),
            );
          const [parting, look] = partings.get(least.run)!;
          outcome.changes.push({ ...this.#change(job, parting, least), look });
        },
        staysOpen: (oracle) => oracle === changes || failed.filter((each) => each === oracle).length < MOST.ofProperty,
      },
    );
    outcome.runs += search.runs;
  }

  /** A script is quick, so the two are compared on each network. Against a forger, only the smallest violation is tried. */
  async explore(asked: Job, work: number): Promise<void> {
    const job = { ...asked, nodes: Math.max(asked.roles.length + 1, 4 + holdersOf(asked.scenario).length) };
    const run = (each: Job) => diagnosing(each, () => explore(each, this.budget.within({ work })));
    const judge = async ({ attacks }: Awaited<ReturnType<typeof explore>>): Promise<void> => {
      for (const { property: id, counterexample } of attacks) {
        if (this.#isNew(job, causeOf(counterexample!, job.scenario.protocol.definition.frames)))
          await this.#judge(job, job.properties.find((each) => each.id === id)!, counterexample!);
      }
    };
    if (hasForger(job.scenario)) return judge(await run(job));
    const ours = (await run({ ...job, each: true })).topologies!;
    if (!ours.some(({ verdicts }) => verdicts.includes('violated'))) return;
    const theirs = (await run({ ...withProtocol(job, this.other), each: true })).topologies!;
    for (const [k, property] of job.properties.entries()) {
      const own = ours.find(
        ({ verdicts }, i) => verdicts[k] === 'violated' && theirs[i] && theirs[i].verdicts[k] !== 'violated',
      );
      if (!own) continue;
      const links = own.links.split(',').map((link) => link.split('-') as [string, string]);
      const network = { nodes: namesAt(job, new Set(links.flat()).size), links };
      await judge(await run(onNetwork({ ...job, properties: [property] }, network)));
    }
  }
}

export async function runComparison(asked: Job, other: Configured, order: Order, budget: Budget): Promise<Outcome> {
  const comparing = new Comparing(other, order, budget);
  const parts = partsOf(asked);
  for (const part of parts)
    await diagnosing(part, () => onFittingGrid(part, (job) => comparing[order.method](job, order.work / parts.length)));
  return comparing.outcome;
}
