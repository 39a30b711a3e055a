import { bearingOf } from '../../src/audit/claims.js';
import { classify } from '../../src/audit/classify.js';
import { configureProtocol } from '../../src/options/configure.js';
import { jobFor } from '../../src/options/job.js';
import { Budget } from '../../src/search/budget.js';
import { causeOf } from '../../src/verdict/cause.js';
import { explore } from '../../src/verify/verify.js';

/** The violation that one question has, as an audit files it. */
export async function violation(protocol, property, options, claims = []) {
  const configured = await configureProtocol(protocol, {});
  const job = await jobFor(configured, { property, ...options });
  const [{ counterexample }] = (await explore(job, new Budget())).results;
  const classified = await classify(job, counterexample, new Budget());
  const cause = causeOf(classified.counterexample, configured.definition.frames);
  return { ...classified, cause, ...bearingOf(claims, classified.counterexample, cause) };
}

export function forger(set) {
  const all = { budget: 1, obeys: false, about: 'flows', ...set };
  const entries = Object.entries(all).map(([name, value]) => [`attacker.${name}`, value]);
  return { attacker: 'general', packets: 1, set: Object.fromEntries(entries) };
}
