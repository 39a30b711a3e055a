import { field, type GuardScope, param } from '../../src/model/index.js';
import aodv from './aodv/index.js';
import { seqOf } from './aodv/routes.js';

const declared = aodv
  .extend({
    id: 'dpraodv',
    summary: 'Bars whoever bids above a threshold that follows the mean gap between numbers, and raises an alarm',
    source: 'Raj and Swadas, DPRAODV: A Dynamic Learning System Against Blackhole Attack in AODV Based MANET, 2009',
    claims: [
      {
        says: 'Detects a black hole by its number, and gives it no data.',
        properties: ['no-forged-route', 'no-capture'],
      },
      { says: 'Isolates that black hole by an alarm.', properties: ['detection'] },
    ],
    rules: [
      "Each node keeps a moving mean of the gap between a reply's number and the stored one.",
      'A reply whose number is above that threshold is dropped, and its sender is blacklisted.',
      'An alarm goes to the neighbours, and each blacklists the sender too.',
    ],
    parameters: {
      firstThreshold: param.number(10, 'what the threshold starts from'),
      weight: param.number(0.25, "how much each accepted reply moves the mean; it stands for the paper's time slots", {
        max: 1,
      }),
      compares: param.choice(['number', 'gap'], "what is held against the threshold: the reply's number, or its gap"),
      alarms: param.choice(['neighbours', 'everyone'], 'an alarm goes one hop, or is flooded', { before: 'everyone' }),
    },
    blacklists: true,
    thresholds: ({ firstThreshold }) => [Math.floor(firstThreshold)],
    context: { threshold: undefined as number | undefined },
  })
  .message('alarm', { travels: 'everyone', fields: { suspect: field.node }, means: { accuses: 'suspect' } });

type Scope = GuardScope<typeof declared.types, 'doubtedReply'>;

const thresholdOf = ({ context, params }: Scope): number => context.threshold ?? params.firstThreshold;
const gapOf = ({ context, event: { frame } }: Scope): number =>
  Math.max(frame.seq - seqOf(context.routes, frame.dest), 0);

export default declared
  // Each reply is tested before it may change a table.
  .provide({ guards: { trustReply: () => false } })
  .define('doubtedReply', {
    guards: {
      isAboveThreshold: (scope) =>
        (scope.params.compares === 'gap' ? gapOf(scope) : scope.event.frame.seq) > thresholdOf(scope),
    },
    actions: {
      raiseAlarm: ({ event, raise, post }) => {
        raise({ type: 'blacklist', node: event.from });
        post({ type: 'alarm', suspect: event.from });
      },
      learnAndAccept: (scope) => {
        const { params, event, set, raise } = scope;
        set({ threshold: (1 - params.weight) * thresholdOf(scope) + params.weight * gapOf(scope) });
        raise({ ...event, type: 'acceptReply' });
      },
    },
  })
  .define('alarmArrived', {
    actions: { barSuspect: ({ event, raise }) => raise({ type: 'blacklist', node: event.frame.suspect }) },
  })
  .chart('threshold', {
    on: {
      doubtedReply: [{ guard: 'isAboveThreshold', actions: 'raiseAlarm' }, { actions: 'learnAndAccept' }],
      alarmArrived: { actions: 'barSuspect' },
    },
  })
  .when(
    ({ alarms }) => alarms === 'neighbours',
    (model) =>
      model
        .provide({
          actions: {
            raiseAlarm: ({ self, event, raise, broadcast }) => {
              raise({ type: 'blacklist', node: event.from });
              broadcast({ type: 'alarm', origin: self, suspect: event.from });
            },
          },
        })
        // In place of the chart that floods it.
        .chart('alarmCarrier', {
          on: { alarm: { actions: ({ event, raise }) => raise({ ...event, type: 'alarmArrived' }) } },
        }),
  );
