// An XState machine configuration, typed so that each guard and action sees the event that it runs on.
import type { Action, EventOf, EventType, Guard, GuardScope, Types } from './scope.js';

type NamesFor<Rules, K> = { [N in keyof Rules]: [K] extends [Rules[N]] ? N : never }[keyof Rules];
type Named<N> = N | { readonly type: N; readonly params?: unknown };
type OneOrMore<V> = V | readonly V[];

/** What XState's own `not`, `and`, `or` and `stateIn`, and its `assign` and `raise`, return. */
type XStateGuard = { readonly _out_TGuard?: unknown };
type XStateAction = { readonly _out_TAction?: unknown };

type Actions<T extends Types, K> = OneOrMore<Named<NamesFor<T['actions'], K>> | Action<T, K> | XStateAction>;

export interface Transition<T extends Types, K> {
  readonly target?: string;
  readonly guard?: Named<NamesFor<T['guards'], K>> | Guard<T, K> | XStateGuard;
  readonly actions?: Actions<T, K>;
  readonly reenter?: boolean;
  readonly description?: string;
}

type Transitions<T extends Types, K> = OneOrMore<string | Transition<T, K>>;

export interface State<T extends Types> {
  readonly id?: string;
  readonly description?: string;
  readonly type?: 'atomic' | 'compound' | 'parallel' | 'final' | 'history';
  /** For a history state: how deep it remembers, and where it leads at first. */
  readonly history?: 'shallow' | 'deep';
  readonly target?: string;
  readonly tags?: OneOrMore<string>;
  readonly meta?: unknown;
  readonly onDone?: Transitions<T, string>;
  readonly initial?: string;
  readonly states?: Readonly<Record<string, State<T>>>;
  readonly entry?: Actions<T, string>;
  readonly exit?: Actions<T, string>;
  readonly on?: { readonly [K in EventType<T>]?: Transitions<T, K> } & { readonly '*'?: Transitions<T, string> };
  readonly always?: Transitions<T, string>;
  /** Timers, by their duration in the protocol's units or by a name from `delays`. */
  readonly after?: Readonly<Record<string | number, Transitions<T, string>>>;
}

export interface Chart<T extends Types> extends State<T> {
  /**
   * Runs the chart once for each key, such as a destination. An event listed here goes to the instance with its key,
   * and any other to each instance that has left the initial state.
   */
  readonly per?: { readonly [K in EventType<T>]?: (event: EventOf<T, K>) => string | undefined };
  readonly delays?: Readonly<Record<string, (scope: GuardScope<T>) => number>>;
}
