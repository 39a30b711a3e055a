// Algorithm 2 at the source's neighbours: jury duty, probes, checks and alarms.
import { put, without } from '../../../../src/model/index.js';
import { withCourt } from './court.js';

export const withJury = withCourt
  .define('detect', {
    guards: {
      isSummoned: ({ self, event: { frame } }) =>
        self !== frame.suspect && self !== frame.judge && (!frame.jury || self in frame.jury),
    },
    actions: {
      sendProbe: ({ self, context: { probing, probeId }, event: { frame }, set, broadcast }) => {
        set({ probing: put(probing, frame.judge, frame.suspect), probeId: probeId + 1 });
        broadcast({
          type: 'probe',
          origin: self,
          id: probeId + 1,
          dest: frame.judge,
          destSeq: 0,
          suspect: frame.suspect,
        });
      },
    },
  })
  .define('probeReply', {
    guards: { isSuspectsAnswer: ({ context, key, event }) => event.from === context.probing[key] },
    actions: {
      testSuspect: ({ self, key: judge, event: { from: suspect }, unicast }) => {
        unicast(suspect, { type: 'check', judge, voter: self });
        unicast(judge, { type: 'notice', suspect });
      },
    },
  })
  .define('probe', {
    guards: { knowsWayToJudge: ({ context, event }) => context.routes[event.frame.dest]?.valid === true },
    actions: {
      answerProbe: ({ self, context, event: { from, frame }, unicast }) => {
        const type = self === frame.suspect ? 'probeReply' : 'bystanderReply';
        const { seq, hops } = context.routes[frame.dest]!;
        unicast(from, { type, origin: frame.origin, dest: frame.dest, seq, hops });
      },
    },
  })
  .define('check', {
    guards: { isForAnother: ({ self, event }) => event.frame.judge !== self },
    actions: { passCheckOn: ({ event: { frame }, relay }) => relay(frame, frame.judge) },
  })
  .define('alarm', {
    guards: { trustsAlarms: () => true },
    actions: { heedAlarm: ({ event, raise }) => raise({ type: 'blacklist', node: event.frame.convict }) },
  })
  .define({ actions: { leaveJury: ({ context, key, set }) => set({ probing: without(context.probing, key) }) } });
