// A report's results as tables with a row for each protocol.
import type { Report, Result } from '../../verdict/result.js';

export interface Grid {
  /** The property or the attacker that all its cells share. */
  readonly title: string;
  readonly across: 'attacker' | 'property';
  readonly columns: readonly string[];
  readonly rows: readonly { readonly protocol: string; readonly cells: readonly (Result | undefined)[] }[];
}

/** One for each property, with a column for each attacker. With a lone attacker, the columns are the properties. */
export function gridsOf({ results }: Report): Grid[] {
  const all = (key: 'protocol' | 'attacker' | 'property'): string[] => [...new Set(results.map((each) => each[key]))];
  const [shared, across] =
    all('attacker').length > 1 ? (['property', 'attacker'] as const) : (['attacker', 'property'] as const);
  const columns = all(across);
  return all(shared).map((title) => ({
    title,
    across,
    columns,
    rows: all('protocol').map((protocol) => {
      const row = results.filter((each) => each.protocol === protocol && each[shared] === title);
      return { protocol, cells: columns.map((column) => row.find((each) => each[across] === column)) };
    }),
  }));
}
