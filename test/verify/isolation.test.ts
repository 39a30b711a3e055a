import { expect, it } from 'vitest';
import { aodv, check, defineProperty, field } from '../../src/index.js';
import { scratch } from '../helpers/cli.js';

const FILE = `import { aodv } from 'holecheck';
globalThis.leftBehind = true;
export default aodv.extend({ id: 'mine' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq < 50 } });`;

it("a check leaves the caller's globals as they were", async () => {
  const globals = () => [setTimeout, Math.random, Date.now, Date, performance.now, process.hrtime, process.exit];
  const before = globals();
  await check(scratch({ 'mine.ts': FILE })('mine.ts'), { nodes: 3 });
  await check(aodv.extend({ id: 'mine' }), { nodes: 3 });
  for (const [i, now] of globals().entries()) expect(now).toBe(before[i]);
  expect(globalThis.leftBehind).toBeUndefined();
});

it('an attack that was found before a fault of the model is kept', async () => {
  const fussy = defineProperty({
    id: 'fussy',
    always: ({ honest }) => {
      if (honest.length > 2) throw new Error('too many');
    },
  });
  const partial = [];
  const onPartial = (report) => partial.push(report.results.map(({ verdict }) => verdict));
  await expect(check('aodv', { nodes: 4, property: ['no-capture', fussy], onPartial })).rejects.toThrow('too many');
  expect(partial.at(-1)).toEqual(['violated', 'inconclusive']);
});

it('a fault that only an improvising script meets is no proof', async () => {
  const protocol = aodv
    .extend({ id: 'brittle', frames: { rrep: { fields: { isGenuine: field.flag } } } })
    .stamp('rrep', { created: () => ({ isGenuine: true }) })
    .provide({
      guards: {
        trustReply: ({ event: { frame } }) => {
          if (frame.isGenuine && frame.seq > 20) throw new Error('unheard of');
          return frame.isGenuine;
        },
      },
    });
  const question = { nodes: 3, property: 'no-capture' };
  expect((await check(protocol, { ...question, caveats: false })).verdict).toBe('holds');
  expect((await check(protocol, question)).results).toMatchObject([
    { verdict: 'inconclusive', reason: expect.stringContaining('unheard of') },
  ]);
});
