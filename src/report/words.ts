export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${digits(count)} ${count === 1 ? noun : plural}`;
}

/** Groups thousands. `toLocaleString` would load the locale data, which costs more than a small check. */
export function digits(count: number | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Such as "a, b and c". */
export const listed = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : (items[0] ?? '');

/** Rows as aligned columns. Those listed in `right` are aligned to the right. */
export function columns(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  const pad = (cell: string, i: number): string =>
    right.includes(i) ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

export function indented(lines: readonly string[], by = '  '): string[] {
  return lines.map((line) => line && by + line);
}

/** Items on as few lines as fit. */
export function wrapped(items: readonly string[], separator: string, width = 110): string[] {
  const lines: string[] = [];
  for (const [i, item] of items.entries()) {
    const word = i < items.length - 1 ? item + separator : item;
    if (lines.length > 0 && lines.at(-1)!.length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

export const prose = (text: string, width?: number): string[] => wrapped(text.split(' '), '', width);

export const settingTexts = (values: object): string[] =>
  Object.entries(values).map(([name, value]) => `${name}=${value}`);

export const againstAttacker = (id: string): string => (id === 'none' ? 'with no attacker' : `against ${id}`);

export function duration(seconds: number): string {
  const inUnits = (size: number, unit: string): string => `${digits(Math.round(seconds / size))} ${unit}`;
  if (seconds >= 2 * 86_400) return inUnits(86_400, 'days');
  if (seconds >= 2 * 3600) return inUnits(3600, 'h');
  return seconds >= 2 * 60 ? inUnits(60, 'min') : inUnits(1, 's');
}
