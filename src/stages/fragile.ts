// A proof that falls under a slightly wider bound is true, and misleads. So each gets a brief look under those.
import type { Job } from '../job/job.js';
import { ownVariables } from '../machine/own-rules.js';
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { isToken } from '../model/tokens.js';
import type { NodeStates } from '../network/node-states.js';
import { hasForger, isAttacker } from '../network/scenario.js';
import { counted } from '../report/words.js';
import type { Budget } from '../search/budget.js';
import { checkCommand } from '../verdict/command-line.js';
import type { Caveat, Result } from '../verdict/result.js';
import { explore } from '../verify/verify.js';
import { propertiesWhere, resultFor, type Stage, withCaveats, withResults } from './stage.js';
import { LADDERS, type Widening, wideningsOf } from './widenings.js';

/** For each look, and for all rungs of a ladder together. It is work, so a caveat is the same on any machine. */
const LOOK = { work: Number(globalThis.process.env.LOOK ?? 30_000) };
const LADDER = { work: Number(globalThis.process.env.LADDER ?? 40_000), rungs: 10 };
const NODES = 4;
/** On a larger network that much work would not get far. */
const MAX_GIVEN_NODES = 6;

function numbersIn(value: unknown): number[] {
  if (typeof value !== 'object' || value === null || isToken(value)) return typeof value === 'number' ? [value] : [];
  return Object.values(value).flatMap(numbersIn);
}

/** Each value that a counter or a score of the defence has had. */
function countersIn({ all, scenario }: NodeStates): string[] {
  const variables = ownVariables(scenario.protocol.definition);
  const locals = new Set(all.flatMap(({ node, local }) => (isAttacker(scenario, node) ? [] : local.value)));
  return variables.flatMap((name) => {
    const values = new Set([...locals].map(({ context }) => context[name]));
    return [...new Set([...values].flatMap(numbersIn))].map((number) => `${name} ${number}`);
  });
}

function caveatOf({ text, job }: Widening, result: Result): Caveat {
  const counterexample = result.counterexample!;
  const message = `With ${text}, ${result.property} is violated on ${counted(counterexample.nodes.length, 'node')}.`;
  return { kind: 'fragile', message, command: checkCommand(job, result, counterexample), counterexample };
}

class Looks {
  readonly fallen = new Map<string, Caveat>();
  readonly counters = new Set<string>();

  constructor(private readonly budget: Budget) {}

  /** Returns the work that it took. */
  async look(widening: Widening, among: readonly Property[], work: number): Promise<number> {
    const properties = among.filter(({ id }) => !this.fallen.has(id));
    if (properties.length === 0 || this.budget.isOver) return work;
    const explored = await explore({ ...widening.job, properties }, this.budget.within({ work })).catch((error) =>
      // The question that was asked has its verdict, whatever a wider one does to the model.
      error instanceof ModelError ? undefined : Promise.reject(error),
    );
    if (!explored) return work;
    const { attacks, states } = explored;
    for (const counter of countersIn(states)) this.counters.add(counter);
    const broken = properties.filter(({ id }) => attacks.some(({ property }) => property === id));
    for (const part of widening.parts ?? []) await this.look(part, broken, work);
    for (const attack of attacks)
      if (!this.fallen.has(attack.property)) this.fallen.set(attack.property, caveatOf(widening, attack));
    return explored.work;
  }

  /** Goes on while a counter takes new values, since its threshold may lie just beyond. */
  async climb(rung: (more: number) => Widening, among: readonly Property[]): Promise<void> {
    let left = LADDER.work;
    for (let more = 1; more <= LADDER.rungs && left > 0; more++) {
      const known = this.counters.size;
      left -= await this.look(rung(more), among, left);
      if (more > 1 && this.counters.size === known) return;
    }
  }
}

export const widerBounds: Stage = async (asked, budget, report) => {
  const { scenario, given, roles } = asked;
  // Each state of a forger is far more work.
  if (hasForger(scenario) || (given?.nodes ?? 0) > MAX_GIVEN_NODES) return report;
  const upTo = (nodes: number): Job => ({
    ...asked,
    ...{ engine: 'lazy', each: false, keepGoing: false },
    nodes: given?.nodes ?? Math.min(asked.nodes, nodes),
  });
  const proved = propertiesWhere(asked, report, ({ verdict }) => verdict === 'holds');
  const looks = new Looks(budget);
  for (const widening of wideningsOf(upTo(Math.max(NODES, roles.length + 1))))
    await looks.look(widening, proved, LOOK.work);
  // One relay is enough to be counted against.
  for (const ladder of looks.counters.size > 0 ? LADDERS : [])
    await looks.climb((more) => ladder(upTo(roles.length + 1), more), proved);
  const results = [...looks.fallen].map(([id, caveat]) => withCaveats(resultFor(report, { id }), [caveat]));
  return withResults(report, results);
};
