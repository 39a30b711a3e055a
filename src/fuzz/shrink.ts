// The smaller cases that a failure leads to. fast-check tries them in order, and starts again from each that fails.
import fc from 'fast-check';
import { firstRelay, hasForger, type Scenario } from '../network/scenario.js';
import { actorOf, type Taken } from '../network/steps.js';
import type { Path } from '../search/fixed-network.js';
import { carriedOver } from '../search/random/guided-scheduler.js';
import { type Schedule, STYLES } from '../search/random/schedule.js';
import { Random } from '../support/random.js';
import { chunks, contractions, keepNodes, takeovers, withFewerLinks, withFewerNodes } from '../topology/cuts.js';
import type { Topology } from '../topology/graph.js';
import type { Case } from './cases.js';

/** A run that fails, and the names of its network's nodes. */
export interface Witness {
  readonly nodes: readonly string[];
  readonly run: Path;
}

/** The runs with fresh choices that a smaller network is given, once the repaired run gets no further. */
const PATIENCE = [5, 34];
/** A forged frame is picked from what its forger has heard, so to drop a step changes it. Fresh short runs get round that. */
const SHORT_RUNS = 200;

export function isSmaller(a: Witness, b: Witness): boolean {
  const [mine, theirs] = [a, b].map(({ nodes, run: { links, steps } }) => [
    ...[nodes.length, links.length, steps.length],
    steps.flatMap(({ picks }) => picks).reduce((sum, pick) => sum + pick, 0),
  ]) as [number[], number[]];
  const at = mine.findIndex((value, i) => value !== theirs[i]);
  return at >= 0 && mine[at]! < theirs[at]!;
}

/** Drops steps, and lowers picks: the first number, a machine's choice, a loss. */
function* shorterRuns(steps: readonly Taken[]): Generator<readonly Taken[]> {
  for (const actor of new Set(steps.map(({ step }) => actorOf(step))))
    if (actor >= 0) yield steps.filter(({ step }) => actorOf(step) !== actor);
  for (const [from, to] of chunks(steps.length)) if (from > 0) yield steps.toSpliced(from, to - from);
  for (const [at, { step, picks }] of steps.entries()) {
    for (const [i, pick] of picks.entries())
      for (const lower of new Set(pick > 0 ? [0, pick >> 1, pick - 1] : []))
        yield steps.with(at, { step, picks: picks.with(i, lower) });
  }
}

function* smallerNetworks({ nodes, run: { links, steps } }: Witness, roles: number): Generator<Topology> {
  const actors = new Set(steps.map(({ step }) => actorOf(step)));
  const active = keepNodes({ nodes, links }, roles, (node) => actors.has(node));
  if (active) yield active;
  for (const cuts of [withFewerNodes, contractions, withFewerLinks, takeovers]) yield* cuts({ nodes, links }, roles);
}

/** Its cuts are of the run that a case came to, since that has the choices which the case left to chance. */
export class Shrinking extends fc.Arbitrary<Case> {
  readonly #random = new Random(0);

  /** `best` is kept up to date, for when a limit stops the work. A user's own network is not cut. */
  constructor(
    public best: Witness,
    private readonly scenario: Scenario,
    private readonly cutsNetwork: boolean,
  ) {
    super();
  }

  /** `attempt` gives the failing run of a case, if it has one. An error that it throws ends the shrinking. */
  async run(attempt: (smaller: Case) => Promise<Path | undefined>): Promise<void> {
    const errors: unknown[] = [];
    const passes = async (smaller: Case): Promise<boolean> => {
      if (smaller.steps === this.best.run.steps) return false;
      const run = await attempt(smaller).catch((error) => {
        errors.push(error);
        throw new fc.PreconditionFailure(true);
      });
      if (!run || !isSmaller({ nodes: smaller.topology.nodes, run }, this.best)) return true;
      this.best = { nodes: smaller.topology.nodes, run };
      return false;
    };
    await fc.check(fc.asyncProperty(this, passes), { numRuns: 1, seed: 0, endOnFailure: false });
    if (errors.length > 0) throw errors[0];
  }

  generate(): fc.Value<Case> {
    return new fc.Value({ topology: this.#topology, steps: this.best.run.steps }, 0);
  }

  canShrinkWithoutContext(_: unknown): _ is Case {
    return false;
  }

  /** `tried` counts the shorter runs before the one that last failed. They are unlikely to fail now, so they wait. */
  shrink(_: Case, tried: unknown): fc.Stream<fc.Value<Case>> {
    const { steps } = this.best.run;
    const shorter = (from: number): fc.Stream<fc.Value<Case>> => {
      let index = from;
      const cut = (each: readonly Taken[]): Case => ({ topology: this.#topology, steps: each, maxSteps: steps.length });
      return fc
        .stream(shorterRuns(steps))
        .drop(from)
        .map((each) => new fc.Value(cut(each), ++index));
    };
    const others = (cases: Generator<Case>) => fc.stream(cases).map((each) => new fc.Value(each, 0));
    const resumed = tried ? shorter((tried as number) - 1) : fc.Stream.nil<fc.Value<Case>>();
    return resumed.join(others(this.#repaired()), shorter(0), others(this.#byChance()));
  }

  get #topology(): Topology {
    return { nodes: this.best.nodes, links: this.best.run.links };
  }

  /** The same steps on each smaller network. */
  *#repaired(): Generator<Case> {
    const { best } = this;
    for (const topology of this.cutsNetwork ? smallerNetworks(best, firstRelay(this.scenario)) : [])
      yield { topology, steps: carriedOver(best.run.steps, best.nodes, topology.nodes) };
  }

  *#byChance(): Generator<Case> {
    const random = this.#random;
    const schedule = (): Schedule => ({ style: random.pick(STYLES), seed: random.below(2 ** 31) });
    for (const runs of PATIENCE) {
      for (const { topology, steps } of this.#repaired())
        for (let run = 0; run < runs; run++)
          yield { topology, steps: run % 2 === 0 ? [] : steps, schedule: schedule(), looseness: 0.3 };
    }
    for (let run = 0; run < SHORT_RUNS && hasForger(this.scenario); run++)
      yield { topology: this.#topology, steps: [], schedule: schedule(), maxSteps: this.best.run.steps.length - 1 };
  }
}
