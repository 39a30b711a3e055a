import type { XmlElement } from '@rgrove/parse-xml';
import { attributeOf, childrenOf, lineOf } from '../formats/xml-tree.js';
import type { Source } from '../source.js';
import type { Point } from './movement.js';
import { numberIn, type Places, projection, Tracks } from './tracks.js';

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
  const project = isInDegrees(source, steps) ? projection() : undefined;
  if (project) source.warn(undefined, 'took x and y as longitude and latitude');
  let present = new Map<string, Point>();
  for (const step of steps) {
    const time = secondsOf(source, step);
    const before = present;
    present = new Map();
    for (const vehicle of childrenOf(step)) {
      const line = lineOf(source, vehicle);
      const id = attributeOf(vehicle, 'id')?.normalize() ?? source.fail(line, `<${vehicle.name}> has no id`);
      const [x = 0, y = 0] = ['x', 'y'].map((axis) => numberIn(source, line, axis, attributeOf(vehicle, axis)));
      present.set(id, project?.(x, y) ?? { x, y });
      tracks.add(id, { time, ...present.get(id)!, next: 'straight' }, line);
    }
    for (const [id, point] of before)
      if (!present.has(id)) tracks.add(id, { time, ...point, next: 'away' }, lineOf(source, step));
  }
  return tracks.finish('sumo-fcd', { appears: true });
}
