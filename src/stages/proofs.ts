// The results of `prove`'s saturations, with their caps and assumptions in words.
import { Naming } from '../counterexample/naming.js';
import { type Job, namesAt } from '../job/job.js';
import { assumptionsOf } from '../model/definition.js';
import type { Property } from '../model/property.js';
import type { NodeStates } from '../network/node-states.js';
import type { Scenario } from '../network/scenario.js';
import { ANY, type Caps, PLAIN_FORGERIES } from '../prove/caps.js';
import { climb, type Effort, type Outcome } from '../prove/ladder.js';
import { attackerBeyondProof, beyondProof, Prover } from '../prove/prover.js';
import { counted } from '../report/words.js';
import type { Budget } from '../search/budget.js';
import { explaining } from '../verdict/broken-model.js';
import { proveCommand } from '../verdict/command-line.js';
import { resultOf } from '../verdict/describe.js';
import type { Result } from '../verdict/result.js';

/** More than any world has. */
const NAMES = 200;

export interface Question {
  /** Absent for any number. */
  readonly nodes?: number;
  readonly effort: Effort;
}

/** What the attackers' assumptions are once they have no budget. */
function unbudgeted(assumptions: readonly string[], { attackers }: Scenario): string[] {
  const aboutBudget = attackers.flatMap((each) => {
    if (!each.definition.forges || each.params.budget === 0) return [];
    const other = assumptionsOf({ ...each, params: { ...each.params, budget: 0 } });
    return assumptionsOf(each).filter((line) => !other.includes(line));
  });
  const any = 'The attacker changes, replays or invents any number of frames.';
  return assumptions.map((line) => (aboutBudget.includes(line) ? any : line));
}

function resultOfProof(
  job: Job,
  property: Property,
  { nodes, effort }: Question,
  found: Partial<Result>,
  caps?: Caps,
): Result {
  const { scenario } = job;
  const { bounds, ...result } = resultOf(job, property, { verdict: 'inconclusive', ...found });
  const clauses = caps ? [`a flow has ${counted(bounds.packets, 'packet')}`, 'no route expires', ...caps.clauses] : [];
  const isPlain = caps?.reached.has('forgeries') && caps.forgeries < ANY;
  const proof: Result = {
    ...result,
    bounds: { ...bounds, nodes },
    proof: { nodes, caps: clauses },
    assumptions: [
      ...clauses.map((clause) => `A run is covered as long as ${clause}.`),
      ...(isPlain ? [PLAIN_FORGERIES] : []),
      ...unbudgeted(result.assumptions, scenario),
    ],
    attackerLimits: result.attackerLimits && unbudgeted(result.attackerLimits, scenario),
  };
  return { ...proof, command: proveCommand(job, proof, effort.isFixed ? effort.rung : undefined) };
}

export class Proofs {
  hasMetLimit = false;
  readonly names: readonly string[];
  #prover: Prover | undefined;

  constructor(
    private readonly job: Job,
    private readonly question: Question,
  ) {
    this.names = namesAt(job, NAMES);
  }

  get states(): NodeStates {
    return this.#prover!.states;
  }

  async resultFor(property: Property, budget: Budget): Promise<Result> {
    const { job, question } = this;
    const before = this.#prover?.nodeStates ?? 0;
    const outcome = await explaining(this, () => this.#outcomeFor(property, budget));
    const states = (this.#prover?.nodeStates ?? 0) - before;
    if (outcome.doubt === undefined) {
      const covered = { nodes: question.nodes, topologies: 0 };
      return resultOfProof(
        job,
        property,
        question,
        { verdict: 'holds', complete: true, states, covered },
        outcome.caps,
      );
    }
    this.hasMetLimit ||= outcome.kind === 'limit';
    const doubt = new Naming(this.names).text(outcome.doubt).replace(/\.$/, '');
    const reason =
      outcome.kind === 'alarm'
        ? `a short search found no attack behind this alarm, which may be false: ${doubt}`
        : doubt;
    return resultOfProof(job, property, question, { reason, states });
  }

  async #outcomeFor(property: Property, budget: Budget): Promise<Outcome> {
    const { job, question } = this;
    const doubt = beyondProof(property) ?? attackerBeyondProof(job.scenario);
    if (doubt) return { doubt, kind: 'refusal' };
    this.#prover ??= new Prover(job.scenario, question.nodes);
    const outcome = await climb(this.#prover, property, question.effort, budget);
    if (outcome.doubt === undefined) await this.states.recheck.run();
    return outcome;
  }
}
