// The buttons, the slider and the keys that pick a step, kept in step with the address.
import type { Counterexample } from '../../counterexample/format.js';
import { type Markup, markup } from '../figures/markup.js';
import { find, place } from './dom.js';

const STEP_MS = 1200;
const ICONS = {
  first: 'M3 3h2v10H3zM13 3v10L6 8z',
  back: 'M10.5 2 12 3.5 7.5 8l4.5 4.5-1.5 1.5-6-6z',
  play: 'M4 2v12l10-6z',
  pause: 'M3.5 3h3v10h-3zM9.5 3h3v10h-3z',
  next: 'M5.5 2 4 3.5 8.5 8 4 12.5 5.5 14l6-6z',
  last: 'M11 3h2v10h-2zM3 3v10l7-5z',
};

export function playerBar({ steps, isPlainRun }: Counterexample): Markup {
  const button = (name: keyof typeof ICONS, words: string, key: string): Markup =>
    markup`<button type="button" data-go="${name}" aria-label="${words}" title="${words} (${key})"><svg viewBox="0 0 16 16" width="16" height="16"><path d="${ICONS[name]}"/></svg></button>`;
  const marks = steps.map(({ forged }, i) => {
    const mark = i === steps.length - 1 && !isPlainRun ? '×' : forged && '!';
    return mark && markup`<i style="left:${(100 * (i + 1)) / steps.length}%">${mark}</i>`;
  });
  return markup`<nav class="player" aria-label="Steps"><div class="buttons">
${button('first', 'Start', 'Home')}${button('back', 'Step back', '←')}${button('play', 'Play', 'Space')}${button('next', 'Step on', '→')}${button('last', isPlainRun ? 'Last step' : 'Violation', 'End')}</div>
<div class="slider"><div class="marks" aria-hidden="true">${marks}</div><input type="range" min="0" max="${steps.length}" aria-label="Step"></div>
<a class="count" title="A link to this step"></a></nav>`;
}

/** Calls `draw` for the step in the address and for each one picked later. Returns the way to pick one. */
export function play(
  bar: Element,
  last: number,
  draw: (step: number) => void,
  signal: AbortSignal,
): (step: number) => void {
  const slider = find<HTMLInputElement>(bar, 'input');
  const count = find<HTMLAnchorElement>(bar, '.count');
  const toggle = find(bar, '[data-go=play]');
  let current = 0;
  let timer: number | undefined;

  const show = (step: number): void => {
    current = Math.min(Math.max(Math.trunc(step) || 0, 0), last);
    const where = place();
    where.set('step', String(current));
    slider.value = String(current);
    count.textContent = `Step ${current} of ${last}`;
    count.href = `#${where}`;
    draw(current);
  };
  const go = (step: number): void => {
    show(step);
    history.replaceState(null, '', count.href);
  };
  const setPlaying = (isOn: boolean): void => {
    clearInterval(timer);
    timer = isOn ? window.setInterval(advance, STEP_MS) : undefined;
    toggle.setAttribute('aria-pressed', String(isOn));
    find(toggle, 'path').setAttribute('d', isOn ? ICONS.pause : ICONS.play);
  };
  const advance = (): void => {
    go(current === last ? 0 : current + 1);
    if (current === last) setPlaying(false);
  };
  const pick = (step: number): void => {
    setPlaying(false);
    go(step);
  };
  const actions: Record<string, () => void> = {
    first: () => pick(0),
    back: () => pick(current - 1),
    next: () => pick(current + 1),
    last: () => pick(last),
    play: () => {
      setPlaying(timer === undefined);
      if (timer !== undefined) advance();
    },
  };
  const keys: Record<string, string> = {
    Home: 'first',
    ArrowLeft: 'back',
    ' ': 'play',
    ArrowRight: 'next',
    End: 'last',
  };

  const onKey = (event: KeyboardEvent): void => {
    const [action, target] = [actions[keys[event.key] ?? ''], event.target as Element];
    const isTaken = target.matches(event.key === ' ' ? 'select, summary' : 'select');
    if (!action || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  };
  const fromAddress = (): void => show(Number(place().get('step') ?? 1));
  for (const button of bar.querySelectorAll('button')) button.addEventListener('click', actions[button.dataset.go!]!);
  slider.addEventListener('input', () => pick(slider.valueAsNumber));
  addEventListener('keydown', onKey, { signal });
  // Firefox presses the focused button when Space comes up again.
  addEventListener(
    'keyup',
    (event) => event.key === ' ' && (event.target as Element).matches('button') && event.preventDefault(),
    { signal },
  );
  addEventListener('hashchange', fromAddress, { signal });
  signal.addEventListener('abort', () => clearInterval(timer));
  fromAddress();
  return pick;
}
