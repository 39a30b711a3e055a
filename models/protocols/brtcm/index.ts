// The paper's claim and charts. Its frames are in frames.ts, and its guards and actions in rules/.
import { withRepairs } from './repairs.js';
import { withJury } from './rules/jury.js';

const paper = withJury
  .extend({
    id: 'brtcm',
    summary: 'The source suspects bids above the mean, and common neighbours test the suspect and vote',
    source: 'Bakshi, Mishra and Batra, BRTCM: Black Hole Removal Using Threshold and Co-operative Method',
    claims: [
      {
        says: 'Finds and removes a black hole that answers at once with a very high number and swallows all data.',
        properties: ['detection'],
      },
    ],
    rules: [
      'The source holds replies for one unit after its request, and drops later ones.',
      "A reply's gap is its number minus the stored one. The sender of a gap above the mean is a suspect.",
      'Suspects are tried one at a time. The jury is the common neighbours of the source and the suspect.',
      'Each juror asks its neighbours for a route to the source.',
      "On the suspect's answer, the juror sends a check through the suspect and a notice straight to the source.",
      'A notice whose check never comes is a guilty vote. A majority convicts or clears; otherwise the suspect is undecided.',
      'The source releases the replies of all senders that are neither convicted nor undecided.',
      "A convict is blacklisted by the source and, through an alarm, by the source's neighbours.",
    ],
  })
  // A reply that is not trusted comes to the charts as `doubtedReply`.
  .provide({
    guards: { trustReply: ({ self, params, event }) => event.frame.origin !== self && params.checkAt === 'source' },
  })
  .chart('replyTable', {
    per: { discover: ({ dest }) => dest, doubtedReply: ({ frame }) => frame.dest },
    initial: 'idle',
    states: {
      idle: { on: { discover: 'collecting' } },
      collecting: {
        on: { doubtedReply: { guard: 'isOwnReply', actions: 'holdReply' } },
        after: { 1: { target: 'awaitingVerdicts', actions: 'listSuspects' } },
      },
      awaitingVerdicts: { always: { guard: 'isJudged', target: 'idle', actions: 'releaseReplies' } },
    },
  })
  .chart('relayScreen', {
    initial: 'screening',
    states: {
      screening: {
        on: {
          newRequest: { guard: 'screensAtRelays', actions: 'forgetBids' },
          doubtedReply: [{ guard: 'isOwnReply' }, { actions: 'screenReply' }],
        },
      },
    },
  })
  .chart('court', {
    initial: 'adjourned',
    delays: { checkWait: ({ params }) => params.checkWait },
    states: {
      adjourned: { always: { guard: 'hasSuspect', target: 'findingJury', actions: 'openTrial' } },
      findingJury: {
        always: { guard: 'takesAnyJuror', target: 'hearing' },
        on: { neighbours: [{ guard: 'hasJurors', target: 'hearing', actions: 'swearInJury' }, { target: 'counting' }] },
      },
      hearing: {
        entry: 'summonJury',
        on: { check: { guard: 'isFromSuspect', actions: 'notePassedCheck' } },
        after: { checkWait: 'counting' },
        initial: 'awaitingNotices',
        states: {
          awaitingNotices: {
            on: { notice: { guard: 'isFromJuror', actions: 'enrolVoter' } },
            after: { 2: 'awaitingChecks' },
          },
          awaitingChecks: {},
        },
      },
      counting: {
        always: [
          { guard: 'isConvicted', target: 'adjourned', actions: ['convict', 'dropSuspectsReplies', 'closeTrial'] },
          { guard: 'isTrustedAgain', target: 'adjourned', actions: ['acquit', 'closeTrial'] },
          { guard: 'isCleared', target: 'adjourned', actions: ['acquit', 'dropSuspectsReplies', 'closeTrial'] },
          { target: 'adjourned', actions: ['dropSuspectsReplies', 'closeTrial'] },
        ],
      },
    },
  })
  // A source tries one suspect at a time, so its next summons ends a wait for an answer that never came.
  .chart('juror', {
    per: { detect: ({ frame }) => frame.judge, probeReply: ({ frame }) => frame.dest },
    initial: 'idle',
    states: {
      idle: { on: { detect: { guard: 'isSummoned', target: 'probing', actions: 'sendProbe' } } },
      probing: {
        on: {
          probeReply: { guard: 'isSuspectsAnswer', target: 'idle', actions: ['testSuspect', 'leaveJury'] },
          detect: [
            { guard: 'isSummoned', actions: 'sendProbe' },
            { target: 'idle', actions: 'leaveJury' },
          ],
          newRound: { target: 'idle', actions: 'leaveJury' },
        },
      },
    },
  })
  .chart('neighbour', {
    initial: 'helping',
    states: {
      helping: {
        on: {
          probe: { guard: 'knowsWayToJudge', actions: 'answerProbe' },
          check: { guard: 'isForAnother', actions: 'passCheckOn' },
          alarm: { guard: 'trustsAlarms', actions: 'heedAlarm' },
        },
      },
    },
  });

export default withRepairs(paper);
