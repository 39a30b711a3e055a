// Two versions in lock-step. One drives a run, and each honest node has a shadow of the other version, which gets the same events.

import { placeOfFault } from '../load/load.js';
import { type Effects, type Local, noEffects, overhears } from '../machine/reaction.js';
import { type Configured, type NodeEvent, viewsOf } from '../model/definition.js';
import { framesUnder } from '../model/fields.js';
import { ModelError } from '../model/model-error.js';
import { same } from '../model/tables.js';
import { NodeStates } from '../network/node-states.js';
import { isAttacker, range, type Scenario } from '../network/scenario.js';
import { firstOf, kindOf, secondOf, type Taken, TICK, TIMER } from '../network/steps.js';
import type { Term } from '../network/terms.js';
import type { FixedNetwork } from '../search/fixed-network.js';
import { UsageError } from '../support/errors.js';
import { remembered } from '../support/maps.js';
import { isEnded, type TimerPair, timersAfter } from './timers.js';

/** What one version's node did on one event, or shows after it. */
export interface Conduct {
  readonly effects: Effects;
  readonly isIdle: boolean;
  /** How many of its running timers it has stopped. */
  readonly stopped: number;
  readonly views: Readonly<Record<string, unknown>>;
}

/** An event, as the driver and the shadow get it. Only those of timers differ. */
export type EventPair = readonly [driver: NodeEvent, shadow: NodeEvent];

export interface Parting {
  /** The index of the step. */
  readonly at: number;
  readonly node: number;
  readonly aspect: 'sends' | 'delivered' | 'asks' | 'timers' | 'views';
  /** All that the node has got. The last is the one on which the two differ. */
  readonly events: readonly EventPair[];
  readonly driver: Conduct;
  readonly shadow: Conduct;
}

export interface Shadowed {
  readonly parting?: Parting;
  /** The index of the step from which on the shadow did not keep up. */
  readonly apartAt?: number;
  /** The first step after which the two differ inside, where nothing shows yet, and in which variables. */
  readonly drift?: { readonly at: number; readonly variables: string };
}

interface Echo {
  readonly local: Term<Local>;
  readonly timers: readonly TimerPair[];
}

/** A shadow follows each of its own choices that looks like the driver's. */
const MAX_ECHOES = 16;
const NOTHING = noEffects();

function aspectOf(driver: Effects, shadow: Effects): Parting['aspect'] | undefined {
  const aired = ({ sends }: Effects): unknown => sends.map(({ frame, to }) => [frame, to ?? null]);
  if (!same(aired(driver), aired(shadow))) return 'sends';
  return (['delivered', 'asks'] as const).find((aspect) => !same(driver[aspect], shadow[aspect]));
}

const shapesOf = ({ definition, params }: Configured): unknown =>
  Object.entries(framesUnder(definition.frames, params)).map(([type, { fields }]) => [type, Object.keys(fields)]);

export class Shadow {
  readonly states: NodeStates;
  readonly #views = new WeakMap<Local, Conduct['views']>();
  readonly #events = new WeakMap<NodeEvent, Term<NodeEvent>>();
  readonly #viewNames: readonly string[];

  /** The shadow's reactions get their checks when its version drives. */
  constructor(
    private readonly driver: Configured,
    readonly scenario: Scenario,
  ) {
    this.states = new NodeStates(scenario, 'trusting');
    const [ours, theirs] = [viewsOf(driver), viewsOf(scenario.protocol)];
    this.#viewNames = [...new Set(['blacklist', ...Object.keys(ours).filter((name) => name in theirs)])];
  }

