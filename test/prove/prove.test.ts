import { describe, expect, it } from 'vitest';
import { aodv, defineProperty, prove, replay, reportText } from '../../src/index.js';

const only = async (protocol, options) => (await prove(protocol, options)).results[0];
const ceiling = aodv.extend({ id: 'ceiling' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq < 50 } });

describe('a proof', () => {
  it('names each cap beside "any number of nodes", and among its assumptions', async () => {
    const report = await prove(ceiling, { property: 'no-capture', caps: 2 });
    const [{ verdict, proof, assumptions, command }] = report.results;
    expect(verdict).toBe('holds');
    expect(proof.caps).toContain('frames count at most 3 hops');
    const lines = reportText(report)
      .split('\n')
      .filter((line) => line.includes('any number of nodes'));
    expect(lines).toHaveLength(1);
    for (const cap of proof.caps)
      expect([lines[0], assumptions.join()]).toEqual([expect.stringContaining(cap), expect.stringContaining(cap)]);
    expect(command).toBe('holecheck prove ceiling --attacker classic --property no-capture --caps 2');
  });

  it('may be for networks up to a size', async () => {
    const { verdict, proof } = await only('aodv', { attacker: 'none', property: 'loop-freedom', nodes: 3, caps: 2 });
    expect([verdict, proof.nodes]).toEqual(['holds', 3]);
  });

  it('leaves out the usual properties that it cannot judge, and says so', async () => {
    const { results, notes } = await prove('aodv', { attacker: 'none', nodes: 2, caps: 2 });
    expect(results.map(({ property }) => property)).not.toContain('delivery');
    expect(notes).toEqual(['Left to `holecheck check`: delivery.']);
  });
});

describe('an attack', () => {
  it('comes with a trace that replays', async () => {
    const { verdict, counterexample } = await only('aodv', { property: 'no-capture' });
    expect(verdict).toBe('violated');
    expect((await replay(counterexample)).outcome).toBe('works');
  });

  it('is found behind an alarm, though it needs a link to break', async () => {
    const property = defineProperty({
      id: 'stays-valid',
      needs: ['routes'],
      eachNode: ({ self, view }) => view('routes').some(({ valid }) => !valid) && `${self} has lost a route.`,
    });
    const { verdict, bounds } = await only('aodv', { attacker: 'none', property, nodes: 2 });
    expect(verdict).toBe('violated');
    expect(bounds.losses + bounds.linkChanges).toBeGreaterThan(0);
  });
});

describe('it is inconclusive, and says why,', () => {
  const counting = aodv
    .extend({ id: 'counting', context: { requests: 0 } })
    .chart('count', { on: { rreq: { actions: ({ context, set }) => set({ requests: context.requests + 1 }) } } });
  const small = defineProperty({ id: 'small', eachNode: (_, { honest }) => honest.length > 50 && 'Too many.' });
  // No run brings two requests from one neighbour, but a proof cannot tell.
  const echoed = aodv
    .extend({ id: 'echoed', context: { first: null, isTwice: false } })
    .view('twice', ({ context }) => context.isTwice)
    .chart('count', {
      on: {
        rreq: {
          actions: ({ context, event, set }) => set({ first: event.from, isTwice: context.first === event.from }),
        },
      },
    });
  const once = defineProperty({
    id: 'once',
    needs: ['twice'],
    eachNode: ({ self, view }) => view('twice') && `${self} heard it twice.`,
  });

  it.each([
    ['would cut off an ordinary run', 'bait-peak', { attacker: 'none', property: 'loop-freedom', caps: 2, nodes: 2 }],
    ['about final states', 'aodv', { property: 'delivery' }],
    ['the counter `requests` never closes', counting, { attacker: 'none', property: 'loop-freedom', nodes: 2 }],
    ['reads the list of honest nodes', 'aodv', { attacker: 'none', property: small, caps: 2 }],
    ['reads the list of all nodes', 'aran', { attacker: 'error-forger', property: 'route-validity', packets: 1 }],
    ['no run tested it', aodv.provide({ guards: { trustReply: () => false } }), { property: 'no-capture', caps: 2 }],
    [
      'only one `general`',
      'aran',
      {
        attacker: 'general',
        attackers: 2,
        property: 'loop-freedom',
        nodes: 4,
        packets: 1,
        set: { 'attacker.budget': 0 },
      },
    ],
    ['alarm, which may be false', echoed, { attacker: 'none', property: once, nodes: 2, packets: 1 }],
  ])('for: %s', async (why, protocol, options) => {
    const { verdict, reason } = await only(protocol, options);
    expect([verdict, reason]).toEqual(['inconclusive', expect.stringContaining(why)]);
  });
});

it('refuses a bound that a proof does not have', async () => {
  await expect(prove('aodv', { losses: 1 })).rejects.toThrow(/losses/);
});

it('gives a broken model no verdict', async () => {
  const ordering = aodv.provide({ guards: { trustReply: ({ self, event }) => self < event.from } });
  await expect(prove(ordering, { attacker: 'none', property: 'loop-freedom' })).rejects.toThrow(/renamed/);
});
