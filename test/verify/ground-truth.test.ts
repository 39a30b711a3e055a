// The engine sees what nodes do, whatever a model declares.
import { describe, expect, it } from 'vitest';
import {
  aodv,
  check,
  defineProperty,
  defineProtocol,
  digest,
  field,
  packetKey,
  put,
  replay,
  same,
  simulate,
} from '../../src/index.js';
import { capped, credulous, deaf } from '../helpers/defences.js';

const first = async (protocol, options) => (await check(protocol, options)).results[0];
const verdictOf = async (protocol, options) => (await first(protocol, { caveats: false, ...options })).verdict;
const ONE_REPLY = { 'attacker.budget': 1, 'attacker.about': 'flows', 'attacker.requests': false };
const FORGED = { attacker: 'general', topology: 'S-D,S-M', property: 'no-forged-route', set: ONE_REPLY };
const own = (more) => aodv.extend({ id: 'own', authenticatesSenders: true, ...more });

describe('a later packet', () => {
  const outcomes = async (protocol, options) =>
    Promise.all(['quiet', undefined, 'any'].map((sends) => verdictOf(protocol, { ...options, sends })));

  it('goes while a timer runs', async () => {
    const trustReply = ({ context, event: { from, frame } }) =>
      from === frame.dest || context.routes[frame.dest]?.valid === true;
    const set = { ...ONE_REPLY, routeLifetimeMs: 100_000 };
    expect(await outcomes(own().provide({ guards: { trustReply } }), { ...FORGED, set })).toEqual([
      'holds',
      'violated',
      'violated',
    ]);
  });

  it('goes right behind the one before, which still waits for its route', async () => {
    const options = { attacker: 'none', topology: 'S-D', property: 'delivery', set: { bufferLimit: 1 } };
    expect(await outcomes('aodv', options)).toEqual(['holds', 'violated', 'violated']);
  });

  it('goes in the midst of a discovery only with `any`', async () => {
    const note = ({ context, event, set }) => set({ isLate: context.hasEcho && !context.routes[event.packet.dest] });
    const noting = own({ context: { hasEcho: false, isLate: false } })
      .view('isLate', ({ context }) => context.isLate)
      .chart('noting', { on: { rreq: { actions: ({ set }) => set({ hasEcho: true }) }, send: { actions: note } } });
    const property = defineProperty({
      id: 'early',
      needs: ['isLate'],
      eachNode: ({ view }) => view('isLate') && 'Late.',
    });
    expect(await outcomes(noting, { attacker: 'none', topology: 'S-A,A-D', property })).toEqual([
      'holds',
      'holds',
      'violated',
    ]);
  });
});

it('several receivers can miss one frame', async () => {
  const spread = ({ self, context, event, set, deliver, broadcast }) => {
    const packet = event.packet ?? event.frame.packet;
    if (context.known[packetKey(packet)]) return;
    set({ known: put(context.known, packetKey(packet), true) });
    (packet.dest === self ? deliver : (packet) => broadcast({ type: 'data', packet }))(packet);
  };
  const frames = { data: { fields: { packet: field.packet } } };
  const flood = defineProtocol({ id: 'flood', frames, context: { known: {} } }).chart('flood', {
    on: { send: { actions: spread }, data: { actions: spread } },
  });
  const question = { attacker: 'none', property: 'delivery', packets: 1, topology: 'S-A,S-B,A-B,A-C,B-C,A-D,B-D,C-D' };
  const { counterexample } = await first(flood, { ...question, losses: 2 });
  expect(counterexample.steps.at(-1)).toMatchObject({ missedBy: 'A', alsoMissedBy: ['B'] });
  expect(await verdictOf(flood, { ...question, losses: 1 })).toBe('holds');
});

it.each([
  ['a far hop count', ({ hops }) => hops >= 6],
  ['a hop count in a window', ({ hops }) => hops > 10 && hops < 12],
  ['one sequence number', ({ seq }) => seq === 4711],
])('general tries %s that a rule lets in', async (_, isExempt) => {
  const trustReply = ({ event: { from, frame } }) => from === frame.dest || isExempt(frame);
  expect(await verdictOf(own().provide({ guards: { trustReply } }), FORGED)).toBe('violated');
});

