// A script that cannot speak the defence's own fields and frames loses to anything. So it gets a second try, in which it improvises.
import type { Counterexample } from '../counterexample/format.js';
import { type Job, sizesUpTo } from '../job/job.js';
import { canImprovise, improvisingJob } from '../load/improvise.js';
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { framesOf } from '../network/programs.js';
import { counted } from '../report/words.js';
import { Budget } from '../search/budget.js';
import { checkCommand } from '../verdict/command-line.js';
import { resultOf } from '../verdict/describe.js';
import type { Caveat, Result } from '../verdict/result.js';
import { propertiesWhere, resultFor, type Stage, withCaveats, withResults } from './stage.js';

/** In runs, so that a caveat is the same on any machine. */
const AS_SCRIPTED = { seed: 1, runs: 30 };
const IMPROVISING = { seed: 1, runs: 300, selectivity: 0.5 };
/** A proof that came in at the last moment must not go without its caveats. */
const GRACE_SECONDS = 3;

/** What the scripts did not say of the defence's own. */
interface Unsaid {
  /** Such as `rrep.nonce`. */
  readonly fields: readonly string[];
  readonly frames: readonly string[];
}

/** Judged by some runs. No limit may cut this short. A script that forges nothing makes no claim to speak the protocol. */
async function leftUnsaid(job: Job): Promise<Unsaid> {
  const { sample } = await import('../fuzz/sample.js');
  const { states } = await sample(job, { ...AS_SCRIPTED, sizes: sizesUpTo(job, 5) }, new Budget());
  const forged = states.transmissions.map(({ outgoing }) => outgoing.value).filter((each) => each.forged);
  const fields = forged.flatMap(({ frame, unfilled = [] }) => unfilled.map((name) => `${frame.type}.${name}`));
  const isUnsent = (type: string): boolean => forged.length > 0 && !forged.some(({ frame }) => frame.type === type);
  return { fields: [...new Set(fields)].sort(), frames: framesOf(job.scenario.protocol).addedFrames.filter(isUnsent) };
}

function unsaidText({ fields, frames }: Unsaid): { did: string; may: string } {
  const [it, its] = fields.length === 1 ? ['it', 'its default'] : ['them', 'their defaults'];
  const parts = [
    ...(fields.length > 0 ? [[`left ${fields.join(', ')} at ${its}`, `fill ${it}`]] : []),
    ...(frames.length > 0 ? [[`sent no ${frames.join(' or ')} frame`, 'send one']] : []),
  ];
  return { did: parts.map(([did]) => did).join(' and '), may: parts.map(([, may]) => may).join(' or ') };
}

function caveatOf(freer: Job, property: Property, unsaid: Unsaid, counterexample: Counterexample | undefined): Caveat {
  const { did, may } = unsaidText(unsaid);
  const command = checkCommand(freer, resultOf(freer, property, { verdict: 'inconclusive' }), counterexample);
  if (counterexample) {
    const message = `The script ${did}, and wins on ${counted(counterexample.nodes.length, 'node')} once it may ${may}.`;
    return { kind: 'improvised', message, command, counterexample };
  }
  const message = `The script ${did}. A short search in which it may ${may} found no attack, which is no proof.`;
  return { kind: 'unfilled', message, command };
}

/** The attack of a freer script fails a test, so whatever keeps that from being sought must not make a pass. */
function undecided(result: Result, cause: string): Result {
  const reason = `it stands against the script, but the search in which that improvises ${cause}`;
  return {
    ...result,
    verdict: 'inconclusive',
    reason,
    ...(result.fuzz && { fuzz: { ...result.fuzz, passed: false } }),
  };
}

export const improvisingScripts: Stage = async (job, budget, report) => {
  const properties = propertiesWhere(job, report, ({ verdict, fuzz }) => verdict === 'holds' || fuzz?.passed);
  if (properties.length === 0 || !canImprovise(job)) return report;
  const unsaid = await leftUnsaid({ ...job, properties });
  if (unsaid.fields.length + unsaid.frames.length === 0) return report;

  const { sample } = await import('../fuzz/sample.js');
  const freer = await improvisingJob({ ...job, properties });
  const own =
    budget.secondsLeft > GRACE_SECONDS
      ? budget
      : new Budget({ ...budget.limits, endsAt: undefined, seconds: GRACE_SECONDS });
  const standing = properties.map((property) => resultFor(report, property));
  try {
    const { found, isCut } = await sample(freer, { ...IMPROVISING, sizes: sizesUpTo(job, job.roles.length + 2) }, own);
    const results = properties.map((property, i) => {
      const attack = found.get(property)?.steps.some(({ forged }) => forged) ? found.get(property) : undefined;
      if (isCut && !attack) return undecided(standing[i]!, 'was cut short');
      return withCaveats(standing[i]!, [caveatOf(freer, property, unsaid, attack)]);
    });
    return withResults(report, results);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const cause = `meets a fault, which --set attacker.improvise=true shows: ${error.message.split('\n')[0]}`;
    return withResults(
      report,
      standing.map((result) => undecided(result, cause)),
    );
  }
};
