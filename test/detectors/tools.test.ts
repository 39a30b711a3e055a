// What the authors of detectors are handed.
import { describe, expect, it } from 'vitest';
import { aodv, check, counterexampleText, defineProperty, dsr, explain, field, simulate } from '../../src/index.js';

const first = async (protocol, options) => (await check(protocol, { caveats: false, ...options })).results[0];
const simulated = async (protocol, options) => (await simulate(protocol, { duration: 20, ...options })).results[0];

it.each([
  ['aodv', aodv],
  ['dsr', dsr],
])('dataLeft comes once for each packet at the source and at each relay of %s', async (_, base) => {
  const note = ({ context, event, set }) =>
    set({ left: [...context.left, `${event.packet.id} ${event.to === event.packet.dest}`] });
  const protocol = base
    .extend({ id: 'noting', context: { left: [] } })
    .chart('note', { on: { dataLeft: { actions: note } } })
    .view('left', ({ context }) => context.left);
  const property = defineProperty({
    id: 'all-noted',
    needs: ['left'],
    atEnd: ({ honest, view }) =>
      honest
        .map((node) => view(node, 'left').join())
        .sort()
        .join(';') !== ';1 false,2 false;1 true,2 true' && 'Other events came.',
  });
  expect((await first(protocol, { attacker: 'none', topology: 'S-A,A-D', property })).verdict).toBe('holds');
});

describe('chance', () => {
  const losing = (probability) =>
    aodv
      .extend({ id: 'losing' })
      .provide({ guards: { canForward: ({ chance }) => !chance(probability) } })
      .provide({ actions: { reportNoRoute: () => {} } });
  const question = { attacker: 'none', topology: 'S-A,A-D' };

  it.each([
    [0, 'holds'],
    [0.001, 'violated'],
  ])('of %d is %s in a check', async (probability, verdict) => {
    expect((await first(losing(probability), { ...question, property: 'delivery' })).verdict).toBe(verdict);
  });

  it('is drawn in a simulation', async () => {
    expect((await simulated(losing(0.2), { ...question, rate: 50 })).deliveryRatio).toBeCloseTo(0.8, 1);
  });

  it('must be a probability', () => expect(first(losing(20), question)).rejects.toThrow('from 0 to 1'));
});

describe('an entry that expires', () => {
  const barring = (duration, limit = 50) =>
    aodv
      .extend({ id: 'barring', blacklists: true })
      .provide({ guards: { trustReply: ({ event }) => event.frame.seq < limit } })
      .chart('bar', {
        on: {
          doubtedReply: { actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.from, duration }) },
        },
      });
  const topology = 'S-D,S-M';
  const isClear = defineProperty({
    id: 'clear',
    needs: ['blacklist'],
    atEnd: ({ honest, view }) =>
      honest.some((node) => Object.keys(view(node, 'blacklist')).length > 0) && 'One is left.',
  });

  it.each([
    [5, 'holds'],
    [undefined, 'violated'],
  ])('after %s leaves the blacklist (%s), and still counts as detected', async (duration, verdict) => {
    const { results } = await check(barring(duration), { topology, property: [isClear, 'detection'], caveats: false });
    expect(results.map((result) => result.verdict)).toEqual([verdict, 'holds']);
  });

  it('is a false accusation, and counts in a simulation', async () => {
    expect((await first(barring(5, 0), { topology, property: 'no-false-accusation' })).verdict).toBe('violated');
    expect(await simulated(barring(5), { topology })).toMatchObject({ attackersCaught: 1, honestAccused: 0 });
  });
});

describe('a blacklisted link', () => {
  it('detects the attacker on it, and keeps routes off it', async () => {
    const question = { topology: 'S-M,M-D,S-A,A-B,B-D', attacker: 'dropper', packets: 4, sends: 'quiet' };
    const { results } = await check('two-hop-ack', {
      ...question,
      property: ['detection', 'recovery', 'no-false-accusation'],
      caveats: false,
    });
    expect(results.map(({ verdict }) => verdict)).toEqual(['holds', 'holds', 'holds']);
    expect(await simulated('two-hop-ack', { topology: question.topology, attacker: 'dropper' })).toMatchObject({
      attackersCaught: 1,
      honestAccused: 0,
    });
  });

  it('is a false accusation if it works, and none if it has broken', async () => {
    const question = { attacker: 'none', topology: 'S-A,A-D', property: 'no-false-accusation', set: { strikes: 1 } };
    const { counterexample } = await first('two-hop-ack', { ...question, losses: 1 });
    expect(counterexampleText(counterexample)).toContain('S blacklists the link A-D');
    const barOwn = ({ self, event, raise }) => raise({ type: 'blacklistLink', ends: [self, event.to] });
    const wary = dsr
      .extend({ id: 'wary', blacklists: true })
      .chart('bar', { on: { linkFailure: { actions: barOwn } } });
    const verdictWith = async (bound) => (await first(wary, { ...question, set: {}, ...bound })).verdict;
    expect([await verdictWith({ linkChanges: 1 }), await verdictWith({ losses: 1 })]).toEqual(['holds', 'violated']);
  });

  it('can expire', async () => {
    const protocol = dsr.extend({ id: 'brief', blacklists: true }).chart('bar', {
      on: {
        discover: {
          actions: ({ self, event, raise }) =>
            event.retries === 0 && raise({ type: 'blacklistLink', ends: [event.dest, self], duration: 2 }),
        },
      },
    });
    const verdictWith = async (requestRetries) =>
      (await first(protocol, { attacker: 'none', topology: 'S-D', property: 'delivery', set: { requestRetries } }))
        .verdict;
    expect([await verdictWith(0), await verdictWith(1)]).toEqual(['violated', 'holds']);
  });
});

it('general makes up a list of paths', async () => {
  const protocol = aodv
    .extend({ id: 'gossip', blacklists: true, frames: { gossip: { fields: { paths: field.list(field.path) } } } })
    .chart('gossip', {
      on: {
        gossip: {
          guard: ({ self, event }) => event.frame.paths[0]?.length === 2 && event.frame.paths[0][0] === self,
          actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.frame.paths[0][1] }),
        },
      },
    });
  const { counterexample, assumptions } = await first(protocol, {
    attacker: 'general',
    topology: 'S-D,S-M',
    property: 'no-false-accusation',
  });
  expect(counterexample.steps.at(-1).frame.paths).toEqual([['S', 'D']]);
  expect(assumptions.join()).toContain('at most 2 names');
});

it.each(['aodv', 'dsr'])('explain describes each guard and action of %s', async (base) => {
  const { guards, actions } = await explain(base);
  expect(actions.length).toBeGreaterThan(20);
  expect([...guards, ...actions].filter(({ description }) => !description)).toEqual([]);
});
