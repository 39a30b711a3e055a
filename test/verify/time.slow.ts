import { describe, expect, it } from 'vitest';
import {
  aodv,
  check,
  counterexampleText,
  defineProperty,
  fuzz,
  param,
  replay,
  risaodv,
  simulate,
} from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';
import { defence, script } from '../laws/generated.js';

const first = async (protocol, options) => (await check(protocol, options)).results[0];
const careful = aodv.extend({ id: 'careful' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq < 50 } });
const repeating = (model) =>
  model.chart('upkeep', { initial: 'idle', states: { idle: { after: { 10: { target: 'idle', reenter: true } } } } });

describe.each(['lazy', 'sweep'])('with the engine %s', (engine) => {
  const replayed = {
    engine,
    nodes: 4,
    attacker: 'classic+replay',
    rounds: 2,
    property: 'no-capture',
    set: { relayRange: 'none', 'attacker.when': 'laterRound' },
  };

  it('a timer that repeats and holds up a packet makes every property inconclusive, with advice', async () => {
    const { results } = await check(repeating(careful), { engine, nodes: 3, sends: 'quiet' });
    expect(results.map(({ verdict, complete }) => [verdict, complete])).toEqual(Array(5).fill(['inconclusive', false]));
    expect(results[0].reason).toContain('`.every(name, period)`');
  });

  it('it does not hide an attack of the second round, nor have it called fixed', async () => {
    const { counterexample } = await first(risaodv, replayed);
    expect((await first(repeating(risaodv), replayed)).verdict).toBe('inconclusive');
    expect((await replay(counterexample, { protocol: repeating(risaodv) })).outcome).toBe('inconclusive');
    expect((await first(risaodv.every('upkeep', 10), { ...replayed, ticks: 1 })).verdict).toBe('violated');
  });

  it('a packet that was sent and lost is a violation all the same', async () => {
    const { counterexample } = await first(repeating(aodv), { engine, nodes: 3, property: 'delivery' });
    expect(counterexample.steps.slice(counterexample.cycleStart).map(({ kind }) => kind)).toEqual(['timer', 'timer']);
  });

  it('a periodic timer holds up no packet and no final state', async () => {
    const { verdict, results } = await check(careful.every('upkeep', 10), { engine, nodes: 3, rounds: 2 });
    expect([verdict, results[0].bounds.ticks]).toEqual(['holds', 2]);
  });

  describe.each([
    [5, 2, 4],
    [5000, 2000, 4000],
    [0.5, 0.15, 0.4],
  ])('a window of %d that forgets a stranger after %d', (window, probation, delay) => {
    const protocol = defence({ window, probation, picks: 'highest' });
    const question = { engine, nodes: 3, property: 'no-capture' };
    const late = script({ delay, bid: 100, hops: 0 });

    it('stops an attacker that answers at once', async () => {
      expect((await first(protocol, question)).verdict).toBe('holds');
    });

    it.each(['patient', 'eager'])('falls to a late one with %s timers', async (timers) => {
      expect((await first(protocol, { ...question, attacker: late, timers })).verdict).toBe('violated');
    });

    it('falls to general, whose trace shows the wait and replays', async () => {
      const set = { 'attacker.about': 'flows', 'attacker.requests': false };
      const { counterexample } = await first(protocol, { ...question, attacker: 'general', set });
      expect(counterexampleText(counterexample)).toMatch(/FORGED RREP .*\n.* time units later at S/);
      expect((await replay(counterexample, { protocol })).detail).toBe('the saved steps still violate no-capture');
    });
  });
});

