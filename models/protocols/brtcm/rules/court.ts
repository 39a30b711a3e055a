// Algorithm 2 at the source: try one suspect at a time.
import { mapTable, nodesOf, put, without } from '../../../../src/model/index.js';
import { outcomeOf } from '../votes.js';
import { withSuspicion } from './suspicion.js';

export const withCourt = withSuspicion
  .provide({
    guards: {
      // A suspect that is blacklisted already can still clear itself.
      listens: ({ context, params, event: { from, frame }, inherited }) =>
        inherited() ||
        (params.blacklistAt === 'suspicion' && frame.type === 'check' && from === context.trial?.suspect),
    },
  })
  .define('neighbours', {
    guards: { hasJurors: ({ event }) => nodesOf(event.common).length > 0 },
    actions: { swearInJury: ({ context, event, set }) => set({ trial: { ...context.trial!, jury: event.common } }) },
  })
  .define('notice', {
    guards: {
      isFromJuror: ({ context: { trial }, event: { from, frame } }) =>
        frame.suspect === trial!.suspect && from !== trial!.suspect && (!trial!.jury || from in trial!.jury),
    },
    actions: {
      enrolVoter: ({ context: { trial }, event, set }) =>
        set({ trial: { ...trial!, voters: put(trial!.voters, event.from, true) } }),
    },
  })
  .define('check', {
    guards: {
      isFromSuspect: ({ self, context, event: { from, frame } }) =>
        frame.judge === self && from === context.trial!.suspect,
    },
    actions: {
      notePassedCheck: ({ context: { trial }, event, set }) =>
        set({ trial: { ...trial!, passed: put(trial!.passed, event.frame.voter, true) } }),
    },
  })
  .define({
    guards: {
      hasSuspect: ({ context }) => context.docket.length > 0,
      takesAnyJuror: ({ params }) => params.jury === 'anyNeighbour',
      isConvicted: ({ context, params }) => outcomeOf(context.trial!, params) === 'convict',
      isCleared: ({ context, params }) => outcomeOf(context.trial!, params) === 'clear',
      isTrustedAgain: ({ context, params }) => outcomeOf(context.trial!, params) === 'clear',
    },
    actions: {
      openTrial: ({ context, params, set, askNeighbours }) => {
        const { suspect } = context.docket[0]!;
        set({ trial: { suspect, voters: {}, passed: {} } });
        if (params.jury === 'commonNeighbours') askNeighbours(suspect);
      },
      summonJury: ({ self, context: { trial }, broadcast }) =>
        broadcast({ type: 'detect', judge: self, suspect: trial!.suspect, jury: trial!.jury }),
      convict: ({ context: { trial }, raise, broadcast }) => {
        raise({ type: 'blacklist', node: trial!.suspect });
        broadcast({ type: 'alarm', convict: trial!.suspect });
      },
      acquit: ({ context: { trial, blacklist }, params, set }) => {
        if (params.blacklistAt === 'suspicion') set({ blacklist: without(blacklist, trial!.suspect) });
      },
      dropSuspectsReplies: ({ context: { trial, held, docket }, set }) => {
        const cases = docket.filter(({ suspect }) => suspect === trial!.suspect);
        set({
          held: mapTable(held, (replies, dest) =>
            cases.some((open) => open.dest === dest) ? replies.filter(({ from }) => from !== trial!.suspect) : replies,
          ),
        });
      },
      // One verdict serves every discovery that waits for it.
      closeTrial: ({ context: { trial, docket }, set }) =>
        set({ trial: null, docket: docket.filter(({ suspect }) => suspect !== trial!.suspect) }),
    },
  });
