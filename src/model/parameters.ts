import { UsageError } from '../support/errors.js';
import { nearestName, unknownName } from '../support/suggest.js';

export type ParameterValue = string | number | boolean;
export type ParameterValues = Readonly<Record<string, ParameterValue>>;

/** The values that one value of a choice gives to other parameters, unless those are set too. */
export interface Preset {
  readonly values: ParameterValues;
  /** Where a simulation needs others. */
  readonly simulate?: ParameterValues;
  /** Those that mean nothing under it, and so cannot be set. */
  readonly fixes?: readonly string[];
}

export interface ParameterOptions<V> {
  /** The value closest to the paper's words, which `reading=literal` picks, and the section that says so. */
  readonly literal?: { readonly value: V; readonly section: string };
  /** The default in a simulation, where it differs. */
  readonly simulate?: V;
  /** For a default that leaves out what the model never reads: the value if the text of a user's rule has a `match`. */
  readonly ifRead?: { readonly match: RegExp; readonly value: V };
  /** What a saved attack or baseline means if it has no value for this parameter. Default: the default. */
  readonly before?: V;
  /**
   * The values that are readings of the source, which `check --readings` tries. Default: all values of a choice or a
   * flag, and of a number the default and the literal one. A repair has none.
   */
  readonly readings?: readonly V[];
  /** For some values of a choice. */
  readonly presets?: Readonly<Record<string, Preset>>;
}

export interface Parameter<V extends ParameterValue = ParameterValue> extends ParameterOptions<V> {
  readonly default: V;
  readonly help: string;
  /** The values that it takes, in words. */
  readonly takes: string;
  /** The value that a text stands for, or `undefined` if it is none of them. */
  readonly parse: (text: string) => V | undefined;
}

interface Range {
  readonly min?: number;
  readonly max?: number;
}

function integer(value: number, help: string, options: ParameterOptions<number> & Range = {}): Parameter<number> {
  const { min = 0, max = 4_294_967_295, ...rest } = options;
  const parse = (text: string): number | undefined =>
    /^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined;
  return { ...rest, default: value, help, takes: `a whole number from ${min} to ${max}`, parse };
}

function number(value: number, help: string, options: ParameterOptions<number> & Range = {}): Parameter<number> {
  const { min = 0, max = 4_294_967_295, ...rest } = options;
  const parse = (text: string): number | undefined =>
    /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number(text) >= min && Number(text) <= max
      ? Number(text)
      : undefined;
  return { ...rest, default: value, help, takes: `a number from ${min} to ${max}`, parse };
}

function choice<const V extends string>(
  values: readonly [V, ...V[]],
  help: string,
  options: ParameterOptions<NoInfer<V>> = {},
): Parameter<V> {
  const parse = (text: string): V | undefined => values.find((value) => value.toLowerCase() === text.toLowerCase());
  return { readings: values, ...options, default: values[0], help, takes: values.join(' or '), parse };
}

function flag(value: boolean, help: string, options: ParameterOptions<boolean> = {}): Parameter<boolean> {
  const parse = (text: string): boolean | undefined => (/^(true|false)$/i.test(text) ? /^t/i.test(text) : undefined);
  return { readings: [false, true], ...options, default: value, help, takes: 'true or false', parse };
}

function limit(
  value: number | 'none',
  help: string,
  options: ParameterOptions<number | 'none'> & Range = {},
): Parameter<number | 'none'> {
  const { min, max, ...rest } = options;
  const number = integer(0, help, { min, max });
  const parse = (text: string): number | 'none' | undefined => (/^none$/i.test(text) ? 'none' : number.parse(text));
  return { ...rest, default: value, help, takes: `none or ${number.takes}`, parse };
}

/** Its value is a text such as `5,17`, which `numbersIn` reads. */
function numbers(help: string): Parameter<string> {
  const number = integer(0, help);
  const parse = (text: string): string | undefined => {
    const values = /^none$/i.test(text)
      ? []
      : text
          .split(/[,\s]+/)
          .filter(Boolean)
          .map(number.parse);
    return values.includes(undefined) ? undefined : values.join(',') || 'none';
  };
  return { default: 'none', help, takes: 'none or whole numbers with commas between them', parse };
}