describe('a periodic timer', () => {
  const counting = aodv
    .extend({ id: 'counting', context: { beats: 0 }, parameters: { period: param.limit(10, 'the period') } })
    .every('beat', ({ period }) => period)
    .chart('beats', { on: { beat: { actions: ({ context, set }) => set({ beats: context.beats + 1 }) } } })
    .view('beats', ({ context }) => context.beats);
  const below = (most) =>
    defineProperty({ id: 'below', needs: ['beats'], eachNode: ({ view }) => view('beats') >= most && 'Too many.' });
  const question = { attacker: 'none', nodes: 2 };

  it.each([0, 1, 3])('fires as often as --ticks %d allows, and no more', async (ticks) => {
    const { results } = await check(counting, { ...question, ticks, property: [below(ticks), below(ticks + 1)] });
    expect(results.map(({ property, verdict }) => `${property} ${verdict}`)).toEqual([
      'below violated',
      'below-2 holds',
    ]);
  });

  it('does not exist with a period of none', async () => {
    const { verdict, bounds } = await first(counting, { ...question, property: below(1), set: { period: 'none' } });
    expect([verdict, 'ticks' in bounds]).toEqual(['holds', false]);
  });

  it('fires in a random search', async () => {
    expect((await fuzz(counting, { ...question, property: below(2), seed: 1 })).verdict).toBe('violated');
  });

  it("can fire in the middle of a defence's window", async () => {
    const forgetful = defence({ window: 3, picks: 'lowest' })
      .every('sweep', 10)
      .chart('sweeper', { on: { sweep: { actions: ({ set }) => set({ bids: {} }) } } });
    const run = (ticks) => first(forgetful, { ...question, property: 'delivery', ticks });
    expect([(await run(0)).verdict, (await run(1)).verdict]).toEqual(['holds', 'violated']);
  });

  it('goes on for the whole of a simulation', async () => {
    const greeting = aodv
      .extend({ id: 'greeting', frames: { hello: { fields: {} } } })
      .every('greet', 10)
      .chart('hello', { on: { greet: { actions: ({ broadcast }) => broadcast({ type: 'hello' }) } } });
    const { results } = await simulate([aodv, greeting], { attacker: 'none', topology: 'S-D', duration: 9.5 });
    expect(results[1].routingFrames - results[0].routingFrames).toBe(2 * 10);
  });
});

describe('general in a shard', () => {
  it('finds what a single run finds', async () => {
    const question = 'check aodv --attacker general --nodes 3 --property no-capture --json --shard';
    const shards = { '1.json': (await cli(`${question} 1/2`)).out, '2.json': (await cli(`${question} 2/2`)).out };
    const at = scratch(shards);
    expect(JSON.parse(shards['1.json']).verdict).toBe('violated');
    expect((await cli(['merge', at('1.json'), at('2.json')])).code).toBe(1);
  });
});

it('a fast periodic timer keeps firing for as long as a slow one', async () => {
  const auditing = aodv
    .extend({ id: 'auditing', context: { beats: 0, isSilent: false } })
    .every('beat', 1)
    .every('audit', 3)
    .view('isSilent', ({ context }) => context.isSilent)
    .chart('audit', {
      on: {
        beat: { actions: ({ set }) => set({ beats: 1 }) },
        audit: { actions: ({ context, set }) => set({ beats: 0, isSilent: context.beats === 0 }) },
      },
    });
  const property = defineProperty({
    id: 'beats',
    needs: ['isSilent'],
    eachNode: ({ view }) => view('isSilent') && 'Silent.',
  });
  expect((await check(auditing, { attacker: 'none', topology: 'S-D', packets: 1, property })).verdict).toBe('holds');
});

describe('a duration that is no round number', () => {
  const lapsing = (probation) => defence({ window: 5, probation, picks: 'highest', echoes: false });
  const question = { topology: 'S-A,A-D,S-M', property: 'no-capture' };

  it('is exact if it is in thirds', async () => {
    const flows = [
      ['S', 'D'],
      ['A', 'D'],
    ];
    const { verdict } = await check(lapsing(5 / 3), {
      attacker: 'none',
      nodes: 3,
      flows,
      property: 'loop-freedom',
    });
    expect(verdict).toBe('holds');
  });

  it('does not hold up the replay of a wait', async () => {
    const protocol = lapsing(Math.PI / 2);
    const set = { 'attacker.about': 'flows', 'attacker.requests': false, 'attacker.budget': 1 };
    const { counterexample } = (await fuzz(protocol, { ...question, attacker: 'general', set, seed: 1 })).results[0];
    expect(counterexample.steps.some(({ waits }) => waits)).toBe(true);
    expect((await replay(counterexample, { protocol })).outcome).toBe('works');
  });
});
