import { describe, expect, it } from 'vitest';
import { runComparison } from '../../src/diff/search.js';
import { aodv, field, payload } from '../../src/index.js';
import { configureProtocol } from '../../src/options/configure.js';
import { jobFor } from '../../src/options/job.js';
import { Budget } from '../../src/search/budget.js';

/** One search, which the new version drives. */
async function compare(old, now, question = { attacker: 'none' }, method = 'sample') {
  const job = await jobFor(await configureProtocol(now), question);
  const order = { driver: 'new', method, seeksHarm: true, work: 4000, seed: 1, known: [], harms: [], shared: [] };
  return runComparison(job, await configureProtocol(old), order, new Budget());
}

const capAt = (most) =>
  aodv.extend({ id: 'cap' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq <= most } });

/** Counts requests, and says hello some time after the second. */
const greeter = ({ variable = 'heard', timer = 'pause', wait = 3, step = 1, loud = true } = {}) =>
  aodv
    .extend({
      id: timer,
      events: { [timer]: payload() },
      context: { [variable]: 0 },
      frames: { hello: { fields: { loud: field.flag } } },
    })
    .define('rreq', {
      actions: { count: ({ context, set }) => set({ [variable]: Math.min(context[variable] + step, 2) }) },
    })
    .chart(variable, {
      on: {
        rreq: { actions: 'count' },
        data: {
          guard: ({ context }) => context[variable] === 1,
          actions: ({ startTimer }) => startTimer(timer, wait, { type: timer }),
        },
        rrep: { actions: ({ stopTimer }) => stopTimer(timer) },
        [timer]: { actions: ({ broadcast }) => broadcast({ type: 'hello', loud }) },
      },
    });

describe('two versions in lock-step', () => {
  it('do not part over the names of variables, charts and timers', async () => {
    const { changes, runs } = await compare(greeter(), greeter({ variable: 'asked', timer: 'rest' }));
    expect([changes, runs > 10]).toEqual([[], true]);
  });

  it('part over the length of a timer', async () => {
    const [{ summary }] = (await compare(greeter(), greeter({ wait: 4 }))).changes;
    expect(summary).toMatch(/starts a timer of 4 in the new one, and starts a timer of 3 in the old one/);
  });

  it('are still compared when a renamed timer ends', async () => {
    const [{ summary }] = (await compare(greeter(), greeter({ timer: 'rest', loud: false }))).changes;
    expect(summary).toMatch(/On the end of a timer, . sends a HELLO loud=false in the new one/);
  });

  it('name the action that made a variable differ, long before that showed', async () => {
    const [{ rule, run, oldRun }] = (await compare(greeter(), greeter({ step: 2 }))).changes;
    expect([rule, run.steps.at(-1).frame.type, oldRun.steps.length]).toEqual(['count', 'data', run.steps.length]);
  });

  it('name the guard that answers differently', async () => {
    const { changes } = await compare(capAt(50), capAt(500), { attacker: 'classic' });
    expect(changes[0]).toMatchObject({ rule: 'trustReply', summary: expect.stringContaining('a forged RREP') });
  });

  it('say which version is broken', async () => {
    const broken = aodv
      .extend({ id: 'frail' })
      .provide({ guards: { trustReply: ({ event }) => event.frame.no.field } });
    await expect(compare(broken, aodv)).rejects.toThrow('the model frail is broken');
  });
});

describe.each(['sample', 'explore'])('a violation, by %s,', (method) => {
  const question = { attacker: 'classic', property: 'no-capture', losses: method === 'sample' ? 1 : 0 };

  it('is opened under the narrowest bounds if the old version holds there', async () => {
    const [{ harm, isCertain }] = (await compare(capAt(50), capAt(500), question, method)).harms;
    expect([isCertain, harm.counterexample.nodes.length, harm.counterexample.bounds.losses]).toEqual([true, 3, 0]);
    expect(harm.otherRun.steps.flatMap(({ changes = [] }) => changes.flatMap(({ notes = [] }) => notes))).toContain(
      'delivers packet 1 of S>D',
    );
  });

  it('is not opened if the old version has it too', async () => {
    expect((await compare(capAt(200), capAt(500), question, method)).harms).toEqual([]);
  });
});
