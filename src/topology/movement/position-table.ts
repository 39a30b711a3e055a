import { amountOf, type Row } from '../formats/rows.js';
import { quote, type Source } from '../source.js';
import { type Places, projection, Tracks } from './tracks.js';

const axis = (name: string): RegExp =>
  new RegExp(`^(?:node|pos|position|loc|location|coord|coordinate)?${name}(?:pos|position|coord|coordinate|axis)?$`);

const TITLES = {
  x: [axis('x'), /^east(?:ing)?$/],
  y: [axis('y'), /^north(?:ing)?$/],
  z: [axis('z')],
  latitude: [/^(?:gps)?lat(?:itude)?$/],
  longitude: [/^(?:gps)?(?:lon|lng|long|longitude)$/],
  time: [/^(?:t|(?:sim|simulation)?time|timestamp|timesteptime|sec|seconds)$/],
  name: [
    /^(?:node|vehicle|device|station|host|router|mote|sensor|uav)(?:id|name|no|nr|number|index)?$/,
    /^id$/,
    /^(?:name|hostname|label)$/,
    /^(?:|no|nr|index)$/,
  ],
} as const;

const UNITS = new Map(
  Object.entries({
    ...{ m: 1, meter: 1, meters: 1, metre: 1, metres: 1, km: 1000, cm: 0.01, mm: 0.001, ft: 0.3048, feet: 0.3048 },
    ...{ s: 1, sec: 1, seconds: 1, ms: 1e-3, us: 1e-6, ns: 1e-9, min: 60, deg: 1, degrees: 1, '°': 1 },
  }),
);

interface Column {
  readonly at: number;
  readonly unit?: string | undefined;
}

type Columns = Partial<Record<keyof typeof TITLES, Column>>;

/** "X (m)", "pos_x [km]" and "x_m" as a word and a unit. */
function titleOf(cell: string): { word: string; unit?: string | undefined } {
  const words =
    cell
      .slice(0, 100)
      .toLowerCase()
      .match(/[a-z°\d]+/g) ?? [];
  const hasUnit = words.length > 1 && (UNITS.has(words.at(-1)!) || /[)\]]$/.test(cell));
  return { word: (hasUnit ? words.slice(0, -1) : words).join(''), unit: hasUnit ? words.at(-1) : undefined };
}

/** Spaces may have split "Node ID X (m) Y (m)" into more cells than the rows have. */
function rejoined(cells: readonly string[]): string[] {
  const titles: string[] = [];
  for (const cell of cells) {
    const belongs = /^[([]/.test(cell) || (/^id$/i.test(cell) && /^node$/i.test(titles.at(-1) ?? ''));
    titles.push(belongs && titles.length > 0 ? `${titles.pop()} ${cell}` : cell);
  }
  return titles;
}

function columnsOf(header: Row, width: number): Columns | undefined {
  const cells = header.cells.length > width ? rejoined(header.cells) : header.cells;
  // R and pandas give the row numbers no title.
  const titles = (cells.length === width - 1 ? ['', ...cells] : cells).map(titleOf);
  const columns: Columns = {};
  for (const [key, patterns] of Object.entries(TITLES)) {
    const at = patterns.map((pattern) => titles.findIndex(({ word }) => pattern.test(word))).find((i) => i >= 0);
    if (at !== undefined) columns[key as keyof Columns] = { at, unit: titles[at]!.unit };
  }
  if (!Object.values(columns).some(({ at }) => at === 0)) columns.name ??= { at: 0 };
  return (columns.x && columns.y) || (columns.latitude && columns.longitude) ? columns : undefined;
}

/** Whether this row names columns of coordinates. Nodes may be called x and y too, and then they are linked below. */
export function isPositionHeader(rows: readonly Row[], at: number): boolean {
  const columns = rows[at + 1] && columnsOf(rows[at]!, rows[at + 1]!.cells.length);
  if (!columns) return false;
  const first = (columns.x ?? columns.longitude)!.at;
  const below = rows.slice(at + 1);
  if (['x', 'y'].every((name) => below.some(({ cells }) => cells[0]!.toLowerCase() === name))) return false;
  return below.filter(({ cells }) => amountOf(cells[first] ?? '') !== undefined).length * 2 >= below.length;
}

/** With no header the columns are x and y, or a node, x, y and perhaps a height. */
function plainColumns(source: Source, { line, cells }: Row): Columns {
  if (cells.length === 2) return { x: { at: 0 }, y: { at: 1 } };
  if (cells.length > 4 || cells.length < 2) source.fail(line, 'put a header such as "time node x y" above positions');
  return { name: { at: 0 }, x: { at: 1 }, y: { at: 2 }, ...(cells.length === 4 && { z: { at: 3 } }) };
}

/** One position a row, in metres or degrees. With a column of times, nodes go straight from each to the next. */
export function readPositions(source: Source, rows: readonly Row[], header?: Row): Places {
  const columns = (header && columnsOf(header, rows[0]!.cells.length)) ?? plainColumns(source, rows[0]!);
  if (columns.time && !columns.name) source.fail(header!.line, 'a table with times needs a column "node" too');
  const [tracks, project] = [new Tracks(source), projection()];
  for (const [index, { line, cells }] of rows.entries()) {
    const value = (key: keyof Columns): number => {
      if (!columns[key]) return 0;
      const { at, unit } = columns[key];
      const cell = cells[at] || source.fail(line, `this row has no ${key}. Is the line cut off?`);
      const scale = UNITS.get(unit ?? 'm') ?? source.fail(header!.line, `the unit ${quote(unit!)} is not known`);
      return scale * (amountOf(cell) ?? source.fail(line, `${key} must be a number, not ${quote(cell)}`));
    };
    const name = columns.name ? (cells[columns.name.at] ?? '') : String(index);
    if (!columns.time && tracks.has(name))
      source.fail(line, `the node ${quote(name)} has two positions. Call the column of times "time"`);
    const isFlat = columns.x && columns.y;
    if (!isFlat && (Math.abs(value('latitude')) > 90 || Math.abs(value('longitude')) > 360))
      source.fail(line, 'this latitude or longitude is not on the earth. Are the two swapped?');
    const point = isFlat ? { x: value('x'), y: value('y') } : project(value('longitude'), value('latitude'));
    const height = cells[columns.z?.at ?? -1] ? value('z') : 0;
    tracks.add(name, { time: value('time'), ...point, next: 'straight' }, line, height);
  }
  return tracks.finish('positions');
}
