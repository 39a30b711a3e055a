import type { Counterexample } from '../counterexample/format.js';
import { record, recordPlainRun } from '../counterexample/record.js';
import { type Oracle, RandomSearch } from '../fuzz/random-search.js';
import type { Witness } from '../fuzz/shrink.js';
import { type Job, listedNetwork, onFittingGrid, onNetwork, partsOf, withProtocol } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import type { Configured } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { lacking } from '../monitor/monitor.js';
import { programOf } from '../network/programs.js';
import { hasForger, holdersOf } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import { type Cause, causeOf, covers } from '../verdict/cause.js';
import type { Change, Side } from '../verdict/diff-report.js';
import { explore } from '../verify/verify.js';
import { changeText } from './change-text.js';
import { type Judged, judgeHarm, runBeside } from './harm.js';
import { Oracles } from './oracles.js';
import { ruleOf } from './rule.js';
import type { Parting } from './shadow.js';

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
    const oracles = new Oracles(job, this.other, order.driver);
    const isUnseen = (look: string): boolean =>
      order.known !== 'all' &&
      outcome.changes.length < MOST.partings &&
      ![...order.known, ...outcome.changes.map((change) => change.look)].includes(look);
    const isWanted = (cause: () => Cause): boolean =>
      outcome.harms.length + outcome.shared.length < MOST.violations && this.#isNew(job, cause());
    const changes: Oracle = { ...oracles.parts(isUnseen), lead: oracles.lead };
    const properties = job.properties.filter((property) => order.seeksHarm && !lacking(property, job.scenario));
    const sizes = RELAYS.map((relays) => job.roles.length + relays);
    const plan = { seed: order.seed, runs: work / WORK_PER_RUN, sizes, selectivity: 0.3 };
    const search = new RandomSearch(job, plan, budget.within({ work }));
    const failed: Oracle[] = [];

    const onFailure = async (oracle: Oracle, witness: Witness): Promise<void> => {
      const { property } = oracle;
      const look = oracles.partings.get(witness.run)?.look;
      const again = property ? oracles.violates(property, () => true) : oracles.parts((each) => each === look);
      const { least, isLocal } = await search.shrink(again, witness, budget.within(SHRINKING));
      const minimality = isLocal ? 'locally-minimal' : 'unproved';
      failed.push(oracle);
      if (property)
        await this.#judge(job, property, record(job.scenario, property, least.nodes, least.run, minimality));
      else outcome.changes.push({ ...this.#change(job, oracles.partings.get(least.run)!.parting, least), look: look! });
    };
    const staysOpen = (oracle: Oracle): boolean =>
      oracle === changes || failed.filter((each) => each === oracle).length < MOST.ofProperty;
    await search.run([changes, ...properties.map((property) => oracles.violates(property, isWanted))], {
      onFailure,
      staysOpen,
    });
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
      const network = listedNetwork(job, own.links);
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
