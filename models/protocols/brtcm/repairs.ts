// Repairs of our own, which the paper does not have. Each is off by default. See docs/repairs.md.
import { param } from '../../../src/model/index.js';
import type { withJury } from './rules/jury.js';
import { countVotes } from './votes.js';

export const withRepairs = (paper: typeof withJury) =>
  paper
    .extend({
      id: 'brtcm',
      parameters: {
        heedAlarms: param.flag(true, 'a repair, not in the paper: with false, a node trusts only its own trials', {
          readings: [],
        }),
        minGuilty: param.integer(1, 'a repair, not in the paper: how many guilty votes a conviction needs', {
          min: 1,
          max: 255,
        }),
        useCleared: param.flag(
          true,
          "a repair, not in the paper: with false, a cleared suspect's replies are dropped too",
          { readings: [] },
        ),
      },
    })
    .provide({
      guards: {
        trustsAlarms: ({ params }) => params.heedAlarms,
        isConvicted: ({ context, params, inherited }) => {
          const { clear, guilty } = countVotes(context.trial!);
          // A trial without votes is left to `noVoters`.
          return inherited() && (clear + guilty === 0 || guilty >= params.minGuilty);
        },
        isTrustedAgain: ({ params, inherited }) => params.useCleared && inherited(),
      },
    });
