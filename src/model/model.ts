import type { Chart } from './chart.js';
import type { Extended, Extension, Nothing, Overrides, ParameterTable, Rules, Stamper, With } from './declarations.js';
import {
  type ChartDefinition,
  type Definition,
  definitionOf,
  type NamedRule,
  type Rule,
  type Stamp,
  type View,
} from './definition.js';
import { type AnyExtension, extendDefinition } from './extend.js';
import { fault, rejectUnknown, rejectUnknownKeys } from './faults.js';
import type { Field, Frame, FrameDeclarations } from './fields.js';
import { type Addresses, type MessageDeclaration, type Way, withMessage } from './messages.js';
import type { Views } from './property.js';
import { isMachine, withChart, withMachine, type XStateMachine } from './real-machine.js';
import type { Repertoire } from './repertoire.js';
import type { Carries, EventType, FieldValues, FrameType, GuardScope, Types } from './scope.js';
import { changed, changedWhen } from './variants.js';

type NamedRules = Partial<Record<'guards' | 'actions', Record<string, Rule>>>;

interface Tampered {
  readonly frame: Frame;
  readonly relayed: boolean;
  /** Whether it answers a frame that was given to `follow`, and not a timer or the like. */
  readonly prompted: boolean;
}

/** Declares the payload of an event. Only its type matters. */
export function payload<P extends object = Nothing>(): P {
  return {} as P;
}

/** A protocol or an attacker: XState charts over one context. Each method returns a new model. */
export class Model<T extends Types> {
  /** For naming the model's types, as in `FrameOf<typeof aodv.types, 'rrep'>`. It has no value. */
  declare readonly types: T;
  readonly kind: T['kind'];
  readonly id: string;
  /** @internal */
  readonly definition: Definition;

  /** @internal */
  constructor(definition: Definition) {
    this.definition = definition;
    this.kind = definition.kind;
    this.id = definition.id;
  }

  /** Starts a delta: a new id, and any new parameters, context, events and frames. The same id adds to this model. */
  extend<
    P extends ParameterTable = Nothing,
    C extends object = Nothing,
    E extends object = Nothing,
    F extends FrameDeclarations = Nothing,
  >(extension: Extension<T, P, C, E, F>): Model<Extended<T, P, C, E, F>> {
    return this.#changed((definition) => extendDefinition(definition, extension as AnyExtension));
  }

  /**
   * Applies a delta only under some parameters, for this model and all that extend it. Under the others it costs nothing.
   * The delta keeps the id, and declares no parameters.
   */
  when(
    condition: (params: T['params']) => boolean,
    delta: (model: Model<T>) => { readonly kind: T['kind'] },
  ): Model<T> {
    const apply = (definition: Definition): Definition => {
      const result = definitionOf(delta(new Model(definition)));
      const isSame = ([name, parameter]: [string, unknown]): boolean => definition.parameters[name] === parameter;
      if (result.id === definition.id && !result.variant && Object.entries(result.parameters).every(isSame))
        return result;
      throw fault(
        this.id,
        'a delta that is given to `when` keeps the id, and has no parameters and no `when` of its own.',
      );
    };
    return new Model(changedWhen(this.definition, condition, apply));
  }

  /** Overrides guards and actions of the base. */
  provide(overrides: Overrides<T>): Model<T> {
    return this.#withRules(overrides as NamedRules, 'override');
  }

  /** Adds named guards and actions, for the given events or else for any. */
  define<const K extends EventType<T>, G extends string = never, A extends string = never>(
    on: K | readonly K[],
    rules: Rules<T, K, G, A>,
  ): Model<With<T, { guards: Record<G, K>; actions: Record<A, K> }>>;
  define<G extends string = never, A extends string = never>(
    rules: Rules<T, string, G, A>,
  ): Model<With<T, { guards: Record<G, string>; actions: Record<A, string> }>>;
  define(...args: unknown[]): unknown {
    return this.#withRules(args.at(-1) as NamedRules, 'add');
  }

  /**
   * Adds a statechart, as a configuration or as a machine of XState's, which brings its own context and rules.
   * Every event passes through the charts in order; one with the name of another replaces it.
   * With a `role`, it runs only at the nodes that play that.
   */
  chart<C extends object = Nothing>(
    name: string,
    chart: Chart<T> | XStateMachine<C>,
    options: Pick<Chart<T>, 'per'> & { readonly role?: string } = {},
  ): [keyof C] extends [never] ? Model<T> : Model<With<T, { context: C }>> {
    rejectUnknownKeys(this.id, options, ['per', 'role']);
    const { role } = options;
    if (role !== undefined) rejectUnknown(this.id, 'role', role, Object.keys(this.definition.roles));
    const inRole = ({ charts }: Definition): Partial<Definition> => ({
      charts: charts.map((each) => (each.name === name ? { ...each, role } : each)),
    });
    if (isMachine(chart)) {
      const per = options.per as ChartDefinition['per'];
      return this.#changed((definition) => withMachine(definition, name, chart, per)).#with(inRole) as never;
    }
    const { per = options.per, delays = {}, ...config } = chart;
    const added = { name, owner: this.id, config, per, delays, role } as ChartDefinition;
    return this.#with(({ charts }) => ({ charts: withChart(charts, added) })) as never;
  }

