import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** In a simulation each use of chance has its own stream, so that all protocols meet the same moves, flows and attackers. */
const STREAMS = ['movement', 'flows', 'attackers', 'traffic', 'medium', 'choices', 'roles'] as const;
const SEEDS = 2 ** 31;

/** Chance that a seed repeats. Stored seeds must keep their meaning, so no method may change its numbers. */
export class Random {
  readonly generator: ReturnType<typeof xoroshiro128plus>;

  constructor(seed: number, stream?: (typeof STREAMS)[number]) {
    // Neighbouring seeds give alike first values, unless the generator has jumped, or has run on a scattered seed.
    this.generator = xoroshiro128plus(stream ? seed : scatter(seed));
    if (stream) for (let jumps = 0; jumps <= STREAMS.indexOf(stream); jumps++) this.generator.jump();
    else for (let i = 0; i < 8; i++) this.generator.next();
  }

  /** A stream for one node or flow, whose numbers do not depend on how many the others draw. */
  fork(): Random {
    return new Random(this.below(SEEDS), STREAMS[0]);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.real();
  }

  /** From 0 up to, but not including, 1. */
  real(): number {
    return uniformFloat64(this.generator);
  }

  below(count: number): number {
    return Math.floor(this.real() * count);
  }

  pick<V>(options: readonly V[]): V {
    return options[this.below(options.length)]!;
  }

  shuffled<V>(items: readonly V[]): V[] {
    const order = [...items];
    for (let i = order.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [order[i], order[j]] = [order[j]!, order[i]!];
    }
    return order;
  }
}

/** Mixes the bits of a 32-bit integer. */
export function scatter(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
