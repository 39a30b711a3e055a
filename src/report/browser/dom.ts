import { type Markup, markup } from '../figures/markup.js';

export function find<E extends Element = HTMLElement>(parent: ParentNode, selector: string): E {
  return parent.querySelector<E>(selector)!;
}

export function fill(element: Element, content: Markup): void {
  element.innerHTML = content.source;
}

/** The part of the address after `#` says what is in view, so that a link can point at it. */
export const place = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

export const linkTo = (where: Record<string, string>): string => `#${new URLSearchParams(where)}`;

/** Scrolls one pane, and never the page, until a part of it is in view. */
export function reveal(pane: Element, part: Element | null, covered = 0): void {
  if (!part) return;
  const [outer, inner] = [pane.getBoundingClientRect(), part.getBoundingClientRect()];
  const shift = (before: number, after: number): number => (before < 0 ? before : Math.min(before, Math.max(after, 0)));
  const room = 40;
  pane.scrollBy(
    shift(inner.left - outer.left - room, inner.right - outer.right + room),
    shift(inner.top - outer.top - covered - room, inner.bottom - outer.bottom + room),
  );
}

/** A line may break between the words of a command, but not after the dashes of a flag. */
export const commandCode = (command: string): Markup =>
  markup`<code class="command">${command.split(' ').map((word) => markup`<span>${word}</span> `)}</code>`;

export const bullets = (items: readonly string[]): Markup =>
  markup`<ul class="bullets">${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
