// When a random run fails in a comparison: where the two versions part, and where a property falls after that.
import { sketchOf } from '../audit/sketch.js';
import type { Lead } from '../fuzz/corpus.js';
import type { Oracle } from '../fuzz/random-search.js';
import { type Job, withProtocol } from '../job/job.js';
import type { Configured } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { isForging } from '../network/steps.js';
import type { FixedNetwork, Path } from '../search/fixed-network.js';
import type { Walk } from '../search/random/walk.js';
import { type Cause, causeOf } from '../verdict/cause.js';
import type { Side } from '../verdict/diff-report.js';
import { type Parting, Shadow, type Shadowed } from './shadow.js';

/** Partings that look the same mostly have the same cause. */
function lookOf({ at, events, aspect, driver, shadow }: Parting, { steps }: Walk, side: Side): string {
  const [event] = events.at(-1)!;
  const idle = [driver.isIdle, shadow.isIdle];
  const type = (event.frame as { type?: string } | undefined)?.type;
  return [
    type ? `${event.type} ${type}` : '',
    aspect,
    isForging(steps[at]!.step),
    side === 'old' ? idle : idle.reverse(),
  ].join();
}

export class Oracles {
  /** For each run that `parts` has failed. */
  readonly partings = new WeakMap<Path, { readonly parting: Parting; readonly look: string }>();
  readonly #shadow: Shadow;
  #latest: [Walk, Shadowed] | undefined;

  constructor(
    private readonly job: Job,
    other: Configured,
    private readonly driver: Side,
  ) {
    this.#shadow = new Shadow(job.scenario.protocol, withProtocol(job, other).scenario);
  }

  #shadowed(walk: Walk, network: FixedNetwork): Shadowed {
    if (this.#latest?.[0] !== walk) this.#latest = [walk, this.#shadow.follow(network, walk.steps)];
    return this.#latest[1];
  }

  parts(isWanted: (look: string) => boolean): Oracle {
    const judge: Oracle['judge'] = (walk, network) => {
      const { parting } = this.#shadowed(walk, network);
      const look = parting && lookOf(parting, walk, this.driver);
      if (!parting || !isWanted(look!)) return undefined;
      const run = { links: network.links.links, steps: walk.steps.slice(0, parting.at + 1) };
      this.partings.set(run, { parting, look: look! });
      return run;
    };
    return { judge };
  }

  /** Until the two part, the other version has each violation too. */
  violates(property: Property, isWanted: (cause: () => Cause) => boolean): Oracle {
    const { frames } = this.job.scenario.protocol.definition;
    const judge: Oracle['judge'] = (walk, network, names) => {
      const { violation } = walk.outcomes.get(property)!;
      const apartAt = violation && this.#shadowed(walk, network).apartAt;
      if (!violation || apartAt === undefined || apartAt >= violation.steps.length) return undefined;
      return isWanted(() => causeOf(sketchOf(property, violation, network, names), frames)) ? violation : undefined;
    };
    return { property, judge };
  }

  /** Later runs go on from where the two have parted, or else from where their variables have. */
  readonly lead = (walk: Walk, network: FixedNetwork): Lead | undefined => {
    const { parting, drift } = this.#shadowed(walk, network);
    if (parting) return { name: lookOf(parting, walk, this.driver), steps: parting.at + 1 };
    return drift && { name: drift.variables, steps: drift.at + 1 };
  };
}
