import { amountOf, type Row } from '../formats/rows.js';
import { quote, type Source } from '../source.js';
import { type Places, Tracks } from './tracks.js';

const NODES = 'node|vehicle|person|device|station|host|router|mote|sensor|uav';
const axis = (name: string): RegExp =>
  new RegExp(
    `^(?:${NODES})?(?:pos|position|loc|location|coord|coordinate)?${name}(?:pos|position|coord|coordinate|axis)?$`,
  );

const TITLES = {
  x: [axis('x'), /^east(?:ing)?$/],
  y: [axis('y'), /^north(?:ing)?$/],
  z: [axis('z')],
  latitude: [/^(?:gps)?lat(?:itude)?$/],
  longitude: [/^(?:gps)?(?:lon|lng|long|longitude)$/],
  time: [/^(?:t|(?:sim|simulation)?time|timestamp|timesteptime|sec|seconds)$/],
  name: [
    new RegExp(`^(?:${NODES})(?:id|name|no|nr|number|index)?$`),
    /^id$/,
    /^(?:name|hostname|label)$/,
    /^(?:|no|nr|index)$/,
  ],
} as const;

const unitsOf = (scales: Record<string, number>): Map<string, number> => new Map(Object.entries(scales));
const LENGTHS = unitsOf({
  m: 1,
  meter: 1,
  meters: 1,
  metre: 1,
  metres: 1,
  km: 1000,
  cm: 0.01,
  mm: 0.001,
  ft: 0.3048,
  feet: 0.3048,
});
const TIMES = unitsOf({ s: 1, sec: 1, seconds: 1, ms: 1e-3, us: 1e-6, ns: 1e-9, min: 60 });
const ANGLES = unitsOf({ deg: 1, degree: 1, degrees: 1, '°': 1 });
const UNITS = { x: LENGTHS, y: LENGTHS, z: LENGTHS, time: TIMES, latitude: ANGLES, longitude: ANGLES };

const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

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
  const hasUnit =
    words.length > 1 && ([LENGTHS, TIMES, ANGLES].some((units) => units.has(words.at(-1)!)) || /[)\]]$/.test(cell));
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
  if (ANGLES.has(columns.x?.unit ?? '') && ANGLES.has(columns.y?.unit ?? ''))
    Object.assign(columns, { longitude: columns.x, latitude: columns.y, x: undefined, y: undefined });
  if (!Object.values(columns).some((column) => column?.at === 0)) columns.name ??= { at: 0 };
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

/** A mark before three digits may group thousands. The other numbers of the table must rule that out. */
function refuseThousands(source: Source, rows: readonly Row[], columns: readonly (Column | undefined)[]): void {
  const cells = rows.flatMap(({ line, cells }) =>
    columns.map((column) => ({ line, cell: cells[column?.at ?? -1] ?? '' })),
  );
  const hasDecimalCommas = cells.some(({ cell }) => cell.includes(',') && !GROUPED.test(cell));
  const doubtful = cells.find(({ cell }) => GROUPED.test(cell) && cell.includes(hasDecimalCommas ? '.' : ','));
  if (!doubtful) return;
  const [whole, decimal] = ['', '.'].map((mark) => Number(doubtful.cell.replace(/[.,]/, mark)));
  source.fail(
    doubtful.line,
    `${quote(doubtful.cell)} may be ${whole} or ${decimal}. Write numbers with a decimal point and no other mark`,
  );
}

/** One position a row, in metres or degrees. With a column of times, nodes go straight from each to the next. */
export function readPositions(source: Source, rows: readonly Row[], header?: Row): Places {
  const columns = (header && columnsOf(header, rows[0]!.cells.length)) ?? plainColumns(source, rows[0]!);
  if (columns.time && !columns.name) source.fail(header!.line, 'a table with times needs a column "node" too');
  const [tracks, isInDegrees] = [new Tracks(source), !(columns.x && columns.y)];
  refuseThousands(source, rows, [columns.x, columns.y, columns.time]);
  // SUMO lists in each time step the vehicles that are on the road, and has a row for an empty step too.
  const steps = /^timestep_time$/i.test(header?.cells[columns.time?.at ?? -1] ?? '') ? new Set<number>() : undefined;
  for (const [index, { line, cells }] of rows.entries()) {
    const value = (key: keyof typeof UNITS): number => {
      if (!columns[key]) return 0;
      const { at, unit } = columns[key];
      const cell = cells[at] || source.fail(line, `this row has no ${key}. Is the line cut off?`);
      const scale = unit
        ? (UNITS[key].get(unit) ?? source.fail(header!.line, `the unit ${quote(unit)} is not known for ${key}`))
        : 1;
      return scale * (amountOf(cell) ?? source.fail(line, `${key} must be a number, not ${quote(cell)}`));
    };
    if (steps?.add(value('time')) && cells.filter(Boolean).length === 1) continue;
    const name = columns.name ? (cells[columns.name.at] ?? '') : String(index);
    if (!columns.time && tracks.has(name))
      source.fail(line, `the node ${quote(name)} has two positions. Call the column of times "time"`);
    const point = isInDegrees ? { x: value('longitude'), y: value('latitude') } : { x: value('x'), y: value('y') };
    if (isInDegrees && (Math.abs(point.y) > 90 || Math.abs(point.x) > 360))
      source.fail(line, 'this latitude or longitude is not on the earth. Are the two swapped?');
    const height = cells[columns.z?.at ?? -1] ? value('z') : 0;
    tracks.add(name, { time: value('time'), ...point, next: 'straight' }, line, height);
  }
  return tracks.finish('positions', { steps, isInDegrees });
}
