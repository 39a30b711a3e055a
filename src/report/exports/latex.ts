// What the LaTeX exports share. They need only packages and fonts that the smallest installations have.
import { printable } from '../figures/markup.js';

/** The letters beyond ASCII that pdfLaTeX sets with its default fonts. */
const LETTERS = /[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĆćČčŁłŃńŐőŒœŘřŚśŠšŰűŹ-ž]/;

export function latexText(text: string): string {
  return printable(text).replace(/[^a-zA-Z\d .,:;()/+=@?!*]/gu, (char) => {
    const code = char.codePointAt(0)!;
    // Braces keep dashes and quotes from joining, and brackets from being read as options.
    if ("-[]'".includes(char)) return `{${char}}`;
    if ('%&#'.includes(char)) return `\\${char}`;
    // Only the typewriter font has all of ASCII.
    if (code < 127) return `\\texttt{\\char${code}}`;
    return LETTERS.test(char) ? char : `{[}U+${code.toString(16).toUpperCase().padStart(4, '0')}{]}`;
  });
}

/** Shrinks a box that is wider than the text or taller than most of a page. */
export function fitted(lines: readonly string[]): string[] {
  return [
    '\\sbox0{%',
    ...lines.with(-1, `${lines.at(-1)}}%`),
    '\\ifdim\\wd0>\\linewidth\\sbox0{\\resizebox{\\linewidth}{!}{\\usebox0}}\\fi',
    '\\ifdim\\dimexpr\\ht0+\\dp0>0.85\\textheight\\sbox0{\\resizebox*{!}{0.85\\textheight}{\\usebox0}}\\fi',
    '\\usebox0',
  ];
}

export const TABLE_PREAMBLE = ['\\usepackage{booktabs}', '\\usepackage{graphicx}'];

/** A booktabs table with notes below it. All of these texts are LaTeX already. */
export function latexTable(
  caption: string,
  alignment: string,
  rows: readonly (readonly string[])[],
  notes: readonly string[],
): string[] {
  // The braces keep a name from being read as an argument of the line before.
  const [head, ...body] = rows.map(([name, ...cells]) => `${[`{${name}}`, ...cells].join(' & ')} \\\\`);
  const tabular = [
    `\\begin{tabular}{${alignment}}`,
    '\\toprule',
    head!,
    '\\midrule',
    ...body,
    '\\bottomrule',
    '\\end{tabular}',
  ];
  return [
    ...['\\begin{table}[htbp]', '\\centering', `\\caption{${caption}}`, '\\medskip', ...fitted(tabular)],
    ...['\\par\\medskip{\\footnotesize\\raggedright', ...notes, '\\par}', '\\end{table}'],
  ];
}

/** A document that compiles as it is, or a fragment for `\input` that names the preamble which it needs. */
export function latexFile(preamble: readonly string[], floats: readonly string[][], isFragment: boolean): string {
  const lines = isFragment
    ? ['% Needs in the preamble:', ...preamble.map((line) => `%   ${line}`), ...floats.flat()]
    : [
        '\\documentclass{article}',
        '\\usepackage[margin=2cm]{geometry}',
        ...preamble,
        '\\pagestyle{empty}',
        '\\begin{document}',
        // LaTeX holds back only so many floats.
        ...floats.flatMap((float, i) => (i % 10 === 9 ? [...float, '\\clearpage'] : float)),
        ...(floats.length === 0 ? ['No results.'] : []),
        '\\end{document}',
      ];
  return `${lines.join('\n')}\n`;
}
