// A model whose rules depend on its parameters: `Model.when` gives it variants, and each later change applies to them all.

import { remembered } from '../support/maps.js';
import type { Configured, Definition } from './definition.js';
import { changedFrom, fixedBy, type ParameterValues, resolveParameters } from './parameters.js';

type Change = (definition: Definition) => Definition;

/** Equal parameters must give the very same definition, since compiled charts are kept by it. */
function once(change: Change): Change {
  const known = new WeakMap<Definition, Definition>();
  return (definition) => remembered(known, definition, () => change({ ...definition, variant: undefined }));
}

/** Applies a change to a definition and to each of its variants. */
export function changed(definition: Definition, change: Change): Definition {
  const { variant } = definition;
  if (!variant) return change(definition);
  const apply = once(change);
  const changedVariant = (params: ParameterValues): Definition | undefined => {
    const base = variant(params);
    return base && apply(base);
  };
  return { ...change(definition), variant: changedVariant };
}

/** Applies a change only under some parameters. */
export function changedWhen(
  definition: Definition,
  condition: (params: ParameterValues) => boolean,
  change: Change,
): Definition {
  const apply = once(change);
  const variant = (params: ParameterValues): Definition | undefined => {
    const base = definition.variant?.(params);
    return condition(params) ? apply(base ?? definition) : base;
  };
  return { ...definition, variant };
}

export const variantOf = (definition: Definition, params: ParameterValues): Definition =>
  definition.variant?.(params) ?? definition;

/** `params` has a value for every parameter. */
export function withParameters(model: Omit<Configured, 'params'>, params: ParameterValues): Configured {
  const declared = model.declared ?? model.definition;
  return { ...model, declared, definition: variantOf(declared, params), params: Object.freeze(params) };
}

/** Keeps what was changed before, except where `set` or a preset in it leaves no choice. */
export function withSettings(model: Configured, set: ParameterValues): Configured {
  const { definition, params } = model;
  const fixed = fixedBy(definition.parameters, { ...params, ...set });
  const kept = changedFrom(definition, params).filter((name) => !fixed.includes(name));
  const given = { ...Object.fromEntries(kept.map((name) => [name, params[name]!])), ...set };
  return withParameters(model, resolveParameters(definition, given));
}