/** The value of a `param.numbers`, as a list. */
export function numbersIn(value: string): number[] {
  return value === 'none' ? [] : value.split(',').map(Number);
}

/** Kinds of parameter. The first value of a `choice` is its default, and a `limit` is a whole number or `none`. */
export const param = { integer, number, choice, flag, limit, numbers };

/** The values for those parameters that did not exist yet when `saved` was written. */
export function valuesBefore(parameters: Readonly<Record<string, Parameter>>, saved: ParameterValues): ParameterValues {
  const missing = Object.entries(parameters).filter(([name]) => !Object.hasOwn(saved, name));
  return Object.fromEntries(missing.map(([name, parameter]) => [name, parameter.before ?? parameter.default]));
}

type Parameters = Readonly<Record<string, Parameter>>;

interface Parameterised {
  readonly id: string;
  readonly kind: string;
  readonly parameters: Parameters;
}

/** The presets that these values pick, each after the name of its parameter. */
function presetsIn(parameters: Parameters, values: ParameterValues): [name: string, preset: Preset][] {
  return Object.entries(parameters).flatMap(([name, { presets = {}, default: usual }]): [string, Preset][] => {
    const value = String(values[name] ?? usual);
    return Object.hasOwn(presets, value) ? [[name, presets[value]!]] : [];
  });
}

export function fixedBy(parameters: Parameters, values: ParameterValues): string[] {
  return presetsIn(parameters, values).flatMap(([, { fixes = [] }]) => fixes);
}

/** The names that must be set to get these values in a check. */
export function changedFrom(model: Parameterised, values: ParameterValues): string[] {
  const pickers = presetsIn(model.parameters, values).map(([name]) => name);
  const picked = Object.entries(values).filter(([name]) => pickers.includes(name));
  const usual = resolveParameters(model, Object.fromEntries(picked));
  return Object.keys(values).filter(
    (name) => values[name] !== (pickers.includes(name) ? model.parameters[name]!.default : usual[name]),
  );
}

function parsed(model: Parameterised, name: string, text: ParameterValue): ParameterValue {
  if (!Object.hasOwn(model.parameters, name)) {
    const known = Object.keys(model.parameters);
    const mayBeAttackers = model.kind === 'protocol' && !nearestName(name, known);
    const advice = mayBeAttackers ? ` For one of the attacker, write attacker.${name}.` : '';
    throw new UsageError(`${model.id}: ${unknownName('parameter', name, known)}${advice}`);
  }
  const { parse, takes } = model.parameters[name]!;
  const value = parse(String(text));
  if (value === undefined) throw new UsageError(`${model.id}: parameter ${name} takes ${takes}, not "${text}".`);
  return value;
}

/** Every parameter's value: what was given, else the reading's, else a preset's, else the default. */
export function resolveParameters(
  model: Parameterised,
  given: ParameterValues = {},
  purpose: 'check' | 'simulate' = 'check',
): ParameterValues {
  const { reading = 'default', ...named } = given;
  if (reading !== 'default' && reading !== 'literal') {
    throw new UsageError(unknownName('reading', String(reading), ['default', 'literal']));
  }
  const own = Object.fromEntries(Object.entries(named).map(([name, text]) => [name, parsed(model, name, text)]));
  const presets = presetsIn(model.parameters, own);
  const preset: ParameterValues = Object.assign(
    {},
    ...presets.flatMap(([, { values, simulate }]) => [values, purpose === 'simulate' && simulate]),
  );
  const values: Record<string, ParameterValue> = {};
  for (const [name, parameter] of Object.entries(model.parameters)) {
    const literal = reading === 'literal' ? parameter.literal?.value : undefined;
    const simulated = purpose === 'simulate' ? parameter.simulate : undefined;
    // A defence may have narrowed a parameter that a preset of its base sets.
    const ofPreset = name in preset ? parameter.parse(String(preset[name])) : undefined;
    const usual = literal ?? ofPreset ?? simulated ?? parameter.default;
    const [fixer] = presets.find(([, { fixes }]) => fixes?.includes(name)) ?? [];
    values[name] = own[name] ?? usual;
    if (fixer && values[name] !== usual)
      throw new UsageError(
        `${model.id}: ${name} has no meaning under ${fixer}=${own[fixer] ?? model.parameters[fixer]!.default}, so it cannot be set.`,
      );
  }
  return values;
}
