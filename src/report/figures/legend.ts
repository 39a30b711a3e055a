import type { Trace } from '../../counterexample/format.js';
import { type Markup, markup } from './markup.js';
import { modelsOf, receptionsOf } from './moments.js';
import { arrow, nodeShape, type Palette } from './shapes.js';

export const KEY_SIZE = { width: 36, height: 20 };

/** The marks that a trace's pictures use, each drawn in a box of `KEY_SIZE`. The next hop comes last. */
export function legendOf(trace: Trace, palette: Palette): { mark: Markup; words: string }[] {
  const hows = new Set(trace.steps.flatMap((step) => receptionsOf(trace, step)).map(({ how }) => how));
  const roles = new Map(modelsOf(trace).map(({ role, words }) => [words, role]));
  const stroke = (words: string, options: Partial<Parameters<typeof arrow>[2]>) => ({
    words,
    mark: arrow([1, 10], [35, 10], { colour: palette.air, width: 2, ...options }),
  });
  return [
    ...[...roles].map(([words, role]) => ({
      words,
      mark: markup`<g transform="translate(24 10) scale(0.48)">${nodeShape('', role, [0, 0], palette)}</g>`,
    })),
    stroke('frame', { width: 3 }),
    ...(trace.steps.some(({ forged }) => forged) ? [stroke('forged', { colour: palette.bad, forged: true })] : []),
    ...(['overheard', 'missed'] as const).filter((how) => hows.has(how)).map((how) => stroke(how, { how })),
    stroke('next hop', { colour: palette.hop, width: 1.4 }),
  ];
}
