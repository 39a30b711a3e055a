// The shapes of what an author passes to a model's methods.
import type { Assumption, AttackerTraits, ProtocolTraits } from './definition.js';
import type { FrameDeclarations } from './fields.js';
import type { NodeId } from './node-id.js';
import type { Parameter } from './parameters.js';
import type { Action, ActionScope, FieldValues, FrameOf, Guard, GuardScope, Inherits, Types } from './scope.js';

export type Nothing = Record<never, never>;
export type ParameterTable = Readonly<Record<string, Parameter>>;
type ValuesOf<P extends ParameterTable> = { readonly [N in keyof P]: P[N]['default'] };

/** What a model says of itself, and the data that it adds to its base. */
export interface Declarations<P extends ParameterTable, C, E> {
  readonly id: string;
  /** One line for the catalogue. */
  readonly summary?: string;
  /** The paper that it comes from, what that paper claims, and its rules in words. */
  readonly source?: string;
  readonly claim?: string;
  readonly rules?: readonly string[];
  /** Repeated in every verdict that rests on them. */
  readonly assumptions?: readonly Assumption<NoInfer<ValuesOf<P>>>[];
  readonly parameters?: P;
  /** New fields of the context with their first values, as plain data. */
  readonly context?: C;
  /** New events that the node raises for itself, each as `payload<{ ... }>()`. */
  readonly events?: E;
}

export type Extension<T extends Types, P extends ParameterTable, C, E, F> = Declarations<P, C, E> &
  (T['kind'] extends 'protocol'
    ? ProtocolTraits<NoInfer<T['params'] & ValuesOf<P>>, F>
    : AttackerTraits<NoInfer<T['params'] & ValuesOf<P>>>);

/** One plain object type, so that a compiler's message lists its fields and not the steps that added them. */
type Flat<T> = { [K in keyof T]: T[K] } & {};
type Part<More, K extends keyof Types> = More extends Record<K, infer V> ? V : unknown;
type Joined<T extends Types, More, K extends keyof Types> = Part<More, K> & T[K];

/** `T` with more of each part. */
export type With<T extends Types, More extends Partial<Types>> = T extends unknown
  ? {
      kind: T['kind'];
      context: { [K in keyof Joined<T, More, 'context'>]: Joined<T, More, 'context'>[K] };
      params: { [K in keyof Joined<T, More, 'params'>]: Joined<T, More, 'params'>[K] };
      frames: { [K in keyof Joined<T, More, 'frames'>]: Flat<Joined<T, More, 'frames'>[K]> };
      events: { [K in keyof Joined<T, More, 'events'>]: Joined<T, More, 'events'>[K] };
      guards: { [K in keyof Joined<T, More, 'guards'>]: Joined<T, More, 'guards'>[K] };
      actions: { [K in keyof Joined<T, More, 'actions'>]: Joined<T, More, 'actions'>[K] };
    }
  : never;

export type Extended<
  T extends Types,
  P extends ParameterTable,
  C extends object,
  E extends object,
  F extends FrameDeclarations,
> = With<T, { params: ValuesOf<P>; context: C; events: E; frames: { [K in keyof F]: FieldValues<F[K]['fields']> } }>;

export interface Rules<T extends Types, K, G extends string, A extends string> {
  readonly guards?: Readonly<Record<G, Guard<T, K>>>;
  readonly actions?: Readonly<Record<A, Action<T, K>>>;
}

export interface Overrides<T extends Types> {
  readonly guards?: {
    readonly [N in keyof T['guards']]?: (
      scope: GuardScope<T, T['guards'][N]> & Inherits<T, T['guards'][N], boolean>,
    ) => boolean;
  };
  readonly actions?: {
    readonly [N in keyof T['actions']]?: (
      scope: ActionScope<T, T['actions'][N]> & Inherits<T, T['actions'][N], void>,
    ) => void;
  };
}

export type Stamper<T extends Types, K> = (
  scope: GuardScope<T> & { readonly frame: FrameOf<T, K>; readonly to: NodeId | undefined },
) => Partial<FrameOf<T, K>>;
