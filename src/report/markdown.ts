// Pieces of Markdown in which users' text stays text.

export function plain(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ').replace(/[\\`*_[\]<>|&~#$@]/g, '\\$&');
}

/** The first row is the heading. The cells are Markdown already. */
export function markdownTable([heading = [], ...rows]: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export const plainTable = (rows: readonly (readonly string[])[]): string =>
  markdownTable(rows.map((row) => row.map(plain)));
export const plainList = (items: readonly string[]): string => items.map((item) => `- ${plain(item)}`).join('\n');

export function fenced(text: string, language = 'text'): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