it('a rule that reads the routing table sees the routes to all neighbours', async () => {
  const trustReply = ({ context, event: { from, frame } }) =>
    from === frame.dest || context.routes[from]?.valid === true;
  const protocol = own().provide({ guards: { trustReply } });
  const set = { ...ONE_REPLY, neighbourRoutes: 'flowEnds' };
  expect([await verdictOf(protocol, FORGED), await verdictOf(protocol, { ...FORGED, set })]).toEqual([
    'violated',
    'holds',
  ]);
});

it('general works out what the destination would, from a frame that it heard before', async () => {
  const frames = {
    rreq: { fields: { salt: field.secret } },
    quiz: { fields: { dest: field.node, nonce: field.secret } },
    solution: { fields: { tag: field.hash(() => 1) } },
  };
  const ask = ({ event: { from, frame }, set, secret, unicast }) => {
    set({ offer: { from, frame } });
    unicast(from, { type: 'quiz', dest: frame.dest, nonce: secret('quiz') });
  };
  const solve = ({ context, event: { from, frame }, unicast }) =>
    unicast(from, { type: 'solution', tag: digest(context.salt, frame.nonce) });
  const quizzing = own({ frames, context: { salt: null, offer: null } })
    .stamp('rreq', { created: ({ secret }) => ({ salt: secret('salt') }) })
    .provide({ guards: { trustReply: () => false } })
    .chart('quiz', {
      on: {
        newRequest: { guard: 'isDestination', actions: ({ event, set }) => set({ salt: event.frame.salt }) },
        doubtedReply: { actions: ask },
        quiz: { guard: ({ self, event }) => event.frame.dest === self, actions: solve },
        solution: {
          guard: ({ context, event, secret }) =>
            context.offer?.from === event.from && same(event.frame.tag, digest(secret('salt'), secret('quiz'))),
          actions: ({ context, raise }) => raise({ type: 'acceptReply', ...context.offer }),
        },
      },
    });
  const set = { ...ONE_REPLY, 'attacker.budget': 2, 'attacker.fakeSender': false, 'attacker.obeys': false };
  expect(await verdictOf(quizzing, { ...FORGED, packets: 1, set })).toBe('violated');
});

describe('a packet', () => {
  it('is the same value at each hop, so a code over it verifies', async () => {
    const code = field.proof(({ packet }, { mac }) => mac(packet.origin, packet.dest, [packet]));
    const coded = own({ frames: { data: { fields: { code } } } })
      .stamp('data', { created: ({ frame: { packet }, mac }) => ({ code: mac(packet.dest, [packet]) }) })
      .provide({
        actions: {
          deliverData: ({ event, isProved, inherited }) => void (isProved(event.frame, 'code') && inherited()),
        },
      });
    expect(await verdictOf(coded, { attacker: 'none', nodes: 3, property: 'delivery' })).toBe('holds');
  });

  const parcels = own({ frames: { parcel: { fields: { load: field.list(field.packet) } } }, events: { due: {} } })
    .provide({
      actions: {
        sendData: ({ event: { packet }, startTimer }) => startTimer(`post ${packet.id}`, 1, { type: 'due', packet }),
        forwardData: ({
          event: {
            frame: { packet },
          },
          startTimer,
        }) => startTimer(`post ${packet.id}`, 1, { type: 'due', packet }),
      },
    })
    .chart('parcels', {
      on: {
        due: {
          actions: ({ context, event: { packet }, unicast }) =>
            unicast(context.routes[packet.dest].next, { type: 'parcel', load: [packet] }),
        },
        parcel: {
          actions: ({ event: { from, frame }, raise }) =>
            raise({ type: 'data', from, frame: { type: 'data', packet: frame.load[0] } }),
        },
      },
    });

  it('keeps its trail through lists and timers', async () => {
    const property = defineProperty({ id: 'near', onHandOver: ({ passed }) => passed.length === 3 && 'It came far.' });
    expect(await verdictOf(parcels, { attacker: 'dropper', topology: 'S-A,A-B,B-M,M-D', packets: 1, property })).toBe(
      'violated',
    );
  });

  it('is followed there by the simulator too', async () => {
    const { results } = await simulate(parcels, { attacker: 'none', topology: 'S-A,A-B,B-D', duration: 5 });
    expect(results[0]).toMatchObject({ deliveryRatio: 1, meanHops: 3 });
  });

  it('that its destination has signed is a receipt, and no data', async () => {
    const deliverData = ({ event, sign, broadcast, inherited }) => {
      inherited();
      broadcast({ type: 'receipt', proof: sign(event.frame.packet) });
    };
    const thanking = own({ frames: { receipt: { fields: { proof: field.signature() } } } }).provide({
      actions: { deliverData },
    });
    const property = defineProperty({ id: 'no-hand-over', onHandOver: () => 'It got data.' });
    expect(await verdictOf(thanking, { topology: 'S-D,D-M', property })).toBe('vacuous');
  });

  it('that the attacker overheard and put back is no capture', async () => {
    const set = { ...ONE_REPLY, 'attacker.pathLength': 2, 'attacker.obeys': false, 'attacker.fakeSender': false };
    const question = { attacker: 'general', topology: 'S-D,S-M,M-A', packets: 1, set };
    const property = defineProperty({ id: 'no-copy', onHandOver: ({ isPutBack }) => isPutBack && 'It came back.' });
    const verdicts = [
      await verdictOf('ariadne', { ...question, property }),
      await verdictOf('ariadne', { ...question, property: 'no-capture' }),
    ];
    expect(verdicts).toEqual(['violated', 'holds']);
  });

  it('that the attacker put back is no forged route', async () => {
    const question = { ...FORGED, topology: 'S-M,M-A,A-D', packets: 1 };
    const property = defineProperty({ id: 'no-copy', onHandOver: ({ isPutBack }) => isPutBack && 'It came back.' });
    expect([await verdictOf('aran', question), await verdictOf('aran', { ...question, property })]).toEqual([
      'holds',
      'violated',
    ]);
  });
});

