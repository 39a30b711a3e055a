// Shows an overview, or the one of its traces that the address names.
import { type Markup, markup } from '../figures/markup.js';
import type { TracePage } from '../page-data.js';
import { fill, find, place } from './dom.js';
import { showTrace } from './trace-page.js';

export interface Overview {
  readonly title: string;
  /** What it is, for the link back to it. */
  readonly noun: string;
  /** In the address, this gives the number of a trace, from 1. */
  readonly key: string;
  readonly content: Markup;
  readonly traces: readonly (TracePage & { readonly aside: string })[];
}

/** The overview is only hidden while a trace is in view, so it keeps what was open. */
export function overviewViewer(
  root: HTMLElement,
  { title, noun, key, content, traces }: Overview,
): (signal: AbortSignal) => void {
  fill(root, markup`${content}<div class="trace-view" hidden></div>`);
  const [summary, view] = [find(root, '.audit'), find(root, '.trace-view')];
  let left: { top: number; focus: Element | null } | undefined;
  history.scrollRestoration = 'manual';
  // Not every browser gives a link the focus when it is clicked.
  summary.addEventListener('click', ({ target }) => (target as Element).closest('a')?.focus({ preventScroll: true }));

  return (signal) => {
    const trace = traces[Number(place().get(key)) - 1];
    if (trace && !summary.hidden) left = { top: scrollY, focus: document.activeElement };
    summary.hidden = trace !== undefined;
    view.hidden = trace === undefined;
    if (trace) {
      fill(view, markup`<nav class="crumbs"><a href="#">← Back to the ${noun}</a></nav><div class="view"></div>`);
      showTrace(find(view, '.view'), trace, signal, markup`<p>${trace.aside}</p>`);
      scrollTo(0, 0);
      return;
    }
    view.replaceChildren();
    document.title = title;
    if (left?.focus instanceof HTMLElement) left.focus.focus({ preventScroll: true });
    if (left) scrollTo(0, left.top);
  };
}
