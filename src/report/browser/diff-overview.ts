// A comparison: each attack and change, with its two runs side by side.
import { type Exhibit, effortText, headline, networkText, sectionsOf, sideBySide } from '../diff-sections.js';
import { type Markup, markup } from '../figures/markup.js';
import type { DiffPage } from '../page-data.js';
import { linkTo } from './dom.js';
import type { Overview } from './overview-page.js';

export function diffOverview({ diff, layouts }: DiffPage): Overview {
  const sections = sectionsOf(diff);
  const exhibits = sections.flatMap((section) => section.exhibits);

  function card(exhibit: Exhibit): Markup {
    const at = exhibits.indexOf(exhibit);
    const watch = (side: string, number: number): Markup =>
      markup`<th>The ${side} one: <a href="${linkTo({ run: String(number) })}">watch it</a></th>`;
    const rows = sideBySide(exhibit).map(
      (cells) =>
        markup`<tr>${cells.map((cell) => markup`<td colspan="${String(3 - cells.length)}" class="${cell.startsWith('Violated') ? 'violated' : ''}">${cell}</td>`)}</tr>`,
    );
    const runs = markup`<summary>Both runs</summary><p class="small">${networkText(exhibit)}</p><table><tr>${watch('old', 2 * at + 1)}${watch('new', 2 * at + 2)}</tr>${rows}</table>`;
    return markup`<article class="panel exhibit"><h3>${exhibit.title}</h3><p>${exhibit.summary}</p>${at === 0 ? markup`<details open>${runs}</details>` : markup`<details>${runs}</details>`}</article>`;
  }

  const body = sections.map(
    ({ heading, exhibits }) => markup`<section class="stack"><h2>${heading}</h2>${exhibits.map(card)}</section>`,
  );
  return {
    title: `From ${diff.old} to ${diff.new}`,
    noun: 'comparison',
    key: 'run',
    content: markup`<div class="audit diff"><header><h1>${headline(diff)}</h1><p class="lead">From ${diff.old} to ${diff.new}</p></header>${body}<p class="small">Made by holecheck: ${effortText(diff)}</p></div>`,
    traces: exhibits.flatMap((exhibit, i) =>
      [exhibit.old, exhibit.new].map((counterexample) => ({
        counterexample,
        layout: layouts[i]!,
        aside: exhibit.summary,
      })),
    ),
  };
}
