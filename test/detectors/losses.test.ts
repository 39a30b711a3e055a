// The questions of defences that accept some losses.
import { describe, expect, it } from 'vitest';
import { aodv, check, defineProperty, fuzz, matrix, replay, reportText } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

const EMA = `${import.meta.dirname}/trust-ema.ts`;
const first = async (protocol, options) => (await check(protocol, { caveats: false, ...options })).results[0];
const fragile = async (protocol, options) =>
  (await check(protocol, options)).results[0].caveats?.find(({ kind }) => kind === 'fragile');
const again = async (command) =>
  (await cli(`${command.replace('holecheck ', '')} --no-caveats --json`)).json().results[0];

describe('bounded-loss', () => {
  const question = { topology: 'S-D,S-M', property: 'bounded-loss' };

  it.each([
    [{}, 'holds', 4],
    [{ tolerate: 1 }, 'violated', 3],
    [{ packets: 2 }, 'vacuous', 2],
    [{ packets: 3, sends: 'usual' }, 'violated', 3],
  ])('with %j is %s', async (options, verdict, packets) => {
    const result = await first('trust', { ...question, ...options });
    expect([result.verdict, result.bounds.packets]).toEqual([verdict, packets]);
    expect(await again(result.command)).toMatchObject({ verdict, bounds: result.bounds });
  });

  it('fails without a detector, and its attack replays under its own tolerance', async () => {
    const { counterexample } = await first('aodv', { ...question, tolerate: 1 });
    expect(counterexample.reason).toContain('2 of 3 packets');
    expect((await replay(counterexample, { protocol: 'trust' })).outcome).toBe('works');
    expect((await replay(counterexample, { protocol: 'trust', set: { credit: 1 } })).outcome).toBe('works');
    const asScripted = { credit: 1, 'attacker.improvise': false };
    expect((await replay(counterexample, { protocol: 'trust', set: asScripted })).outcome).toBe('fixed');
  });

  it('leaves the bounds of other properties alone, and says what its own are', async () => {
    const report = await check('trust', { nodes: 3, property: ['recovery', 'delivery'], each: true, caveats: false });
    expect(report.results.map(({ verdict, bounds }) => [verdict, bounds.packets, bounds.sends])).toEqual([
      ['holds', 4, 'quiet'],
      ['violated', 2, 'usual'],
    ]);
    expect(report.topologies.find(({ links }) => links === 'S-D,S-M').verdicts).toEqual(['holds', 'violated']);
    expect(reportText(report)).toMatch(/For delivery: 2 packets.*--sends quiet/s);
  });

  it('is asked of the rows of a matrix that list it, and in a random search', async () => {
    const { results } = await matrix(['aodv', 'trust'], { nodes: 3, attacker: 'classic', caveats: false });
    const cells = results.filter(({ property }) => property === 'bounded-loss');
    expect(cells.map(({ protocol, verdict }) => [protocol, verdict])).toEqual([['trust', 'holds']]);
    const random = await fuzz('trust', {
      nodes: 5,
      attacker: 'gray-hole',
      seed: 1,
      property: ['recovery', 'no-capture'],
      shrink: false,
    });
    expect(random.results.find(({ property }) => property === 'recovery').counterexample.bounds.packets).toBe(4);
  });

  it.each([
    ['aodv --tolerate 1', 'tolerate is for bounded-loss'],
    ['trust --worst-loss --packets 3', 'takes no packets'],
    ['monitors --role monitor=0', 'judged by covered-recovery'],
    ['trust --shard 1/2', 'Name one kind'],
  ])('refuses %s', async (line, message) => {
    expect(await cli(`check ${line}`)).toMatchObject({ code: 2, err: expect.stringContaining(message) });
  });
});

it('a packet may go before an entry has expired', async () => {
  const resting = aodv.extend({ id: 'resting', blacklists: true, overhears: true }).chart('rest', {
    on: {
      overheard: {
        guard: ({ event }) => event.frame.type === 'data',
        actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.from, duration: 1000 }),
      },
    },
  });
  const { verdict } = await first(resting, { attacker: 'none', topology: 'S-A,A-D', property: 'bounded-loss' });
  expect(verdict).toBe('violated');
});

it('a matrix explains each mark of a cell that has several', async () => {
  const { out } = await cli('matrix trust --nodes 3 --attacker classic --property bounded-loss');
  expect(out).toMatch(/holds up to 3!~.*\n"!": .*\n"~": /s);
});

