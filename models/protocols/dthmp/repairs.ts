// A repair of our own, which the paper does not have. It is off by default. See docs/repairs.md.
import { param } from '../../../src/model/index.js';
import type { Threshold } from './filter.js';
import type { HeldReply } from './frames.js';
import { closeWindow, judge, type withRules } from './rules.js';

function lowestPlus(margin: number, replies: readonly HeldReply[]): Threshold {
  return { sum: Math.min(...replies.map(({ frame }) => frame.seq)) + margin, count: 1 };
}

export const withRepairs = (paper: typeof withRules) =>
  paper
    .extend({
      id: 'dthmp',
      parameters: {
        margin: param.limit(
          'none',
          'a repair, not in the paper: the threshold is the lowest bid plus this, not the mean',
        ),
      },
    })
    .provide({
      actions: {
        filterReplies: (scope) => {
          const { margin } = scope.params;
          if (margin === 'none') return scope.inherited();
          const { replies } = scope.context.windows[scope.key]!;
          judge(scope, replies, lowestPlus(margin, replies));
        },
        keepThreshold: (scope) => {
          const { margin } = scope.params;
          if (margin === 'none') return scope.inherited();
          closeWindow(scope, lowestPlus(margin, scope.context.windows[scope.key]!.replies));
        },
      },
    });
