import { expect, it } from 'vitest';
import { Findings } from '../../src/audit/findings.js';
import { check } from '../../src/index.js';

const ROLES = { rreq: 'request', rrep: 'reply', rerr: 'error', data: 'data' };

async function attack(property, options, gravity = 0) {
  const [{ counterexample }] = (await check('aodv', { property, caveats: false, ...options })).results;
  return { kind: 'attack', command: '', counterexample, gravity, harm: property };
}

it('keeps the smallest attack of a cause', async () => {
  const findings = new Findings(ROLES);
  expect(findings.add(await attack('no-capture', { topology: 'S-A,A-B,B-D,S-M' }))).toBe(true);
  expect(findings.add(await attack('no-capture', { nodes: 3 }))).toBe(false);
  expect(findings.all.map(({ needs }) => needs)).toEqual([{ attacker: ['1 forged frame'], network: ['3 nodes'] }]);
});

it.each([
  [1, 2, 'delivery'],
  [2, 1, 'no-capture'],
])('leads with the property that declares itself graver (%d, %d)', async (first, second, leader) => {
  const findings = new Findings(ROLES);
  findings.add(await attack('no-capture', { nodes: 3 }, first));
  findings.add(await attack('delivery', { nodes: 3 }, second));
  expect(findings.all[0].property).toBe(leader);
});

it('tells a dropper from a forger', async () => {
  const findings = new Findings(ROLES);
  findings.add(await attack('delivery', { nodes: 3 }));
  findings.add(await attack('delivery', { nodes: 4, attacker: 'dropper' }));
  expect(findings.all.map(({ summary }) => summary.split('.')[0])).toEqual([
    'An attacker forges a reply to the source',
    'An attacker forges nothing but holds frames back',
  ]);
});
