// Joins the trees of all who may hear a frame, to find the frames that are worth trying.
import { SequenceTable } from '../sequence-table.js';
import type { Option } from './domain.js';
import type { FrameTemplate } from './frame-template.js';
import { IDLE } from './probe.js';
import type { Partly, Tree } from './trees.js';

export interface Found {
  /** One option for each slot. */
  readonly options: readonly Option[];
  readonly isIdle: boolean;
}

/** One for all calls, since to make it takes longer than most of them. */
const seen = new SequenceTable();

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
    const options = slots[slot]!.all;
    let isOver = false;
    for (let i = 0; i < options.length && !isOver; i++) {
      taken[slot] = options[i];
      isOver = walk(next.get(options[i]!.id) ?? IDLE);
    }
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
  const found: Found[] = [];
  seen.clear();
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
        for (let k = 0; merging && k < effects.length; k++) seen.push(effects[k]!);
        if (!merging || seen.number() === found.length)
          found.push({ options: template.slots.map((domain, slot) => taken[slot] ?? domain.first), isIdle });
        return isIdle && merging;
      }
      return descend(template, trees[i]!, taken, i < first ? 'idle' : i === first ? 'effective' : 'any', (effect) => {
        effects[i] = effect;
        return join(depth + 1);
      });
    };
    join(0);
  }
  return found;
}
