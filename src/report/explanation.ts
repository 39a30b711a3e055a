// What `explain` says of a model, as data.

import { type Statechart, statechartsOf } from '../machine/statechart.js';
import { assumptionsOf, type Definition, has, type NamedRule, TRAITS } from '../model/definition.js';
import { type FieldKind, type FrameRole, roleOf } from '../model/fields.js';
import type { ParameterValue } from '../model/parameters.js';
import type { Property } from '../model/property.js';
import { statechartMermaid } from './statechart-mermaid.js';

export const EXPLANATION_VERSION = 1;

interface Named {
  readonly version: typeof EXPLANATION_VERSION;
  readonly id: string;
  readonly summary: string;
}

interface RuleExplanation {
  readonly name: string;
  readonly overridden: boolean;
  /** What it does, or what the one that it overrides did. */
  readonly description?: string;
}

export interface ModelExplanation extends Named {
  readonly kind: 'protocol' | 'attacker';
  /** The model that it changes. */
  readonly base?: string;
  readonly source?: string;
  readonly claim?: string;
  readonly rules: readonly string[];
  readonly assumptions: readonly string[];
  /** What it declares of itself, such as `blacklists`, with the parameters at their defaults. */
  readonly traits: readonly string[];
  /** For an attacker: how many nodes it needs. */
  readonly nodes?: number;
  readonly parameters: readonly {
    readonly name: string;
    readonly default: ParameterValue;
    readonly takes: string;
    readonly help: string;
    readonly literal?: { readonly value: ParameterValue; readonly section: string };
    readonly simulate?: ParameterValue;
  }[];
  readonly frames: readonly {
    readonly type: string;
    readonly role: FrameRole;
    readonly answer?: string;
    readonly fields: readonly { readonly name: string; readonly kind: FieldKind; readonly optional: boolean }[];
  }[];
  /** What a delta can build on. */
  readonly context: readonly string[];
  readonly events: readonly string[];
  readonly guards: readonly RuleExplanation[];
  readonly actions: readonly RuleExplanation[];
  readonly roles: readonly { readonly name: string; readonly count: number; readonly relays: boolean }[];
  readonly charts: readonly (Statechart & { readonly mermaid: string })[];
}

export interface PropertyExplanation extends Named {
  readonly kind: 'property';
  readonly needs: readonly string[];
  readonly hasPremise: boolean;
  readonly checks: readonly (typeof CHECKS)[number][];
}

export type Explanation = ModelExplanation | PropertyExplanation;

const CHECKS = ['onHandOver', 'eachNode', 'always', 'atEnd'] as const;

export function explainModel(definition: Definition): ModelExplanation {
  const { kind, id, summary, base, source, claims, rules = [], parameters } = definition;
  const claim = definition.claim ?? claims?.map(({ says }) => says).join(' ');
  const defaults = Object.fromEntries(Object.entries(parameters).map(([name, each]) => [name, each.default]));
  const listRules = (table: Readonly<Record<string, NamedRule>>): ModelExplanation['guards'] =>
    Object.entries(table).map(([name, { inherited }]) => ({
      name,
      overridden: inherited !== undefined,
      description: definition.descriptions?.[name],
    }));
  return {
    ...{ version: EXPLANATION_VERSION, kind, id, summary, base, source, claim, rules },
    assumptions: assumptionsOf({ definition, params: defaults }),
    traits: TRAITS.filter((name) => has({ definition, params: defaults }, name)),
    nodes: kind === 'attacker' ? (definition.nodes ?? 1) : undefined,
    parameters: Object.entries(parameters).map(([name, { parse: _, ...rest }]) => ({ name, ...rest })),
    frames: Object.entries(definition.frames).map(([type, frame]) => ({
      type,
      role: roleOf(frame),
      answer: frame.answer,
      fields: Object.entries(frame.fields).map(([name, { kind, optional = false }]) => ({ name, kind, optional })),
    })),
    context: Object.keys(definition.context),
    events: [...new Set(definition.events)],
    guards: listRules(definition.guards),
    actions: listRules(definition.actions),
    roles: Object.entries(definition.roles).map(([name, { count, relays }]) => ({ name, count, relays })),
    charts: statechartsOf(definition).map((chart) => ({ ...chart, mermaid: statechartMermaid(chart) })),
  };
}

export function explainProperty(property: Property): PropertyExplanation {
  const { kind, id, summary = '', needs = [], premise } = property;
  const checks = CHECKS.filter((name) => property[name]);
  return { version: EXPLANATION_VERSION, kind, id, summary, needs, hasPremise: premise !== undefined, checks };
}
