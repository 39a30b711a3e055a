import type { XmlElement } from '@rgrove/parse-xml';
import { remembered } from '../../support/maps.js';
import { attributeOf, childrenOf, lineOf } from '../formats/xml-tree.js';
import type { Source } from '../source.js';
import { numberIn, type Places, Tracks } from './tracks.js';

/** SUMO lists its options in a comment. Without that, six decimals give degrees away, since metres have two. */
function isInDegrees(source: Source, steps: readonly XmlElement[]): boolean {
  if (/<fcd-output\.geo\s+value="true"/i.test(source.text)) return true;
  const isDegree = (text = ''): boolean => /\.\d{6}/.test(text) && Math.abs(Number(text)) <= 180;
  const vehicles = steps.flatMap((step) => childrenOf(step));
  const coordinates = vehicles.flatMap((each) => [attributeOf(each, 'x'), attributeOf(each, 'y')]);
  return vehicles.length > 0 && coordinates.every(isDegree);
}

/** SUMO may write times as [days:]hours:minutes:seconds. */
function secondsOf(source: Source, step: XmlElement): number {
  const parts = (attributeOf(step, 'time') ?? '').split(':', 4).reverse();
  const seconds = parts.map(
    (part, at) => numberIn(source, lineOf(source, step), 'the time', part) * [1, 60, 3600, 86_400][at]!,
  );
  return seconds.reduce((sum, part) => sum + part);
}

/** SUMO's floating car data. A vehicle or person is in the network only in the time steps that list it. */
export function readSumoFcd(source: Source, root: XmlElement): Places {
  const tracks = new Tracks(source);
  const steps = childrenOf(root, 'timestep');
  const inDegrees = isInDegrees(source, steps);
  if (inDegrees) source.warn(undefined, 'took x and y as longitude and latitude');
  /** Vehicles, persons and containers each count their own ids. The first kind to use one keeps it. */
  const kinds = new Map<string, string>();
  const times = steps.map((step) => secondsOf(source, step));
  for (const [at, step] of steps.entries()) {
    for (const vehicle of childrenOf(step)) {
      const line = lineOf(source, vehicle);
      const id = attributeOf(vehicle, 'id')?.normalize() ?? source.fail(line, `<${vehicle.name}> has no id`);
      const [x = 0, y = 0] = ['x', 'y'].map((axis) => numberIn(source, line, axis, attributeOf(vehicle, axis)));
      const name = remembered(kinds, id, () => vehicle.name) === vehicle.name ? id : `${vehicle.name}/${id}`;
      tracks.add(name, { time: times[at]!, x, y, next: 'straight' }, line);
    }
  }
  return tracks.finish('sumo-fcd', { steps: times, isInDegrees: inDegrees });
}
