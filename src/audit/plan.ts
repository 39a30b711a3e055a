// Which question an audit asks next: the one that has had the least work for each new thing that it has found.
import { scatter } from '../support/random.js';
import { combinesLies, type Row } from './questions.js';

/** One search for a row. */
export interface Visit {
  readonly row: Row;
  /** By how many nodes the networks of an exhaustive search are larger than those of the row's first. */
  readonly growth: number;
  /** The properties that it need not ask for again. */
  readonly closed: readonly string[];
  readonly work: number;
  readonly seed: number;
}

export interface Lesson {
  readonly work: number;
  /** A cause, or a rule that had not run before. */
  readonly isNews: boolean;
  /** Of an exhaustive search: where the next one begins. Absent if there is nothing left to ask. */
  readonly growth?: number;
  readonly closed: readonly string[];
}

interface Account {
  readonly row: Row;
  visits: number;
  spent: number;
  news: number;
  growth: number | undefined;
  closed: readonly string[];
  isBusy: boolean;
}

/** The work of a row's first search, which is some tenths of a second. */
const WORK = 30_000;

/** A row gets more if a verdict rests on it, or if its attacks lie deep: behind several lies, honest relaying or a whole discovery. */
function shareOf({ method, claims = [], isOfBase, isWidened, question }: Row): number {
  const { attackers = 1, rounds, set } = question;
  if (isOfBase || isWidened) return 1;
  const stake = claims.length > 0 ? 6 : method === 'prove' && attackers === 1 ? 3 : 1;
  if (method === 'prove') return stake;
  return combinesLies(question) ? 3 * Math.max(stake, attackers ** 2) : Math.max(stake, set?.obeys || rounds ? 4 : 1);
}

const seedOf = (seed: number, text: string): number =>
  [...text].reduce((hash, letter) => scatter(hash + letter.codePointAt(0)!), seed) >>> 1;

export class AuditPlan {
  readonly #accounts: readonly Account[];

  constructor(
    rows: readonly Row[],
    private readonly seed: number,
    /** Whether an attack has settled each verdict that waits for the row. */
    private readonly isMoot: (row: Row) => boolean,
  ) {
    this.#accounts = rows.map((row) => ({ row, visits: 0, spent: 0, news: 0, growth: 0, closed: [], isBusy: false }));
  }

  /** The rows that have had no search yet, the moot ones last. */
  get unasked(): Row[] {
    const rows = this.#accounts.flatMap(({ row, visits }) => (visits === 0 ? row : []));
    return rows.sort((a, b) => Number(this.isMoot(a)) - Number(this.isMoot(b)));
  }

  get #openCore(): Account[] {
    return this.#accounts.filter(({ row, visits }) => row.isCore && visits === 0 && !this.isMoot(row));
  }

  get hasBegunCore(): boolean {
    return this.#openCore.every(({ isBusy }) => isBusy);
  }

  get isComplete(): boolean {
    return this.#openCore.length === 0;
  }

  /** Nothing while each open row has a search under way. */
  next(): Visit | undefined {
    const weightOf = (row: Row): number => (this.isMoot(row) ? 1 : shareOf(row));
    // A moot row waits until the others have had their first search.
    const costOf = ({ row, spent, news }: Account): number =>
      (spent + Number(this.isMoot(row))) / weightOf(row) / (1 + news);
    const open = this.#accounts.filter(({ isBusy, growth }) => !isBusy && growth !== undefined);
    const costs = open.map(costOf);
    const account = open[costs.indexOf(Math.min(...costs))];
    if (!account) return undefined;
    const { row, growth, closed, visits, spent } = account;
    account.isBusy = true;
    // Each search may take as much as all before it, so one that starts afresh wastes no more than half.
    const work = Math.max(WORK * weightOf(row), row.method === 'sample' ? spent : 2 * spent);
    return { row, growth: growth!, closed, work, seed: seedOf(this.seed, `${row.title} ${visits}`) };
  }

  learn({ row }: Visit, { work, isNews, growth, closed }: Lesson): void {
    const account = this.#accounts.find((each) => each.row === row)!;
    Object.assign(account, { growth, closed, isBusy: false });
    account.visits++;
    account.spent += Math.max(work, WORK);
    account.news += Number(isNews);
  }
}