  /** Says in a line what some guards and actions do, for `holecheck explain`. */
  describe(lines: { readonly [N in keyof T['guards'] | keyof T['actions']]?: string }): Model<T> {
    const { guards, actions } = this.definition;
    rejectUnknownKeys(this.id, lines, Object.keys({ ...guards, ...actions }));
    return this.#with(({ descriptions }) => ({ descriptions: { ...descriptions, ...(lines as object) } }));
  }

  /**
   * Declares a frame that travels several hops. `post` sends it, the nodes on its way pass it on, and where it is meant
   * to go it raises the event `<type>Arrived`.
   */
  message<const N extends string, W extends Way, F extends Readonly<Record<string, Field>> = Nothing>(
    type: N,
    declaration: MessageDeclaration<W, F>,
  ): Model<With<T, { frames: Record<N, Addresses<W> & FieldValues<F>>; events: Record<`${N}Arrived`, Carries<N>> }>> {
    return this.#changed((definition) => withMessage(definition, type, declaration));
  }

  /** Sets fields of each frame of one type that the node creates, or relays. */
  stamp<K extends FrameType<T>>(type: K, stamps: { created?: Stamper<T, K>; relayed?: Stamper<T, K> }): Model<T> {
    rejectUnknown(this.id, 'frame', type, Object.keys(this.definition.frames));
    return this.#with((definition) => ({ stamps: [...definition.stamps, { type, ...stamps } as Stamp] }));
  }

  /**
   * Offers a free choice: for each payload that `offers` returns, the event `name` may happen at any time.
   * Under parameters for which `when` is false the move does not exist, and costs the search nothing.
   */
  move<N extends string, P extends object>(
    name: N,
    offers: (scope: GuardScope<T>) => readonly P[],
    when: (params: T['params']) => boolean = () => true,
  ): Model<With<T, { events: Record<N, P> }>> {
    return this.#with(({ moves, moveConditions, events }) => ({
      moves: { ...moves, [name]: offers },
      moveConditions: { ...moveConditions, [name]: when },
      events: [...events, name],
    }));
  }

  /**
   * Declares a periodic timer, as for HELLO messages: the event `name` comes once in each `period`, in timer units.
   * Packets, rounds and final states do not wait for it, and a check stops it when the slowest has fired `ticks` times.
   */
  every<N extends string>(
    name: N,
    period: number | ((params: T['params']) => number | 'none'),
  ): Model<With<T, { events: Record<N, Nothing> }>> {
    return this.#with(({ periods, events }) => ({
      periods: { ...periods, [name]: typeof period === 'function' ? period : () => period },
      events: [...events, name],
    }));
  }

  /**
   * For an attacker: at any time it may send any one frame of a repertoire, at once and past its queue. It then gets the
   * event `forged`, which must never widen what it can do. `shared` has the contexts of partners that run this model too.
   */
  forges(
    repertoire: (scope: GuardScope<T> & { readonly shared: readonly T['context'][] }) => Repertoire | undefined,
  ): Model<T> {
    if (this.kind !== 'attacker') throw fault(this.id, 'only an attacker forges.');
    return this.#with(({ parameters, drafts }) => {
      const { improvise: _, ...others } = parameters;
      return { forges: repertoire, parameters: drafts ? parameters : others };
    });
  }

  /** Shows part of a node's state to properties. */
  view<N extends string>(
    name: N,
    show: (scope: Pick<GuardScope<T>, 'self' | 'context' | 'params'>) => N extends keyof Views ? Views[N] : unknown,
  ): Model<T> {
    return this.#with(({ views }) => ({ views: { ...views, [name]: show as unknown as View } }));
  }

  /** For an attacker that follows the scheme: changes each frame that the honest machine sends, or withholds it. */
  tamper(change: (scope: GuardScope<T> & Tampered) => Frame | undefined): Model<T> {
    return this.#with(() => ({ tamper: change }));
  }

  /**
   * Marks it as a protocol with no defence. What later models add to it is their own, and is compared with it.
   * @internal
   */
  asUndefended(): Model<T> {
    return this.#with((undefended) => ({ undefended }));
  }

  #changed<U extends Types = T>(change: (definition: Definition) => Definition): Model<U> {
    return new Model(changed(this.definition, change));
  }

  #with<U extends Types = T>(change: (definition: Definition) => Partial<Definition>): Model<U> {
    return this.#changed((definition) => ({ ...definition, ...change(definition) }));
  }

  #withRules(rules: NamedRules, mode: 'add' | 'override'): Model<T> {
    rejectUnknownKeys(this.id, rules, ['guards', 'actions']);
    const merged = (definition: Definition, group: 'guards' | 'actions'): Record<string, NamedRule> => {
      const table = { ...definition[group] };
      const what = group.slice(0, -1);
      for (const [name, rule] of Object.entries(rules[group] ?? {})) {
        const inherited = Object.hasOwn(table, name) ? table[name] : undefined;
        if (mode === 'override') rejectUnknown(this.id, what, name, Object.keys(table));
        if (mode === 'add' && inherited) throw fault(this.id, `${what} "${name}" exists. Override it with provide().`);
        if (typeof rule !== 'function') throw fault(this.id, `${what} "${name}" must be a function.`);
        table[name] = { rule, inherited, name };
      }
      return table;
    };
    return this.#with((definition) => ({
      guards: merged(definition, 'guards'),
      actions: merged(definition, 'actions'),
    }));
  }
}
