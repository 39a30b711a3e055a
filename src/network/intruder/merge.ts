// Joins the trees of all who may hear a frame, to find the frames that are worth trying.
import type { Option } from './domain.js';
import type { FrameTemplate } from './frame-template.js';
import { IDLE } from './probe.js';
import type { Partly, Tree } from './trees.js';

export interface Found {
  /** One option for each slot. */
  readonly options: readonly Option[];
  readonly isIdle: boolean;
}

/** Calls `visit` for each way to settle the slots that a tree reads, until it returns true. */
function descend(
  { slots }: FrameTemplate,
  tree: Tree,
  taken: Partly,
  wanted: 'any' | 'idle' | 'effective',
  visit: (effect: number) => boolean,
): boolean {
  const walk = (branch: Tree): boolean => {
    if (typeof branch === 'number')
      return (wanted === 'any' || (wanted === 'idle') === (branch === IDLE)) && visit(branch);
    const { slot, next } = branch;
    if (taken[slot]) return walk(next.get(taken[slot].id) ?? IDLE);
    const isOver = slots[slot]!.all.some((option) => {
      taken[slot] = option;
      return walk(next.get(option.id) ?? IDLE);
    });
    taken[slot] = undefined;
    return isOver;
  };
  return walk(tree);
}

/**
 * With `merging`, one frame for each way to affect the receivers, and one that affects none if there is one. Without, one
 * for each case that the trees tell apart.
 */
export function distinctFrames(
  template: FrameTemplate,
  trees: readonly Tree[],
  merging: boolean,
  onFrame: () => void,
): Found[] {
  const found = new Map<string | number, Found>();
  const taken: Partly = [];
  const effects: number[] = [];
  // The frames are taken by the first receiver that they affect, so each is met once, and idle branches are cut early.
  for (let first = 0; first <= trees.length; first++) {
    const isIdle = first === trees.length;
    const order = isIdle ? [...trees.keys()] : [first, ...[...trees.keys()].filter((i) => i !== first)];
    const join = (depth: number): boolean => {
      const i = order[depth];
      if (i === undefined) {
        onFrame();
        const key = merging ? effects.join() : found.size;
        if (!found.has(key))
          found.set(key, { options: template.slots.map((domain, slot) => taken[slot] ?? domain.first), isIdle });
        return isIdle && merging;
      }
      return descend(template, trees[i]!, taken, i < first ? 'idle' : i === first ? 'effective' : 'any', (effect) => {
        effects[i] = effect;
        return join(depth + 1);
      });
    };
    join(0);
  }
  return [...found.values()];
}