it('recovery asks for the last packet alone', async () => {
  const question = { topology: 'S-D,S-M', property: 'recovery' };
  expect((await first('trust', { ...question, packets: 4 })).verdict).toBe('holds');
  // The lie can come after the first packet, and then takes the other two.
  expect((await first('trust', { ...question, packets: 3 })).verdict).toBe('violated');
});

it('a check leaves out what a protocol concedes, and says so', async () => {
  const { verdict, results, notes } = await check('trust', { nodes: 3, caveats: false });
  expect([verdict, results.map(({ property }) => property)]).toEqual([
    'holds',
    ['loop-freedom', 'no-false-accusation', 'bounded-loss', 'recovery'],
  ]);
  expect(notes).toEqual([expect.stringMatching(/gives them up by design: no-capture/)]);
});

describe('the worst loss', () => {
  it.each([1, 3])('is the credit, %d, against a black hole', async (credit) => {
    const { verdict, worstLoss, bounds } = await first('trust', { nodes: 4, worstLoss: true, set: { credit } });
    expect([verdict, worstLoss.lost, bounds.packets]).toEqual(['holds', credit, credit + 4]);
    expect((await again(worstLoss.command)).verdict).toBe('violated');
  });

  it('grows without a detector', async () => {
    const { code, out } = await cli('check aodv --nodes 3 --worst-loss');
    expect([code, out]).toEqual([1, expect.stringContaining('did not stop growing: classic takes 8 of 9 packets')]);
  });
});

describe('a proof is fragile', () => {
  const question = { attacker: 'none', nodes: 3, property: 'no-false-accusation' };

  it('if lost frames can push a far counter past its threshold', async () => {
    const { message, command } = await fragile('trust', { ...question, set: { credit: 7 } });
    expect(message).toMatch(/^With 7 packets and 7 lost frames/);
    expect((await again(command)).verdict).toBe('violated');
  });

  it.each([3, 4])('if a gray hole takes more than %d packets of a longer flow', async (tolerate) => {
    const { message, command } = await fragile('trust', {
      nodes: 4,
      attacker: 'gray-hole',
      property: 'bounded-loss',
      tolerate,
    });
    expect(message).toContain(`With ${2 * tolerate + 2} packets,`);
    expect((await again(command)).verdict).toBe('violated');
  });

  const counting = (event) =>
    aodv
      .extend({ id: 'counting', context: { count: 0 } })
      .chart('count', { on: { [event]: { actions: ({ context, set }) => set({ count: context.count + 1 }) } } })
      .view('count', ({ context }) => context.count);
  const below = (most) =>
    defineProperty({
      id: 'below',
      needs: ['count'],
      atEnd: ({ honest, view }) => honest.some((node) => view(node, 'count') >= most) && 'Too many.',
    });

  it.each([
    ['newRound', 1, 'one more round'],
    ['send', 6, '6 packets'],
  ])('if the event %s comes %d times with %s', async (event, most, text) => {
    expect((await fragile(counting(event), { ...question, property: below(most) })).message).toContain(text);
  });

  it('if a second flow breaks it', async () => {
    const property = defineProperty({ id: 'alone', atEnd: ({ flows }) => flows.length > 1 && 'Two flows.' });
    const { message, command } = await fragile('aodv', { ...question, property });
    expect([message, command]).toEqual([
      expect.stringContaining('one more flow'),
      expect.stringContaining('--flow A:D'),
    ]);
  });
});

describe('a trust score at its own threshold', () => {
  it('loses two packets to a black hole, and falls to two missed frames', async () => {
    expect((await first(EMA, { topology: 'S-D,S-M', worstLoss: true })).worstLoss.lost).toBe(2);
    const question = { attacker: 'none', nodes: 3, property: 'no-false-accusation' };
    expect((await first(EMA, { ...question, losses: 1 })).verdict).toBe('holds');
    expect((await first(EMA, { ...question, losses: 2 })).verdict).toBe('violated');
  });
});

it.each([
  ['trust', 'ts'],
  ['two-hop-ack', 'js'],
  ['monitors', 'ts'],
])('init starts from %s in a .%s file', async (base, ending) => {
  const file = scratch()(`mine.${ending}`);
  await cli(['init', file, '--base', base]);
  const verdictsOf = async (protocol) =>
    (await check(protocol, { nodes: 4, caveats: false })).results.map(({ property, verdict, states }) => [
      property,
      verdict,
      states,
    ]);
  expect(await verdictsOf(file)).toEqual(await verdictsOf(base));
  expect((await first(file, { nodes: 4 })).protocol).toBe('mine');
});