describe('a blacklist that no view shows', () => {
  const barring = (list, more, guards = {}) =>
    own(more).provide({
      guards,
      actions: { handleDuplicate: ({ context, event, set }) => set({ [list]: put(context[list], event.from, true) }) },
    });
  const gate = ({ context, event, inherited }) => inherited() && !context.shunned[event.from];
  const question = { attacker: 'none', nodes: 3 };

  it.each([
    ['in the field of the base', barring('blacklist')],
    ['that `listens` reads', barring('shunned', { context: { shunned: {} } }, { listens: gate })],
    ['that `trustReply` reads', barring('shunned', { context: { shunned: {} } }, { trustReply: gate })],
  ])('%s must be declared', (_, protocol) => expect(check(protocol, question)).rejects.toThrow('`blacklists: true`'));

  it('gives no proof beside a declared one', async () => {
    const late = ({ context, event: { from, frame } }) => frame.seq < 50 && !context.shunned[from];
    const protocol = barring('shunned', { blacklists: true, context: { shunned: {} } }, { trustReply: late });
    await expect(check(protocol, { ...question, property: 'no-false-accusation' })).rejects.toThrow(
      'Show each barred node',
    );
  });

  it('is no table of destinations', async () => {
    const firstWins = own({ context: { answered: {} } }).provide({
      guards: { trustReply: ({ context, event }) => !context.answered[event.frame.dest] },
      actions: {
        learnForwardRoute: ({ context, event, set, inherited }) => {
          set({ answered: put(context.answered, event.frame.dest, true) });
          inherited();
        },
      },
    });
    expect(await verdictOf(firstWins, { ...question, property: 'delivery' })).toBe('holds');
  });

  it('is no blacklist if a rule clears it', async () => {
    const filter = barring('shunned', { context: { shunned: {} } }, { listens: gate }).chart('clearing', {
      on: { newRound: { actions: ({ set }) => set({ shunned: {} }) } },
    });
    expect(await verdictOf(filter, { ...question, property: 'loop-freedom' })).toBe('holds');
  });
});

describe('a forwarding table that no view shows', () => {
  const hidden = own({ context: { gateway: null } }).provide({
    guards: { hasRoute: ({ context }) => context.gateway !== null, isBetterRoute: () => true },
    actions: {
      learnForwardRoute: ({ event, set }) => set({ gateway: event.from }),
      sendData: ({ context, event: { packet }, unicast }) => unicast(context.gateway, { type: 'data', packet }),
    },
  });
  const question = { topology: 'S-A,A-D,S-M', property: 'hop-integrity' };

  it('gives no proof about routes', () => expect(check(hidden, question)).rejects.toThrow("`.view('routes', ...)`"));

  it('is not what a second try of a failed link is', async () => {
    const again = ({ context, event, set, relay }) => {
      if (!context.hasRetried) relay(event.frame, event.to);
      set({ hasRetried: true });
    };
    const retrying = own({ context: { hasRetried: false } }).chart('retry', {
      on: { linkFailure: { actions: again } },
    });
    expect(
      await verdictOf(retrying, { attacker: 'none', topology: 'S-A,A-D', losses: 1, property: 'loop-freedom' }),
    ).toBe('holds');
  });

  it('leaves the other properties alone', async () => {
    expect(await verdictOf(hidden, { ...question, property: 'no-capture' })).toBe('violated');
  });
});

