// Every way in which a node can react to an event, with the checks that make it safe to cache and to rename.

import type { Context, NodeEvent } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import type { Repertoire } from '../model/repertoire.js';
import { same } from '../model/tables.js';
import { messageOf } from '../support/errors.js';
import { auditFrame, auditTokens } from './audit.js';
import { everyWay } from './choice-enumerator.js';
import { current } from './compile.js';
import { shared, unshared } from './copies.js';
import { type Driver, plainDriver } from './driver.js';
import { Macrostep } from './macrostep.js';
import type { RuleLabel } from './own-rules.js';
import { isIdle, type Local, MOVE, noEffects, type Program, type Reaction } from './reaction.js';
import { sealed } from './sealing.js';
import { rejectUndeclaredBlacklist } from './unshown-blacklist.js';
import { canonical, mirror } from './values.js';
import { watchedReaction } from './watched.js';

export const MAX_OUTCOMES = 1_000_000;

/** Names the kind of fault behind an exception from a model. */
export function diagnose(thrown: unknown): ModelError {
  const error = messageOf(thrown).startsWith('Unable to evaluate guard') ? (current.thrownInGuard ?? thrown) : thrown;
  if (error instanceof ModelError) return error;
  const message = messageOf(error);
  if (error instanceof TypeError && /read.only|not extensible|Cannot delete property/.test(message)) {
    const advice = `it mutates its context or an event (${message}). Give \`set\` a changed copy.`;
    return Object.assign(new ModelError('mutation', advice), { cause: error });
  }
  if (message.startsWith('Infinite loop detected')) {
    return new ModelError('endless-loop', 'its `always` transitions or raised events loop without end');
  }
  return Object.assign(new ModelError('throws', `it throws: ${message}`), { cause: error });
}

export function unsteady(): ModelError {
  const advice =
    'Keep all state in its context, and use `choose` for chance: draw nothing at random, even as the file loads.';
  return new ModelError('nondeterminism', `it reacts differently to the same event in the same state. ${advice}`);
}

export function byIdentity(): ModelError {
  const advice = 'Compare them with `same`, and not with `===` or `includes`.';
  return new ModelError(
    'not-data',
    `it tells equal objects, such as frames or secrets, apart by their identity, which a state does not keep. ${advice}`,
  );
}

export function renamedProgram(program: Program, to: (index: number) => number): Program {
  const { flowEnds, roles, knows } = program;
  const named = knows && { nodes: knows.nodes, flows: knows.flows, partners: knows.partners };
  return {
    ...program,
    flowEnds: canonical(flowEnds, to),
    roles: canonical(roles, to),
    knows: knows && Object.freeze({ ...knows, ...canonical(named, to) }),
  };
}

function forbidChoice(): never {
  throw new Error('a repertoire lists its options, and cannot `choose`');
}

interface Way {
  readonly takesShortcuts?: true;
  /** It runs with all ids reversed, and the outcomes are renamed back. */
  readonly isMirrored?: true;
}

const QUICK: Way = { takesShortcuts: true };
const STEADY_RUNS = 8;
const NO_EFFECTS = canonical(noEffects());

/** The reactions that run on XState alone. Of built-in models, which the tests put through every check, only these are checked. */
const CHECKED_IN_FULL = 200;
const CHECKED_ONE_IN = 32;

export class CheckedProgram {
  /** The transitions that the latest call of `outcomes` took. */
  lastTaken = new Set<RuleLabel>();
  /** Those taken in reactions that really happen. */
  readonly taken = new Set<RuleLabel>();
  readonly #mirrored: Program;
  #count = 0;

  constructor(
    readonly program: Program,
    private readonly driver: Driver,
    private readonly checksSample = false,
  ) {
    this.#mirrored = renamedProgram(program, mirror);
  }

  /** `local` and `event` are canonical, and so are the outcomes. One that changes nothing returns `local` itself. */
  outcomes(local: Local, event: NodeEvent): Reaction[] {
    this.lastTaken = new Set();
    try {
      const isSampled = this.#isSampled();
      if (this.checksSample && !isSampled) return this.#all(local, event, QUICK);
      const outcomes = sealed(() =>
        this.#outcomes(local, event, isSampled || this.driver === plainDriver ? {} : QUICK),
      );
      if (this.program.knows || this.program.protocol.isBuiltIn) return outcomes;
      for (const { local: after } of outcomes)
        if (after.context !== local.context) rejectUndeclaredBlacklist(this.program, after);
      return outcomes;
    } catch (error) {
      throw diagnose(error);
    }
  }

