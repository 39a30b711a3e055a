// Runs that do not end: a cycle, a queue that overflows, or a counter that grows without bound.

import type { Local } from '../machine/reaction.js';
import { ModelError } from '../model/model-error.js';
import type { Network } from '../network/network.js';
import { ACTED, OVERFLOW, QUEUED } from '../network/node-states.js';
import { range } from '../network/scenario.js';

export class GrowthError extends ModelError {
  constructor(
    readonly model: string,
    readonly self: string,
    message: string,
  ) {
    super('unbounded', message);
  }
}

const SUSPICIOUS_DEPTH = 4000;
const SAMPLES = 12;

/** The size of each number, text, list and table in a value, by its path. */
function measure(value: unknown, path: string, sizes: Map<string, number>): Map<string, number> {
  if (typeof value === 'number') sizes.set(path, Math.abs(value));
  else if (typeof value === 'string') sizes.set(path, value.length);
  else if (typeof value === 'object' && value !== null) {
    sizes.set(path, Object.keys(value).length);
    for (const [key, field] of Object.entries(value)) measure(field, `${path}.${key}`, sizes);
  }
  return sizes;
}

function sizesOf({ context, inner }: Local, timers: number): Map<string, number> {
  return measure(
    context,
    'context',
    measure(inner?.context, 'the honest context', new Map([['the number of timers', timers]])),
  );
}

/** Something in a node's state that has grown all along the path. */
function growthAlong({ states, size }: Network, path: readonly Int32Array[]): GrowthError | undefined {
  const rows = range(SAMPLES).map((i) => path[Math.floor(((i + 1) * (path.length - 1)) / SAMPLES)]!);
  for (let node = 0; node < size; node++) {
    const samples = rows.map((row) => states.all[row[node]!]!);
    const sizes = samples.map(({ local, timers }) => sizesOf(local.value, timers.length));
    const growing = [...sizes[0]!.keys()].find((name) =>
      sizes.every((now, i) => i === 0 || now.get(name)! > sizes[i - 1]!.get(name)!),
    );
    if (!growing) continue;
    const { program, local } = samples[0]!;
    return new GrowthError(
      states.reactions.program(program).program.model.definition.id,
      local.value.self,
      `${growing} grows without bound: it has reached ${sizes.at(-1)!.get(growing)} after ${path.length} steps. Cap it, or limit the retries that raise it.`,
    );
  }
  return undefined;
}

export class DivergenceCheck {
  /** A queue grew past its limit, or a frame circles with a counter that grows, so the search must give up. */
  hasOverflow = false;
  hasCycle = false;
  /** Whether a packet or a round is still to come on some cycle. */
  hasEarlyCycle = false;
  /** A longer path is searched for something that grows. */
  depthLimit = SUSPICIOUS_DEPTH;

  constructor(
    private readonly network: Network,
    /** The rows from the first state to the one at hand. */
    private readonly path: () => readonly Int32Array[],
  ) {}

  clear(): void {
    this.hasOverflow = this.hasCycle = this.hasEarlyCycle = false;
    this.depthLimit = SUSPICIOUS_DEPTH;
  }

  /** A step has led back to this state, which is on the path. */
  noteCycle(row: Int32Array): void {
    this.hasCycle = true;
    this.hasEarlyCycle ||= this.network.isUnfinished(row);
  }

  /** Looks at the state that has just been put on the path. */
  inspect(row: Int32Array, depth: number): void {
    this.hasOverflow ||= (this.network.flagsOf(row) & OVERFLOW) !== 0;
    if (depth <= this.depthLimit) return;
    const path = this.path();
    const growth = growthAlong(this.network, path);
    this.depthLimit *= 2;
    if (!growth) return;
    // An attacker that has set a frame circling has found a weakness, and not a slip of the model's author.
    const isCircling = path.slice(path.length >> 1).every((each) => this.network.flagsOf(each) & QUEUED);
    if (!(isCircling && this.network.flagsOf(row) & ACTED)) throw growth;
    this.hasOverflow = true;
  }
}
