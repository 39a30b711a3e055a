import { expect, it } from 'vitest';
import { not } from 'xstate';
import { aodv, explain, list } from '../../src/index.js';
import { parseMermaid } from '../../tools/mermaid.mjs';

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
  await parseMermaid(diagram);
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
  for (const diagram of diagrams) await parseMermaid(diagram);
  await expect(parseMermaid('stateDiagram-v2\n  a --> {')).rejects.toThrow(/^Parse error/);
});