  /** What an attacker can forge, canonical. `partners` are the contexts of its partners of the same kind. */
  repertoire(local: Local, partners: readonly Context[]): Repertoire | null {
    const ask = (program: Program, [own, others]: readonly [Local, readonly Context[]]): unknown => {
      const run = new Macrostep(program, own, noEffects(), { driver: this.driver, choose: forbidChoice });
      return run.ask({ rule: program.model.definition.forges! }, MOVE, { shared: others }) ?? null;
    };
    try {
      const repertoire = canonical(sealed(() => ask(this.program, [local, partners])));
      if (this.checksSample && !this.#isSampled()) return repertoire as Repertoire | null;
      const reflected = sealed(() => ask(this.#mirrored, canonical([local, partners], mirror)));
      if (JSON.stringify(canonical(reflected, mirror)) !== JSON.stringify(repertoire)) {
        throw new ModelError('node-order', 'what it can forge changes when the nodes are renamed.');
      }
      auditTokens(local, partners, repertoire);
      return repertoire as Repertoire | null;
    } catch (error) {
      throw diagnose(error);
    }
  }

  #isSampled(): boolean {
    return ++this.#count <= CHECKED_IN_FULL || this.#count % CHECKED_ONE_IN === 0;
  }

  #outcomes(local: Local, event: NodeEvent, way: Way): Reaction[] {
    const outcomes = this.#all(local, event, way);
    for (const outcome of outcomes) {
      if (outcome.local === local && isIdle(outcome.effects)) continue;
      for (const send of outcome.effects.sends) auditFrame(this.program.protocol.definition.frames, send);
      auditTokens(local, event, outcome);
    }
    const expected = fingerprint(outcomes, local);
    const agrees = (other: Way): boolean => fingerprint(this.#all(local, event, other), local) === expected;
    if (agrees({ ...QUICK, isMirrored: true })) return outcomes;
    // A counter outside the context can agree a few times by chance.
    for (let i = 0; i < STEADY_RUNS; i++) if (!agrees(way)) throw unsteady();
    if (!agrees({}) || !agrees(QUICK)) throw unsteady();
    const copies = [shared, unshared].map((copy) => copy([local, event] as const));
    if (copies.some((copy) => fingerprint(this.#all(...copy, way), local) !== expected)) throw byIdentity();
    throw new ModelError(
      'node-order',
      'it reacts differently when the nodes are renamed. Compare ids for equality only, and do not depend on the order of a table.',
    );
  }

  #all(unchanged: Local, given: NodeEvent, { takesShortcuts, isMirrored: mirrored }: Way): Reaction[] {
    const [program, back] = mirrored ? [this.#mirrored, mirror] : [this.program];
    const [local, event] = mirrored ? canonical([unchanged, given] as const, mirror) : [unchanged, given];
    const outcomes: Reaction[] = [];
    for (const choose of everyWay()) {
      const surroundings = { driver: this.driver, choose, taken: this.lastTaken, takesShortcuts };
      const { local: after, effects } = watchedReaction(program, local, event, surroundings);
      outcomes.push({
        local: after === local ? unchanged : canonical(after, back),
        effects: isIdle(effects) ? NO_EFFECTS : canonical(effects, back),
      });
      if (outcomes.length > MAX_OUTCOMES) throw new ModelError('unbounded', 'it makes choices without end');
    }
    return outcomes;
  }
}

/** The outcomes as a set. Timers are keyed by name, so only the order of changes to one name matters. */
export function fingerprint(outcomes: readonly Reaction[], before: Local): string {
  const texts = outcomes.map(({ local, effects }) => {
    const timers = effects.timers.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
    const asSets = [effects.delivered, effects.discarded].map((list) =>
      list.map((item) => JSON.stringify(item)).sort(),
    );
    const rest = [effects.sends, timers, effects.asks, asSets, effects.acted, effects.guilty];
    return (local === before || same(local, before) ? '' : JSON.stringify(local)) + JSON.stringify(rest);
  });
  return [...new Set(texts)].sort().join('\n');
}
