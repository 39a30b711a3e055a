import purifier from 'dompurify';
import mermaid from 'mermaid';
import { expect, it } from 'vitest';
import { not } from 'xstate';
import { aodv, explain, list } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

// Parsing a diagram draws nothing, but calls a purifier that needs a browser.
Object.assign(purifier, { addHook: () => {}, sanitize: (text) => text });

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

it("draws nested and parallel states, timers and XState's own guards, and keeps names as text", async () => {
  const odd = 'a"; }\n<b> direction LR';
  const waiting = { after: { 2: { target: odd, guard: not('hasRoute'), actions: () => {} } } };
  const states = { left: { initial: 'end', states: { end: waiting, [odd]: {} } }, right: {} };
  const { charts } = await explain(
    aodv.chart('mine', { type: 'parallel', on: { rerr: { actions: 'passErrorOn' } }, states }),
  );
  const {
    mermaid: diagram,
    states: [left],
  } = charts.at(-1);
  expect(left.states[0]).toMatchObject({ entry: [], exit: [] });
  expect(diagram).toContain('s2 --> s3 : after 2 [not(hasRoute)] / (inline)');
  expect(diagram).toContain('rerr / passErrorOn');
  expect(diagram).not.toMatch(/<b>|direction/);
  await mermaid.parse(diagram);
});

it('explains every built-in model, with diagrams that Mermaid reads', async () => {
  const diagrams = new Set();
  for (const { id, summary } of Object.values(await list()).flat()) {
    const explanation = await explain(id);
    expect(explanation).toMatchObject({ id, summary });
    if (explanation.kind !== 'property') expect(explanation.rules.length, id).toBeGreaterThan(0);
    for (const chart of explanation.charts ?? []) diagrams.add(chart.mermaid);
  }
  expect(diagrams.size).toBeGreaterThan(20);
  for (const diagram of diagrams) await mermaid.parse(diagram);
  await expect(mermaid.parse('stateDiagram-v2\n  a --> {')).rejects.toThrow(/^Parse error/);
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
