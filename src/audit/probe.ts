// One short search of an audit, with the control runs that tell what kind of finding each violation is.
import type { Counterexample } from '../counterexample/format.js';
import type { Plan } from '../fuzz/random-search.js';
import { sample } from '../fuzz/sample.js';
import { type Job, namesAt, onNetwork, withProtocol } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import { loadModel } from '../load/load.js';
import { MENDED_BASE } from '../load/mended-base.js';
import type { Configured } from '../model/definition.js';
import { resolveParameters } from '../model/parameters.js';
import type { Property } from '../model/property.js';
import { withParameters, withSettings } from '../model/variants.js';
import { only } from '../options/configure.js';
import type { Budget } from '../search/budget.js';
import type { Verdict } from '../search/search-result.js';
import { takenIn } from '../search/units.js';
import { tryAttack } from '../stages/attempt.js';
import { exhaustive, untestedRules } from '../stages/chains.js';
import { improvisingScripts } from '../stages/improvising.js';
import { runStages, type Stage } from '../stages/stage.js';
import type { Finding } from '../verdict/audit-report.js';
import { checkCommand } from '../verdict/command-line.js';
import { resultOf, untestedOf } from '../verdict/describe.js';
import type { Report, Result } from '../verdict/result.js';
import { SILENT } from '../verify/evidence.js';
import { verify } from '../verify/verify.js';
import { liesOf, originalOf } from './cause.js';

/** Exhaustive, unless it has a `sampling`. */
export interface Probe {
  readonly sampling?: Plan;
  /** It only asks how the base fares against the same attacker. */
  readonly isOfBase?: boolean;
  readonly seconds: number;
  /** It searches under this one, and not under the one that is audited. */
  readonly implementation?: string;
  /** It only asks whether this attack, or another on its network, works there. */
  readonly attack?: Counterexample;
}

/** The parameter whose presets an audit tries. */
export const IMPLEMENTATION = 'implementation';

export interface Violation extends Pick<Finding, 'kind' | 'command' | 'counterexample'> {
  /** As its property declares them. */
  readonly gravity: number;
  readonly harm: string;
  /** Set if it needs another implementation than the one that is audited. */
  readonly implementation?: string;
}

export interface ProbeOutcome {
  readonly violations: readonly Violation[];
  readonly results: readonly Result[];
  /** Absent if it does not know. */
  readonly untested?: readonly string[];
  readonly runs: number;
  /** For a probe with an `attack`. */
  readonly verdict?: Verdict;
}

const CONTROL_SECONDS = 1;
/** An audit has its own searches under wider bounds. */
const OWN_CAVEATS = [improvisingScripts, untestedRules];

/** The base with those of the defence's parameters that it has too. */
export async function baseOf({ definition, params }: Configured): Promise<Configured> {
  const base = await loadModel('protocol', definition.undefended?.id ?? 'aodv');
  const shared = Object.entries(params).filter(([name]) => definition.undefended && name in base.definition.parameters);
  return withParameters(base, resolveParameters(base.definition, Object.fromEntries(shared)));
}

function violationOf(kind: Finding['kind'], job: Job, property: Property, counterexample: Counterexample): Violation {
  return {
    kind,
    counterexample,
    gravity: property.gravity ?? 0,
    harm: property.harm ?? property.id,
    command: checkCommand(job, resultOf(job, property, { verdict: 'violated' }), counterexample),
  };
}

/** With no attacker: a network on which the defence fails and the base does not, or else the failure is inherited. */
async function classifyHarm(job: Job, found: Counterexample, budget: Budget): Promise<Violation | undefined> {
  const [property] = job.properties as [Property];
  const { protocol } = job.scenario;
  const base = await baseOf(protocol);
  const control = (await verify(onNetwork(withProtocol(job, base), found), budget)).results[0]!;
  if (control.verdict === 'inconclusive') return undefined;
  if (control.verdict !== 'violated') return violationOf('side-effect', job, property, found);
  // The base's own fault may hide another, on the same networks or on larger ones.
  for (const set of base.definition.id === protocol.definition.id ? [] : [MENDED_BASE, {}]) {
    const mended = (each: Configured): Configured =>
      withSettings(
        each,
        only(set, (name) => name in each.params),
      );
    const [own, plain] = [withProtocol(job, mended(protocol)), withProtocol(job, mended(base))];
    const verdictsOf = async (each: Job): Promise<NonNullable<Report['topologies']>> =>
      (await verify({ ...each, each: true }, budget)).topologies!;
    const [ours, theirs] = [await verdictsOf(own), await verdictsOf(plain)];
    for (const { links } of ours.filter(
      ({ verdicts }, i) => verdicts[0] === 'violated' && theirs[i]?.verdicts[0] === 'holds',
    )) {
      const pairs = links.split(',').map((link) => link.split('-') as [string, string]);
      const network = { nodes: namesAt(job, new Set(pairs.flat()).size), links: pairs };
      const attackOn = async (each: Job): Promise<Counterexample | undefined> =>
        (await verify(onNetwork(each, network), budget)).results[0]!.counterexample;
      const counterexample = (await attackOn(job)) && (await attackOn(own));
      if (counterexample) return violationOf('side-effect', own, property, counterexample);
    }
  }
  return violationOf('inherited', job, property, found);
}

