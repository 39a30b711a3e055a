// What kind of finding a violation is, by control runs: of the base, with a silent attacker, and with none.
import { follow } from '../counterexample/follow.js';
import { type Counterexample, gridOf } from '../counterexample/format.js';
import { type Job, listedNetwork, onFittingGrid, onNetwork, withProtocol } from '../job/job.js';
import { MENDED_BASE } from '../load/mended-base.js';
import type { Property } from '../model/property.js';
import type { Budget } from '../search/budget.js';
import type { Verdict } from '../search/search-result.js';
import type { Finding } from '../verdict/audit-report.js';
import { liesOf } from '../verdict/cause.js';
import { checkCommand } from '../verdict/command-line.js';
import { resultOf } from '../verdict/describe.js';
import type { Result } from '../verdict/result.js';
import { SILENT } from '../verify/evidence.js';
import { explore } from '../verify/verify.js';
import { baseOf, CONTROL, soundParent, tightened, verdictOn, withFitting } from './controls.js';
import { twinOf } from './twin.js';
import { type Why, whyOf } from './why.js';

export interface Classified extends Why, Pick<Finding, 'kind' | 'command' | 'counterexample' | 'twin'> {
  /** The base falls to the same attacker on the same network. */
  readonly isInBase: boolean;
}

async function resultOn(job: Job, network: Pick<Counterexample, 'nodes' | 'links'>, budget: Budget): Promise<Result> {
  return (await explore(onNetwork(job, network), budget.within(CONTROL))).results[0]!;
}

const withBase = async (job: Job): Promise<Job> => withProtocol(job, await baseOf(job.scenario.protocol));

/** The base's own fault may hide one of the defence, on the same networks or on larger ones. */
async function hiddenHarm(job: Job, budget: Budget): Promise<[Job, Counterexample] | undefined> {
  const base = await withBase(job);
  if (base.scenario.protocol.definition.id === job.scenario.protocol.definition.id) return undefined;
  for (const set of [{}, MENDED_BASE]) {
    const [own, plain] = [job, base].map((each) => withProtocol(each, withFitting(each.scenario.protocol, set))) as [
      Job,
      Job,
    ];
    const verdictsOf = async (each: Job) =>
      (await explore({ ...each, each: true }, budget.within(CONTROL))).topologies!;
    const [ours, theirs] = [await verdictsOf(own), await verdictsOf(plain)];
    for (const { links } of ours.filter(
      ({ verdicts }, i) => verdicts[0] === 'violated' && theirs[i]?.verdicts[0] === 'holds',
    )) {
      const network = listedNetwork(job, links);
      const { counterexample } = await resultOn(own, network, budget);
      if (counterexample && (await resultOn(job, network, budget)).counterexample) return [own, counterexample];
    }
  }
  return undefined;
}

/** The base cannot be sent a frame that only the defence has. */
async function verdictOfBase(job: Job, found: Counterexample, budget: Budget): Promise<Verdict> {
  const base = await withBase(job);
  const { frames } = base.scenario.protocol.definition;
  if (liesOf(found).some(({ frame }) => !frames[frame!.type])) return 'not-applicable';
  return verdictOn(base, found, budget);
}

function twinWhy(found: Counterexample, twin: NonNullable<Finding['twin']>): string {
  const added = twin.links.slice(found.links.length).map((link) => link.join('-'));
  const relays = found.attackers.map(({ node }) => node).join(' and ');
  const world = added.length > 0 ? `a real link ${added.join(' and ')}` : `an honest relay in the place of ${relays}`;
  return `Each honest node hears just what it would with no attacker and ${world}, so no rule could tell the two apart.`;
}

function described(asked: Job, kind: Finding['kind'], found: Counterexample, isInBase: boolean): Promise<Classified> {
  const [property] = asked.properties as [Property];
  const describe = async ({ scenario }: Job): Promise<Classified> => {
    const job = tightened(asked, found);
    const command = checkCommand(job, resultOf(job, property, { verdict: 'violated' }), found);
    const known = { kind, counterexample: found, command, isInBase };
    if (kind === 'inherited') return { ...known, rule: null, why: 'The base fails on the same network.' };
    const run = follow(scenario, property, found).run!;
    // An honest relay that gets data and has no way on would be the protocol's fault too.
    const twin = kind === 'attack' && property.id !== 'no-forged-route' && twinOf(scenario, property, found.nodes, run);
    if (twin) return { ...known, kind: 'unavoidable', twin, rule: null, why: twinWhy(found, twin) };
    const parent = await soundParent({ ...asked, scenario }, found);
    return { ...known, ...whyOf(scenario, property, found, run, isInBase, parent) };
  };
  return onFittingGrid(asked, describe, gridOf(found));
}

/** `job` has the one property. Nothing if the network fails as well with a silent attacker, which is for another search to tell. */
export async function classify(job: Job, found: Counterexample, budget: Budget): Promise<Classified | undefined> {
  const { scenario, properties } = job;
  if (scenario.attackers.length > 0) {
    const silent = {
      ...job,
      scenario: { ...scenario, attackers: scenario.attackers.map(() => ({ ...SILENT, isBuiltIn: true })) },
    };
    const needsAttacker = properties[0]!.needs?.includes('attacker');
    if (!needsAttacker && (await resultOn(silent, found, budget)).verdict === 'violated') return undefined;
    return described(job, 'attack', found, (await verdictOfBase(job, found, budget)) === 'violated');
  }
  const control = await verdictOfBase(job, found, budget);
  if (control === 'inconclusive') return undefined;
  if (control !== 'violated') return described(job, 'side-effect', found, false);
  const hidden = await hiddenHarm(job, budget);
  return hidden ? described(hidden[0], 'side-effect', hidden[1], false) : described(job, 'inherited', found, true);
}