describe('a model that is passed as a value', () => {
  const question = { nodes: 3, property: 'no-capture' };

  it('is refused, each time, if it reads a variable that it has changed', async () => {
    let isWary = false;
    const leaky = () =>
      own().provide({
        actions: {
          raiseOwnNumber: ({ inherited }) => {
            isWary = true;
            inherited();
          },
          markSeen: ({ inherited }) => {
            isWary = true;
            inherited();
          },
        },
        guards: { trustReply: ({ event }) => !isWary || event.frame.seq < 50 },
      });
    for (const _ of [1, 2]) await expect(check(leaky(), question)).rejects.toThrow('the variable isWary');
  });

  it('is refused if a private field changes', async () => {
    const mood = new (class {
      #isWary = false;
      alarm() {
        this.#isWary = true;
      }
      allows(seq) {
        return !this.#isWary || seq < 50;
      }
    })();
    const markSeen = ({ inherited }) => [mood.alarm(), inherited()];
    const leaky = own().provide({
      actions: { markSeen },
      guards: { trustReply: ({ event }) => mood.allows(event.frame.seq) },
    });
    await expect(check(leaky, question)).rejects.toThrow('#isWary');
  });

  it('may count its calls, and read a constant', async () => {
    const limits = { seq: 50 };
    let calls = 0;
    const trustReply = ({ event }) => {
      calls++;
      return event.frame.seq < limits.seq;
    };
    expect([await verdictOf(own().provide({ guards: { trustReply } }), question), calls > 0]).toEqual(['holds', true]);
  });
});

it('a proof against a script names the frame that it never sent', async () => {
  const vouched = own({ frames: { oath: { fields: {} } }, context: { sworn: {} } })
    .provide({
      guards: { trustReply: ({ context, event: { from, frame } }) => frame.dest === from || from in context.sworn },
    })
    .chart('oaths', {
      on: { oath: { actions: ({ context, event, set }) => set({ sworn: put(context.sworn, event.from, true) }) } },
    });
  const { verdict, caveats } = await first(vouched, { nodes: 3, property: 'no-capture' });
  expect([verdict, caveats[0]]).toMatchObject([
    'holds',
    { kind: 'improvised', message: expect.stringContaining('sent no oath frame') },
  ]);
});

it('a proof that rests on too few packets to reach a threshold is fragile', async () => {
  const count = ({ context, event, set, raise }) => {
    set({ taken: context.taken + 1 });
    if (context.taken >= 2) raise({ type: 'blacklist', node: event.from });
  };
  const counting = own({ blacklists: true, context: { taken: 0 } }).chart('count', {
    on: { data: { actions: count } },
  });
  const { verdict, caveats } = await first(counting, { attacker: 'none', nodes: 3, property: 'no-false-accusation' });
  expect([verdict, caveats]).toMatchObject([
    'holds',
    [{ kind: 'fragile', command: expect.stringContaining('--packets 3') }],
  ]);
  expect(caveats[0].counterexample.bounds).toMatchObject({ packets: 3, losses: 0 });
  expect((await replay(caveats[0].counterexample, { protocol: counting })).outcome).toBe('works');
});

describe('a saved attack', () => {
  const outcomeOn = async (protocol, attacked = 'aodv', property = 'no-capture') =>
    (await replay((await first(attacked, { nodes: 3, property })).counterexample, { protocol })).outcome;

  it('is fixed by a change that stops its attacker', async () => expect(await outcomeOn(capped)).toBe('fixed'));
  it('still works if the attacker need only fill a new field', async () =>
    expect(await outcomeOn(credulous)).toBe('works'));
  it('shows nothing of a change that sends no data', async () => expect(await outcomeOn(deaf)).toBe('inconclusive'));
  it('shows nothing if its property no longer applies', async () =>
    expect(await outcomeOn(capped, own({ blacklists: true }), 'detection')).toBe('inconclusive'));
});
