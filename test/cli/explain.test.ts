import { expect, it } from 'vitest';
import { cli, scratch } from '../helpers/cli.js';

it("prints a scheme's claim, source, rules, readings, frames, rules and statecharts", async () => {
  const { code, out } = await cli('explain brtcm');
  expect(code).toBe(0);
  for (const part of ['Bakshi', 'Finds and removes', '1.  The source holds', 'reading=literal: atLeast (Algorithm 1'])
    expect(out).toContain(part);
  expect(out).toMatch(/probe +request, answered by probeReply +origin: node/);
  expect(out).toContain('trustReply*');
  expect(out).toContain('```mermaid\nstateDiagram-v2');
});

it('draws each chart from its machine', async () => {
  const { charts } = (await cli('explain aodv --json')).json();
  const discovery = charts.find(({ name }) => name === 'discovery');
  expect(discovery).toMatchObject({ owner: 'aodv', initial: 'discovery.idle', per: expect.arrayContaining(['send']) });
  expect(discovery.states[0].transitions.slice(0, 2)).toMatchObject([
    { trigger: 'send', guard: 'hasRoute', actions: expect.arrayContaining(['sendBuffered']) },
    { trigger: 'send', guard: 'else', target: 'discovery.discovering' },
  ]);
  expect(discovery.mermaid).toContain('s1 --> s2 : send [else]');
});

it('explains attackers, properties and files', async () => {
  expect((await cli('explain wormhole')).out).toContain('An attacker of 2 nodes');
  expect((await cli('explain detection')).out).toContain('checked in final states');
  const at = scratch({
    'mine.ts': "import { classic } from 'holecheck'; export default classic.extend({ id: 'mine' });",
    'none.ts': 'export default 1;',
  });
  expect((await cli(`explain ${at('mine.ts')} --json`)).json()).toMatchObject({ kind: 'attacker', base: 'classic' });
  expect(await cli(`explain ${at('none.ts')}`)).toMatchObject({
    code: 2,
    err: expect.stringContaining('none.ts: its'),
  });
  expect(await cli('explain risadov')).toMatchObject({ code: 2, err: expect.stringContaining('risaodv') });
});
