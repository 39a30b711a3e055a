import { expect, it } from 'vitest';
import { check, reportText } from '../../src/index.js';
import { checkJob } from '../../src/options/check-job.js';
import { Budget } from '../../src/search/budget.js';
import { search } from '../../src/stages/chains.js';

const QUESTION = { attacker: 'general', nodes: 3, packets: 1, property: 'route-validity' };

it('a search against general that a limit stops leaves advice, and narrower proofs that hold', async () => {
  // A limit on states stops it at the same place on every machine.
  const report = await search(await checkJob('aran', QUESTION), new Budget({ seconds: 3600, states: 3000 }));
  const [{ verdict, narrowerProofs, advice }] = report.results;
  expect(verdict).toBe('inconclusive');
  expect(advice).toContain('lies about any pair of nodes (--set attacker.about=flows)');
  expect(reportText(report)).toContain('These narrower attackers cannot violate route-validity');
  expect(narrowerProofs.map(({ set }) => set)).toContainEqual({ 'attacker.budget': 1 });
  for (const { set, nodes } of narrowerProofs)
    expect((await check('aran', { ...QUESTION, set, nodes, caveats: false })).verdict).toBe('holds');
});
