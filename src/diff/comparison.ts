// A comparison of two versions under way. Like an audit, it is one sequence of searches that are filed in order.
import type { Brief } from '../audit/brief.js';
import type { Trace } from '../counterexample/format.js';
import type { Job } from '../job/job.js';
import type { Filing, Sequence } from '../job/sequence.js';
import { framesUnder } from '../model/fields.js';
import { HolecheckError } from '../support/errors.js';
import { Random } from '../support/random.js';
import { covers } from '../verdict/cause.js';
import { type Change, type DiffReport, type Harm, otherSide, type Side } from '../verdict/diff-report.js';
import { aimedAt, drawTask, harmTasks, OPENING, onFrom, type Scripts, type Task, withSecondFlow } from './questions.js';
import type { Order, Outcome } from './search.js';

/** Makes a search, on this thread or another. `other` is the same question about the other version. */
export type Searcher = (job: Job, other: Job, order: Order) => Promise<Outcome>;

type Turn = Task & { readonly driver: Side; readonly seeksHarm?: boolean; readonly isRequired?: boolean };

/** The work of the least search. */
const WORK = 20_000;
/** Past this many, each further change would take the time that its harm needs. */
const MAX_LOOKS = 12;
/** A cause that the other version has had this often is not tried again. */
const SHARED_TIMES = 3;

const onBoth = (task: Task): Turn[] => [
  { ...task, driver: 'new' },
  { ...task, driver: 'old' },
];
const lengthOf = ({ nodes, steps }: Trace): number => 1000 * nodes.length + steps.length;
const bySize = (a: Harm, b: Harm): number => lengthOf(a.counterexample) - lengthOf(b.counterexample);

export class Comparison implements Sequence {
  searches = 0;
  readonly #random: Random;
  readonly #types: readonly string[];
  readonly #opening: Turn[] = OPENING.flatMap(onBoth).map((turn) => ({ ...turn, isRequired: true, seeksHarm: false }));
  /** Until these are done, the comparison is not complete: the opening, and the searches on from the first change. */
  #required = this.#opening.length;
  readonly #urgent: Turn[] = [];
  readonly #later: Turn[];
  readonly #asked = new Set<string>();
  readonly #looks = new Set<string>();
  readonly #changes = new Map<string, Change>();
  readonly #harms: Record<Side, Harm[]> = { old: [], new: [] };
  readonly #shared: Record<Side, string[]> = { old: [], new: [] };
  readonly #doubts: Harm[] = [];
  #planned = 0;
  #runs = 0;

  constructor(
    private readonly briefs: Readonly<Record<Side, Brief>>,
    private readonly scripts: Scripts,
    seed: number,
    private readonly searcher: Searcher,
  ) {
    const [ours, theirs] = [briefs.new, briefs.old].map(({ protocol }) =>
      framesUnder(protocol.definition.frames, protocol.params),
    );
    this.#random = new Random(seed);
    this.#types = Object.keys(ours!).filter((type) => type in theirs!);
    this.#later = this.#types.flatMap(aimedAt).flatMap(onBoth);
  }

  get hasChange(): boolean {
    return this.#changes.size > 0;
  }

  /** Every third search is drawn, so that no list can starve the rest. An attack that is opened matters more than one that is closed. */
  #turn(): Turn {
    const random = this.#random;
    const listed =
      this.#opening.shift() ?? this.#urgent.shift() ?? (this.#planned % 3 > 0 ? this.#later.shift() : undefined);
    const share = this.#harms.old.length > 0 && this.#harms.new.length === 0 ? 0.5 : 0.7;
    return (
      listed ?? {
        ...drawTask(random, this.scripts, this.#types),
        driver: random.real() < (this.hasChange ? share : 0.5) ? 'new' : 'old',
      }
    );
  }

  next(): () => Promise<Filing> {
    const turn = this.#turn();
    const { driver, method, size, seeksHarm = true } = turn;
    const shared = this.#shared[driver];
    const order: Order = {
      driver,
      method,
      seeksHarm,
      work: WORK * size,
      seed: this.#random.below(2 ** 31),
      known: this.#looks.size < MAX_LOOKS ? [...this.#looks] : 'all',
      harms: this.#harms[driver].map(({ cause }) => cause),
      shared: [...new Set(shared)].filter((key) => shared.filter((each) => each === key).length >= SHARED_TIMES),
    };
    this.#planned++;
    return async () => {
      const jobs = await this.#jobsOf(turn);
      const outcome = jobs && (await this.searcher(...jobs, order));
      return () => this.#file(turn, outcome);
    };
  }

  /** Nothing if the question does not fit, as when the scripts cannot read the protocol's frames. */
  async #jobsOf({ question, driver }: Turn): Promise<[Job, Job] | undefined> {
    const jobOf = (brief: Brief): Promise<Job> =>
      brief.jobOf({ ...question, properties: brief.idsFor(question, false) });
    try {
      return [await jobOf(this.briefs[driver]), await jobOf(this.briefs[otherSide(driver)])];
    } catch (error) {
      if (error instanceof HolecheckError && Object.hasOwn(this.scripts, question.attacker)) return undefined;
      throw error;
    }
  }

  #file(turn: Turn, outcome: Outcome | undefined): void {
    const { driver, question, isRequired } = turn;
    this.#required -= Number(isRequired === true);
    if (!outcome) return;
    this.#runs += outcome.runs;
    this.#shared[driver].push(...outcome.shared);
    for (const { look, ...change } of outcome.changes) {
      const isFirst = !this.hasChange;
      this.#looks.add(look);
      const key = change.rule ?? look;
      const known = this.#changes.get(key);
      if (!known || lengthOf(change.run) < lengthOf(known.run)) this.#changes.set(key, change);
      const fresh = onFrom(driver === 'new' ? change.run : change.oldRun, question).filter(
        (task) => !this.#asked.has(JSON.stringify(task)),
      );
      for (const task of fresh) this.#asked.add(JSON.stringify(task));
      this.#urgent.unshift(...fresh.map((task): Turn => ({ ...task, driver: 'new', isRequired: isFirst })));
      if (isFirst) {
        this.#required += fresh.length;
        this.#urgent.push(...harmTasks(this.scripts, this.#types).flatMap(onBoth));
        const [ofNew, wider] = [
          OPENING.map((task): Turn => ({ ...task, driver: 'new' })),
          withSecondFlow(this.scripts),
        ];
        this.#later.unshift(...ofNew, ...wider.flatMap(onBoth));
      }
      this.#later.push(...fresh.map((task): Turn => ({ ...task, driver: 'old' })));
    }
    for (const { harm, isCertain } of outcome.harms) {
      if (isCertain) this.#harms[driver].push(harm);
      else if (driver === 'new') this.#doubts.push(harm);
    }
  }

  get findings(): Pick<
    DiffReport,
    'searches' | 'randomRuns' | 'complete' | 'changes' | 'opened' | 'closed' | 'undecided'
  > {
    const simplest = (harms: readonly Harm[], settled: readonly Harm[] = []): Harm[] =>
      harms
        .toSorted(bySize)
        .filter(({ cause }, i, all) => ![...settled, ...all.slice(0, i)].some((other) => covers(other.cause, cause)));
    const undecided = simplest(this.#doubts, this.#harms.new);
    return {
      searches: this.searches,
      randomRuns: this.#runs,
      complete: this.#required === 0 && undecided.length === 0,
      changes: [...this.#changes.values()].sort((a, b) => lengthOf(a.run) - lengthOf(b.run)),
      opened: simplest(this.#harms.new),
      closed: simplest(this.#harms.old),
      undecided,
    };
  }
}
