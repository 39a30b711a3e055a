// The points of a sweep, each as the options of a simulation without one.
import type { ParameterValue, ParameterValues } from '../../model/parameters.js';
import { AXES } from '../../simulate/report.js';
import { UsageError } from '../../support/errors.js';
import { listOf, whole } from '../options.js';
import type { SimulateOptions } from './options.js';

/** The options that take a number. Any other name is a parameter's. */
export const NUMERIC: readonly string[] = [
  ...[...AXES, 'area', 'range', 'at', 'index', 'flows', 'destinations', 'rate', 'packetSize'],
  ...['bitrate', 'jitter', 'queue', 'loss', 'signMs', 'verifyMs', 'duration'],
];
const MAX_POINTS = 10_000;

/** The values of each option or parameter. */
export type Sweep = ReadonlyMap<string, readonly ParameterValue[]>;

const asNumber = (value: ParameterValue): ParameterValue =>
  typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value)) ? Number(value) : value;

/** `given` is what the user wrote, which may not say one thing twice. A preset's value gives way. */
export function sweepOf(given: SimulateOptions, options: SimulateOptions): Sweep {
  const sweep = new Map<string, readonly ParameterValue[]>();
  for (const [written, values] of Object.entries(given.sweep ?? {})) {
    const option = written.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    const name = NUMERIC.includes(option) ? option : written;
    if (name === 'seed' || name === 'seeds')
      throw new UsageError('seeds are not swept: --seeds runs several, and gives their mean.');
    if (sweep.has(name) || (NUMERIC.includes(name) ? given[name as 'rate'] : given.set?.[name]) !== undefined)
      throw new UsageError(`${name} is both set and swept. Leave one of the two out.`);
    sweep.set(name, [...new Set(listOf(values).map(asNumber))]);
  }
  for (const axis of AXES)
    if (!sweep.has(axis) && options[axis] !== undefined) sweep.set(axis, [...new Set(listOf(options[axis]))]);
  for (const [name, values] of sweep)
    if (values.length === 0) throw new UsageError(`${name} needs at least one value.`);
  const size = [...sweep.values()].reduce((product, { length }) => product * length, 1);
  whole('the number of points of a sweep', size, 1, MAX_POINTS);
  return sweep;
}

/** Every combination. The last name changes fastest. */
export function pointsOf(sweep: Sweep): ParameterValues[] {
  return [...sweep].reduce<ParameterValues[]>(
    (points, [name, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** The options at one point, where each has one value. */
export type PointOptions = Omit<SimulateOptions, (typeof AXES)[number]> & {
  readonly [axis in (typeof AXES)[number]]?: number;
};

export function optionsAt(options: SimulateOptions, point: ParameterValues): PointOptions {
  const entries = Object.entries(point);
  const own = entries.filter(([name]) => NUMERIC.includes(name));
  // A parameter that has an option's name is written protocol.NAME.
  const parameters = entries
    .filter((entry) => !own.includes(entry))
    .map(([name, value]) => [name.replace(/^protocol\./, ''), value]);
  return {
    ...options,
    ...Object.fromEntries(own.map(([name, value]) => [name, name === 'area' ? [value, value] : value])),
    set: { ...options.set, ...Object.fromEntries(parameters) },
  } as PointOptions;
}
