// The matrix is one stop for Tab, and the arrow keys move inside it.
import { find } from './dom.js';

const ARROWS: Readonly<Record<string, readonly [down: number, right: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export function addArrowKeys(matrix: HTMLElement, first: HTMLElement | undefined): void {
  const { rows } = find<HTMLTableElement>(matrix, 'table');
  const links = [...matrix.querySelectorAll('a')];
  const stopAt = (current: EventTarget | null | undefined): void => {
    for (const link of links) link.tabIndex = link === current ? 0 : -1;
  };
  stopAt(first ?? matrix.querySelector('.cell'));
  matrix.addEventListener('focusin', ({ target }) => target !== matrix && stopAt(target));
  matrix.addEventListener('keydown', (event) => {
    const [arrow, cell] = [ARROWS[event.key], (event.target as Element).closest<HTMLTableCellElement>('td, th')];
    if (!arrow || !cell || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    let [row, column] = [cell.closest('tr')!.rowIndex, cell.cellIndex];
    let next: HTMLElement | null | undefined = null;
    // An empty cell gives null and is passed over. The edge gives undefined.
    while (next === null) {
      [row, column] = [row + arrow[0], column + arrow[1]];
      next = rows[row]?.cells[column]?.querySelector('a');
    }
    matrix.style.scrollPaddingLeft = `${rows[0]!.cells[0]!.offsetWidth}px`;
    next?.focus({ preventScroll: true });
    next?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });
}
