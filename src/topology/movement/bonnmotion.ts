import { amountOf, type Row } from '../formats/rows.js';
import { quote, type Source } from '../source.js';
import { type Places, Tracks } from './tracks.js';

/** Each waypoint is a time, x and y, and under the heading #3D a height too. */
const widthOf = (source: Source): number => (/^#3D\b/im.test(source.text.slice(0, 4096)) ? 4 : 3);
const filled = ({ cells }: Row): string[] => cells.filter(Boolean);

/** Rows of numbers that start at time 0 and go forward in time. No matrix or list of links is like that. */
export function isBonnMotion(source: Source, rows: readonly Row[]): boolean {
  const width = widthOf(source);
  const tracks = rows.map((row) => filled(row).map(amountOf));
  const isTrack = (track: (number | undefined)[], at: number): boolean =>
    track[0] === 0 &&
    !track.includes(undefined) &&
    (track.length % width === 0 || at === tracks.length - 1) &&
    track.every((time, i) => i < width || i % width !== 0 || time! >= track[i - width]!);
  if (rows.length < 2 || !tracks.every(isTrack)) return false;
  const isSquare = tracks.every((track, at) => track.length === rows.length && track[at] === 0);
  const moving = tracks.filter((track) => track.length >= 2 * width);
  if (moving.length > 0) return !isSquare && moving.every((track) => track.findLast((_, i) => i % width === 0)! > 0);
  if (width === 4 || /\.movements$/i.test(source.file)) return true;
  // Nodes that stand still look like weighted links from node 0, unless the second column cannot be numbers of nodes.
  const isPlace = (cell = ''): boolean =>
    !Number.isInteger(amountOf(cell)) || (/[.,]/.test(cell) && amountOf(cell)! > 4 * rows.length);
  return rows.map(filled).some((cells) => cells.length === 3 && isPlace(cells[1]));
}

/** BonnMotion's own format: one node a line, which goes straight from each waypoint to the next. */
export function readBonnMotion(source: Source, rows: readonly Row[]): Places {
  const [tracks, width] = [new Tracks(source), widthOf(source)];
  for (const [node, row] of rows.entries()) {
    const numbers = filled(row).map(
      (cell) => amountOf(cell) ?? source.fail(row.line, `${quote(cell)} is not a number`),
    );
    if (numbers.length % width !== 0) source.fail(row.line, 'the last waypoint lacks a number. Is the line cut off?');
    for (let at = 0; at < numbers.length; at += width) {
      const [time = 0, x = 0, y = 0, z] = numbers.slice(at, at + width);
      tracks.add(String(node), { time, x, y, next: 'straight' }, row.line, z);
    }
  }
  return tracks.finish('bonnmotion');
}