  follow(network: FixedNetwork, steps: readonly Taken[]): Shadowed {
    const { states } = network;
    const honest = range(network.size).filter((node) => !isAttacker(network.scenario, node));
    const echoes = new Map<number, readonly Echo[]>(
      honest.map((node) => [
        node,
        [{ local: this.states.all[this.states.unstarted(node, network.size)]!.local, timers: [] }],
      ]),
    );
    const events = new Map(honest.map((node) => [node, [] as EventPair[]]));
    let [row, drift] = [network.initial(), undefined as Shadowed['drift']];
    for (const [at, taken] of steps.entries()) {
      const { row: after, log } = network.observe(row, taken);
      const isTimer = kindOf(taken.step) === TIMER || kindOf(taken.step) === TICK;
      const fired = isTimer
        ? states.all[row[firstOf(taken.step)]!]!.timers[secondOf(taken.step)]!.label.value
        : undefined;
      const reactions = log.reactions.filter(({ node }) => echoes.has(node));
      for (const [i, { node, event, effects }] of reactions.entries()) {
        // Only the state after a node's last reaction of the step is known.
        const local =
          reactions.findLastIndex((other) => other.node === node) === i
            ? states.all[after[node]!]!.local.value
            : undefined;
        const tried = echoes
          .get(node)!
          .flatMap((echo) => this.#react(echo, event, effects, local, i === 0 ? fired?.name : undefined));
        if (tried.length === 0) return { drift, apartAt: at };
        const alike = tried.filter(({ difference }) => !difference);
        const { difference, pair, echo } = alike[0] ?? tried[0]!;
        events.get(node)!.push(pair);
        if (difference) return { drift, apartAt: at, parting: { at, node, events: events.get(node)!, ...difference } };
        echoes.set(
          node,
          alike.slice(0, MAX_ECHOES).map(({ echo }) => echo),
        );
        const variables = !drift && local && effects && differingVariables(local, echo.local.value);
        if (variables) drift = { at, variables };
      }
      row = after;
    }
    return { drift };
  }

  /** Each way in which the shadow can take the event. None if it cannot read that. */
  #react(
    before: Echo,
    event: NodeEvent,
    effects: Effects | undefined,
    local: Local | undefined,
    fired?: string,
  ): Tried[] {
    const timer = fired === undefined ? undefined : before.timers.find(([start]) => same(start.event, event));
    if (fired !== undefined && !timer) return [];
    const running = before.timers.filter((pair) => pair !== timer || pair[0].isPeriodic);
    const pair: EventPair = [event, timer?.[1].event ?? event];
    const driver = effects ?? NOTHING;
    return this.#outcomes(before.local, pair[1]).map((outcome): Tried => {
      const timers = timersAfter(running, driver, outcome.effects);
      const views = [
        local && this.#viewsOf(this.driver, local),
        local && this.#viewsOf(this.scenario.protocol, outcome.local.value),
      ];
      const aspect =
        aspectOf(driver, outcome.effects) ?? (same(views[0], views[1]) ? (timers ? undefined : 'timers') : 'views');
      const conduct = (side: 0 | 1, own: Effects): Conduct => ({
        effects: own,
        isIdle: own === NOTHING,
        stopped: running.filter((each) => isEnded(each[side], own)).length,
        views: views[side] ?? {},
      });
      const difference = aspect && { aspect, driver: conduct(0, driver), shadow: conduct(1, outcome.effects) };
      return { pair, difference, echo: { local: outcome.local, timers: timers ?? [] } };
    });
  }

  #outcomes(local: Term<Local>, event: NodeEvent): readonly { local: Term<Local>; effects: Effects }[] {
    const { states } = this;
    const program = states.reactions.programId(0, 0);
    const idle = [{ local, effects: NOTHING }];
    if (event.type === 'overheard' && !overhears(states.reactions.program(program).program)) return idle;
    const term = remembered(this.#events, event, () => states.reactions.events.all[states.event(event)]!);
    try {
      const outcomes = states.outcomesOf({ program, local }, term.id);
      return outcomes.length > 0 ? outcomes : idle;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      // It may have been handed a frame that its own version does not have.
      const { protocol } = this.scenario;
      if (!same(shapesOf(this.driver), shapesOf(protocol))) return [];
      const place = placeOfFault([protocol], error);
      throw new UsageError(`${place}the model ${protocol.definition.id} is broken: ${error.message}`);
    }
  }

  /** The order of routes is no behaviour. */
  #viewsOf(protocol: Configured, local: Local): Conduct['views'] {
    return remembered(this.#views, local, () => {
      const { self, context } = local;
      const shown = this.#viewNames.map((name) => {
        const view = viewsOf(protocol)[name]?.({ self, context, params: protocol.params } as never) ?? {};
        const byText = (a: unknown, b: unknown): number => (canonicalText(a) < canonicalText(b) ? -1 : 1);
        return [name, name === 'routes' ? (view as unknown[]).toSorted(byText) : view];
      });
      return Object.fromEntries(shown);
    });
  }
}

interface Tried {
  readonly pair: EventPair;
  readonly echo: Echo;
  readonly difference?: Pick<Parting, 'aspect' | 'driver' | 'shadow'>;
}

const canonicalText = (route: unknown): string => JSON.stringify(Object.entries(route as object).sort());

/** Of those that both have. */
export function differingVariables({ context }: Local, { context: other }: Local): string {
  return Object.keys(context)
    .filter((name) => name in other && !same(context[name], other[name]))
    .join();
}
