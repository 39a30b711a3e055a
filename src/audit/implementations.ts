// Which of an audit's findings and proofs stand under the other implementations of its protocol.
import type { Counterexample } from '../counterexample/format.js';
import type { Configured } from '../model/definition.js';
import type { Verdict } from '../search/search-result.js';
import type { Finding, ImplementationProofs } from '../verdict/audit-report.js';
import type { Result } from '../verdict/result.js';
import type { PlannedProbe } from './plan.js';
import { IMPLEMENTATION, type ProbeOutcome } from './probe.js';
import type { Question } from './questions.js';

const TRIAL_SECONDS = 0.8;
const PROOF_SECONDS = 1.5;

export class Implementations {
  /** The one that is audited, and the others. */
  readonly #own: string;
  readonly others: readonly string[];
  readonly #questions = new Map<Counterexample, Question>();
  readonly #verdicts = new Map<Counterexample, Record<string, Verdict>>();
  readonly #waiting: PlannedProbe[] = [];
  readonly #results = new Map<string, Result[]>();

  constructor({ definition, params }: Configured) {
    this.#own = String(params[IMPLEMENTATION]);
    this.others = Object.keys(definition.parameters[IMPLEMENTATION]?.presets ?? {}).filter(
      (name) => name !== this.#own,
    );
  }

  /** Asks about a finding that has not been tried under each yet. */
  nextTrial(findings: readonly Finding[]): PlannedProbe | undefined {
    for (const { counterexample: attack } of findings) {
      const verdicts = this.#verdictsOf(attack);
      const implementation = this.others.find((name) => !(name in verdicts));
      if (implementation === undefined) continue;
      verdicts[implementation] = 'inconclusive';
      const question = { ...this.#questions.get(attack)!, property: [attack.property.id] };
      return { question, implementation, attack, seconds: TRIAL_SECONDS };
    }
    return undefined;
  }

  nextProof(): PlannedProbe | undefined {
    return this.#waiting.shift();
  }

  /** The first proofs, on a few nodes, are made again. */
  learn(
    { question, implementation, attack, isOpening }: PlannedProbe,
    { violations, results, verdict }: ProbeOutcome,
  ): void {
    if (attack) this.#verdictsOf(attack)[implementation!] = verdict!;
    for (const { counterexample, implementation: needed } of violations) {
      this.#questions.set(counterexample, question);
      if (needed) this.#verdictsOf(counterexample)[this.#own] = 'holds';
    }
    if (implementation) this.#results.set(implementation, [...(this.#results.get(implementation) ?? []), ...results]);
    const property = results.flatMap((result) => (result.verdict === 'holds' ? result.property : []));
    if (!isOpening || property.length === 0) return;
    for (const other of this.others)
      this.#waiting.push({ question: { ...question, property }, implementation: other, seconds: PROOF_SECONDS });
  }

  labelled(finding: Finding): Finding {
    if (this.others.length === 0) return finding;
    const verdicts = this.#verdictsOf(finding.counterexample);
    const entries = [this.#own, ...this.others].map((name) => [name, verdicts[name] ?? 'inconclusive']);
    return { ...finding, implementations: Object.fromEntries(entries) };
  }

  get proofs(): ImplementationProofs[] {
    return this.others.map((implementation) => {
      const results = this.#results.get(implementation) ?? [];
      return {
        implementation,
        held: results.filter(({ verdict }) => verdict === 'holds').length,
        broken: results.filter(({ verdict }) => verdict === 'violated'),
      };
    });
  }

  #verdictsOf(attack: Counterexample): Record<string, Verdict> {
    if (!this.#verdicts.has(attack))
      this.#verdicts.set(attack, { [String(attack.protocol.parameters?.[IMPLEMENTATION])]: 'violated' });
    return this.#verdicts.get(attack)!;
  }
}