/** Each forged frame is a routing frame of this discovery, repeated bit for bit under its sender's name. */
function isInvisibleRelay(trace: Counterexample): boolean {
  const lies = liesOf(trace);
  return (
    ['hop-integrity', 'route-validity', 'no-capture', 'delivery'].includes(trace.property.id) &&
    lies.length > 0 &&
    !trace.steps.some(({ kind }) => kind === 'new-round') &&
    lies.every((lie) => lie.as !== undefined && originalOf(trace, lie)?.node === lie.as && !('packet' in lie.frame!))
  );
}

/** With an attacker: nothing if the network fails without its help. */
async function classifyAttack(job: Job, found: Counterexample, budget: Budget): Promise<Violation | undefined> {
  const [property] = job.properties as [Property];
  const isCapture = property.id === 'no-capture';
  if (isInvisibleRelay(found) || (isCapture && liesOf(found).length === 0))
    return violationOf('unavoidable', job, property, found);
  const failsWith = async (id: string): Promise<boolean> => {
    const model = id === 'none' ? { ...SILENT, isBuiltIn: true } : await loadModel('attacker', id);
    const attacker = { ...model, params: resolveParameters(model.definition, {}) };
    const scenario = { ...job.scenario, attackers: job.scenario.attackers.map(() => attacker) };
    const control = onNetwork({ ...job, scenario }, found);
    return (await verify(control, budget.within({ seconds: CONTROL_SECONDS }))).verdict === 'violated';
  };
  // A search may forge what a relay would have sent anyway. The dropper has its own finding.
  if (isCapture && job.scenario.attackers.some(({ definition }) => definition.forges) && (await failsWith('dropper')))
    return undefined;
  const needsAttacker = property.needs?.includes('attacker');
  return !needsAttacker && (await failsWith('none')) ? undefined : violationOf('attack', job, property, found);
}

async function classified(
  job: Job,
  found: ReadonlyMap<Property, Counterexample>,
  budget: Budget,
): Promise<Violation[]> {
  const classify = job.scenario.attackers.length === 0 ? classifyHarm : classifyAttack;
  const violations: (Violation | undefined)[] = [];
  for (const [property, counterexample] of found) {
    const alone = { ...job, properties: [property] };
    violations.push(await classify(alone, counterexample, budget.within({ seconds: 4 * CONTROL_SECONDS })));
  }
  return violations.filter((each) => each !== undefined);
}

async function search(
  job: Job,
  { sampling, isOfBase, seconds }: Probe,
  whole: Budget,
  caveats: readonly Stage[],
): Promise<ProbeOutcome> {
  const budget = whole.within({ seconds });
  if (sampling) {
    const { found, runs, states } = await sample(job, sampling, budget);
    const untested = untestedOf(job, new Set(takenIn(states))) ?? [];
    return { violations: await classified(job, found, whole), results: [], untested, runs };
  }
  if (isOfBase) {
    const { results } = await verify(withProtocol(job, await baseOf(job.scenario.protocol)), budget);
    return { violations: [], results: results.map(({ counterexample: _, ...result }) => result), runs: 0 };
  }
  const { results } = await runStages([exhaustive(), ...caveats], job, budget);
  const found = new Map(
    job.properties.flatMap((property, i) => {
      const { counterexample } = results[i]!;
      return counterexample ? [[property, counterexample] as const] : [];
    }),
  );
  const proof = results.find(({ verdict }) => verdict === 'holds');
  return {
    violations: await classified(job, found, whole),
    results,
    untested: proof && (proof.untested ?? []),
    runs: 0,
  };
}

async function searchUnder(audited: Job, probe: Probe, whole: Budget): Promise<ProbeOutcome> {
  const { implementation, attack, seconds } = probe;
  if (implementation === undefined) return search(audited, probe, whole, OWN_CAVEATS);
  const tried = async (job: Job, found: Counterexample, seconds: number): Promise<Verdict> => {
    const properties = job.properties.filter(({ id }) => id === found.property.id);
    return (await tryAttack(found, onNetwork({ ...job, properties }, found), whole.within({ seconds }))).verdict;
  };
  const job = withProtocol(audited, withSettings(audited.scenario.protocol, { [IMPLEMENTATION]: implementation }));
  if (attack) return { violations: [], results: [], runs: 0, verdict: await tried(job, attack, seconds) };
  const outcome = await search(job, probe, whole, []);
  // What also works under the audited one is left to the searches of that.
  const violations: Violation[] = [];
  for (const violation of outcome.violations) {
    const control = await tried(audited, violation.counterexample, CONTROL_SECONDS);
    if (control === 'holds' || control === 'vacuous') violations.push({ ...violation, implementation });
  }
  return { ...outcome, violations, untested: undefined };
}

/** `whole` ends when the audit does. */
export function runProbe(job: Job, probe: Probe, whole: Budget): Promise<ProbeOutcome> {
  return diagnosing(job, () => searchUnder(job, probe, whole));
}
