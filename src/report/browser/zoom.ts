// Statecharts start as wide as the page, but never too small to read.
import { markup } from '../figures/markup.js';
import { find } from './dom.js';

/** Graphviz's labels of 10 points are 12 pixels high at this many pixels a point. */
const READABLE = 1.2;
const STEP = 1.25;

export const ZOOM_BUTTONS = markup`<p class="zoom"><button type="button" data-zoom="out" aria-label="Zoom out">−</button><button type="button" data-zoom="in" aria-label="Zoom in">+</button><button type="button" data-zoom="fit">Fit</button></p>`;

export function addZoom(panel: HTMLElement): void {
  const svg = find<SVGSVGElement>(panel, 'svg');
  const natural = svg.viewBox.baseVal.width;
  const fitting = (): number => (panel.clientWidth - 42) / natural;
  let scale = 1;
  const zoomTo = (wanted: number): void => {
    scale = Math.min(Math.max(wanted, Math.min(fitting(), 0.5)), 4);
    svg.style.width = `${natural * scale}px`;
  };
  zoomTo(Math.min(Math.max(fitting(), READABLE), 1.4));
  find(panel, '.zoom').addEventListener('click', ({ target }) => {
    const { zoom } = (target as HTMLElement).dataset;
    if (zoom) zoomTo(zoom === 'fit' ? fitting() : scale * (zoom === 'in' ? STEP : 1 / STEP));
  });
}
