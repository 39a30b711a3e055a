// Shows the matrix, or what the address names: a cell or a scheme.
import { markup } from '../figures/markup.js';
import { nameText } from '../matrix-table.js';
import type { ReportPage } from '../page-data.js';
import { commandLine, schemeView, verdictView } from './detail-views.js';
import { fill, find, linkTo, place } from './dom.js';
import { addArrowKeys } from './matrix-keys.js';
import { matrixView } from './matrix-view.js';
import { showTrace } from './trace-page.js';
import { addZoom } from './zoom.js';

export function reportViewer(root: HTMLElement, page: ReportPage): (signal: AbortSignal) => void {
  const { report, layouts, schemes } = page;
  /** How the reader left the matrix, and the link to what they have seen since. */
  const left = { x: 0, y: 0, seen: '' };
  history.scrollRestoration = 'manual';

  const showMatrix = (tab: string | null, isBack: boolean): void => {
    const wasOnTab = document.activeElement?.closest('.tabs');
    fill(root, matrixView(page, tab));
    document.title = 'holecheck report';
    const matrix = root.querySelector<HTMLElement>('.matrix');
    if (!matrix) return;
    const seen = [...matrix.querySelectorAll('a')].find((link) => link.getAttribute('href') === left.seen);
    seen?.classList.add('seen');
    addArrowKeys(matrix, seen);
    matrix.scrollLeft = left.x;
    if (wasOnTab) find(root, '.tabs [aria-current=true]').focus();
    if (!isBack) return;
    scrollTo(0, left.y);
    seen?.focus();
  };

  return (signal) => {
    const matrix = root.querySelector('.matrix');
    if (matrix) Object.assign(left, { x: matrix.scrollLeft, y: scrollY });
    const where = place();
    const at = report.results.findIndex((result) =>
      (['protocol', 'attacker', 'property'] as const).every((key) => result[key] === where.get(key)),
    );
    const [result, layout] = [report.results[at], layouts[at]];
    const scheme = schemes.find(({ id }) => id === (result?.protocol ?? where.get('scheme')));
    const tab = result?.property ?? where.get('tab');
    if (!result && !scheme) {
      showMatrix(tab, !matrix);
      return;
    }
    if (result) left.seen = linkTo({ protocol: result.protocol, attacker: result.attacker, property: result.property });
    else if (matrix) left.seen = location.hash;
    const toScheme =
      result &&
      scheme &&
      markup`<a href="${linkTo({ scheme: scheme.id, tab: result.property })}">Statecharts of ${scheme.id}</a>`;
    fill(
      root,
      markup`<nav class="crumbs"><a href="${linkTo(tab ? { tab } : {})}">← All results</a>${toScheme}</nav><div class="view"></div>`,
    );
    const view = find(root, '.view');
    document.title = result ? `${nameText(result)}: ${result.verdict}` : scheme!.id;
    if (result?.counterexample && layout) {
      const excuse = markup`<p>The attacker is not to blame: this network fails with a silent one too.</p>`;
      const aside = markup`${result.failsWithSilentAttacker && excuse}${commandLine(result)}`;
      showTrace(view, { counterexample: result.counterexample, layout }, signal, aside);
    } else fill(view, result ? verdictView(result, page.terms) : schemeView(scheme!));
    for (const panel of view.querySelectorAll<HTMLElement>('.statechart')) addZoom(panel);
    scrollTo(0, 0);
  };
}
