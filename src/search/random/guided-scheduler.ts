// Repeats a run: keeps to its order of steps as far as the network, which may have changed, lets it.
import { actorOf, firstOf, kindOf, LINK_CHANGE, secondOf, stepOf, type Taken } from '../../network/steps.js';
import type { RunSoFar, Scheduler } from './walk.js';

/** The same steps on a network whose nodes have these names, less those of the nodes that are gone. */
export function carriedOver(steps: readonly Taken[], from: readonly string[], to: readonly string[]): Taken[] {
  const index = from.map((name) => to.indexOf(name));
  return steps.flatMap(({ step, picks }) => {
    const isChange = kindOf(step) === LINK_CHANGE;
    if (!isChange && actorOf(step) < 0) return [{ step, picks }];
    const [first, second] = [index[firstOf(step)]!, isChange ? index[secondOf(step)]! : secondOf(step)];
    return first < 0 || second < 0 ? [] : [{ step: stepOf(kindOf(step), first, second), picks }];
  });
}

export class GuidedScheduler implements Scheduler {
  readonly #plan: Taken[];
  #picks: number[] | undefined;

  /** `fallback` takes over where the plan has no enabled step, and makes the choices for which `isLoose` says so. */
  constructor(
    plan: readonly Taken[],
    private readonly fallback: Scheduler,
    private readonly isLoose: () => boolean = () => false,
  ) {
    this.#plan = [...plan];
  }

  get limits(): Scheduler['limits'] {
    return this.fallback.limits;
  }

  get among(): Scheduler['among'] {
    return this.#picks ? undefined : this.fallback.among;
  }

  next(run: RunSoFar, steps: readonly number[], count: number): number | undefined {
    const isEnabled = ({ step }: Taken): boolean => {
      if (kindOf(step) === LINK_CHANGE) return kindOf(steps[count - 1]!) === LINK_CHANGE;
      for (let i = 0; i < count && kindOf(steps[i]!) !== LINK_CHANGE; i++) if (steps[i] === step) return true;
      return false;
    };
    const at = this.#plan.findIndex(isEnabled);
    const [taken] = at < 0 ? [] : this.#plan.splice(at, 1);
    this.#picks = taken && [...taken.picks];
    return taken ? taken.step : this.fallback.next(run, steps, count);
  }

  choose(count: number, about: Parameters<Scheduler['choose']>[1]): number {
    const pick = this.#picks?.shift() ?? 0;
    return !this.#picks || this.isLoose() ? this.fallback.choose(count, about) : Math.min(pick, count - 1);
  }
}
