import { expect, it } from 'vitest';
import { cli, scratch } from '../helpers/cli.js';

const defence = (rest) =>
  `import { aodv } from 'holecheck';\nlet calls = 0;\nexport default aodv.extend({ id: 'mine', context: { n: 0, list: [] } })\n${rest};\n`;
const onReply = (body) => defence(`.provide({ guards: { trustReply: ({ self, context, event }) => { ${body} } } })`);
const onRequest = (body) =>
  defence(`.provide({ actions: { markSeen: ({ set, raise, broadcast, event }) => { ${body} } } })`);
const chart = (states) => defence(`.chart('extra', { initial: 'a', states: ${states} })`);

async function diagnosis(text) {
  const at = scratch({ 'mine.ts': text });
  const { code, out, err } = await cli(['check', at('mine.ts'), '--nodes', '4']);
  expect([code, out]).toEqual([2, '']);
  expect(err).not.toMatch(/^\s+at /m);
  return err.replace(at(), '');
}

it.each([
  ['mutates its context', onReply('context.list.push(1); return true;'), /mine\.ts:4: .* mutates its context/],
  ['uses Math.random', onReply('return Math.random() < 2;'), /Math\.random/],
  ['reads Date.now', onReply('return Date.now() > 0;'), /the clock/],
  ['makes a Date', onReply('return new Date().getDay() < 9;'), /the clock/],
  ['reads performance.now', onReply('return performance.now() > 0;'), /the clock/],
  ['keeps state outside its context', onReply('return calls++ % 3 === 0;'), /reacts differently to the same event/],
  ['orders node ids', onReply('return event.from > self;'), /when the nodes are renamed/],
  ['throws', onReply('throw new Error("no idea");'), /mine\.ts:4: .* throws: no idea/],
  [
    'loops through always',
    chart("{ a: { on: { rrep: 'b' } }, b: { always: 'c' }, c: { always: 'b' } }"),
    /loop without end/,
  ],
  ['raises events without end', onRequest('raise(event);'), /raises events without end/],
  ['stores a Set', onRequest('set({ list: new Set() });'), /context\.list is a Set/],
  ['has an async guard', defence('.provide({ guards: { trustReply: async () => false } })'), /guard cannot be async/],
  [
    'reads a misspelt parameter',
    defence(".provide({ guards: { trustReply: ({ params }) => params.seqCompar === 'unsigned' } })"),
    /unknown parameter "seqCompar". Did you mean "seqCompare"/,
  ],
  [
    'has a delay that is no number',
    defence(
      ".chart('extra', { initial: 'a', delays: { wait: ({ context }) => context.m }, states: { a: { on: { rrep: 'b' } }, b: { after: { wait: 'a' } } } })",
    ),
    /the delay wait is undefined/,
  ],
  ['sends an undeclared field', onRequest('broadcast({ ...event.frame, extra: 1 });'), /unknown field "extra"/],
  ['sets a misspelt field', onRequest('set({ lisst: [] });'), /Did you mean "list"/],
  ['blacklists without saying so', onRequest("raise({ type: 'blacklist', node: event.from });"), /blacklists: true/],
])('names the machine, the event and the run for a model that %s', async (_, text, cause) => {
  const message = await diagnosis(text);
  expect(message).toMatch(cause);
  expect(message).toMatch(
    /the model mine is broken[\s\S]*event: rre[pq][\s\S]*The run that led there[\s\S]*1\. S gets packet 1/,
  );
});

it('names a counter that grows without bound', async () => {
  const tick =
    "{ a: { after: { 1: { target: 'a', reenter: true, actions: ({ context, set }) => set({ n: context.n + 1 }) } } } }";
  expect(await diagnosis(chart(tick))).toMatch(
    /the model mine is broken: at node \w, context\.n grows without bound[\s\S]*the timer a fires/,
  );
});

it.each([
  [
    'a syntax error',
    "import { aodv } from 'holecheck';\n\nexport default aodv.extend({ id: );\n",
    /mine\.ts:3: it does not load/,
  ],
  ['no default export', 'export const x = 1;\n', /no protocol as its default export/],
  [
    'a misspelt guard',
    defence('.provide({ guards: { trustRepy: () => true } })'),
    /mine\.ts:4: .*Did you mean "trustReply"/,
  ],
  [
    'a field of no kind',
    "import { aodv, field } from 'holecheck';\nexport default aodv.extend({ id: 'mine', frames: { rrep: { fields: { ok: field.boolean } } } });\n",
    /the field "ok" of rrep has no kind.*flag/,
  ],
  ['a misspelt event', chart("{ a: { on: { rrepp: 'a' } } }"), /Did you mean "rrep"/],
  ['an action that does not exist', chart("{ a: { entry: 'sendBufered' } }"), /Did you mean "sendBuffered"/],
  ['a target that does not exist', chart("{ a: { on: { rrep: 'b' } } }"), /chart extra/],
])('refuses a file with %s', async (_, text, cause) => {
  expect(await diagnosis(text)).toMatch(cause);
});

it('refuses an attacker that misspells a field, and not one that sets a field of other schemes', async () => {
  const liar = (fields) => `import { defineAttacker } from 'holecheck';
export default defineAttacker({ id: 'liar' }).chart('liar', { initial: 'on', states: { on: { on: { request: {
  actions: ({ event, answer, forge }) => forge(answer(event.frame, ${fields}), { to: event.from }) } } } } });`;
  const at = scratch({ 'typo.ts': liar('{ sequ: 9 }'), 'wide.ts': liar('{ seq: 9, witness: 1 }') });
  const run = (file) => cli(['check', 'aodv', '--nodes', '3', '--attacker', at(file)]);
  expect(await run('typo.ts')).toMatchObject({ code: 2, err: expect.stringContaining('Did you mean "seq"?') });
  expect((await run('wide.ts')).code).toBe(1);
});

it.each([
  [['--attacker', 'classic', '--attacker', 'low-seq'], /given twice.*matrix/],
  [['--attacker', 'classic,low-seq'], /takes one.*matrix/],
  [['--topology', 'S-D,S-M', '--topology', 'S-M,M-D'], /given twice/],
  [['--out', 'attack.html'], /takes a folder/],
  [['--set', 'boost=5'], /write attacker\.boost/],
])('check and fuzz refuse %j, and say what to do', async (flags, advice) => {
  for (const command of ['check', 'fuzz'])
    expect(await cli([command, 'aodv', ...flags])).toMatchObject({ code: 2, err: expect.stringMatching(advice) });
});

it.each(['mine', 'mine.js', 'mien.ts'])('suggests the file that %s may mean', async (name) => {
  const at = scratch({ 'mine.ts': defence('') });
  expect((await cli(['check', at(name)])).err).toContain(`Did you mean the file ${at('mine.ts')}?`);
});
