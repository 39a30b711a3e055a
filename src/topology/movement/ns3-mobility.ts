import { recordsOf } from '../formats/records.js';
import type { Source } from '../source.js';
import { numberIn, type Places, Tracks } from './tracks.js';

const EXAMPLE = 'now=+0ns node=0 pos=10:20:0 vel=0:0:0';
const RECORD = /^now=(\S+?)([a-z]*)[\s,;|]+node=(\d+)[\s,;|]+pos=([^\s,;|]+)[\s,;|]+vel=([^\s,;|]+)[,;|]*$/;
const SECONDS = new Map(
  Object.entries({ fs: 1e-15, ps: 1e-12, ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 }),
);

/** Longer than any simulation, for a node that is still moving at its last record. */
const FOR_EVER = 1e7;

/** What ns-3's MobilityHelper::EnableAscii writes: a position and a velocity at each change of course. */
export function readNs3Mobility(source: Source): Places {
  const tracks = new Tracks(source);
  for (const { line, text } of recordsOf(source, /^now=/i, EXAMPLE)) {
    const record = text.length < 1000 ? RECORD.exec(text.toLowerCase()) : null;
    const [, amount, unit = '', node = '', position = '', pace = ''] =
      record ?? source.fail(line, `expected a line such as ${EXAMPLE}. Is it cut off?`);
    const vector = (what: string, parts: string[]): number[] =>
      ['x', 'y', 'z'].map((axis, at) => numberIn(source, line, `the ${what}'s ${axis}`, parts[at]));
    const [x = 0, y = 0, z] = vector('position', position.split(':'));
    const [vx = 0, vy = 0] = vector('velocity', pace.split(':'));
    const scale = SECONDS.get(unit) ?? source.fail(line, 'the time needs a unit, such as ns or s');
    // Rounded, so that +2e+10ns is 20 s exactly.
    const time = Number((numberIn(source, line, 'the time', amount) * scale).toPrecision(15));
    tracks.add(node, { time, x, y, next: { velocity: { x: vx, y: vy }, duration: FOR_EVER } }, line, z);
  }
  return tracks.finish('ns3-mobility');
}
