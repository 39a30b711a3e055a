import { expect, it } from 'vitest';
import { Findings } from '../../src/audit/findings.js';
import { aodv } from '../../src/index.js';
import { barring, capped } from './defences.js';
import { violation } from './violations.js';

const PROPERTIES = [
  { id: 'no-capture', gravity: 2 },
  { id: 'delivery', gravity: 1 },
];
const STAR = { topology: 'S-D,S-M' };
const DROPPER = { attacker: 'dropper', topology: 'S-M,M-D,S-A,A-D' };
const CLAIM = { says: '', properties: ['no-capture'], ids: ['no-capture'], nodes: ['classic'] };

async function filed(violations, properties = PROPERTIES, baseline) {
  const findings = new Findings(properties, baseline);
  for (const each of await Promise.all(violations)) findings.add(each);
  return findings.groups.map((group) => findings.describe(group));
}

it('keeps the smallest attack of a cause', async () => {
  const found = await filed([
    violation(aodv, 'no-capture', { topology: 'S-A,A-B,B-D,S-M' }),
    violation(aodv, 'no-capture', STAR),
  ]);
  expect(found.map(({ needs }) => needs)).toEqual([{ attacker: ['1 forged frame'], network: ['3 nodes'] }]);
});

it.each([
  [2, 'no-capture', 'delivery'],
  [0, 'delivery', 'no-capture'],
])('makes one finding of one cause, and leads with the graver property (%d)', async (gravity, property, other) => {
  const both = ['no-capture', 'delivery'].map((id) => violation(aodv, id, STAR));
  expect(await filed(both, [{ id: 'no-capture', gravity }, PROPERTIES[1]])).toMatchObject([
    { property, also: [other] },
  ]);
});

it('lists no property beside a trace whose network is too small for it', async () => {
  const found = await filed([
    violation(aodv, 'no-capture', STAR),
    violation(aodv, 'delivery', { topology: 'S-A,A-D,S-M' }),
  ]);
  expect(found.map(({ also, needs }) => [also, needs.network])).toEqual([
    [[], ['3 nodes']],
    [[], ['4 nodes']],
  ]);
});

it('ranks by the weakest attacker, in whatever order the violations come', async () => {
  const all = [
    violation(capped, 'delivery', { attacker: 'none', topology: 'S-D', initialSeq: 1000 }),
    violation(capped, 'delivery', DROPPER),
    violation(capped, 'no-capture', DROPPER),
    violation(capped, 'no-capture', { attacker: 'low-seq', ...STAR }),
  ];
  const found = await filed(all);
  expect(found.map(({ kind, level, isAddressed }) => [kind, level, isAddressed])).toEqual([
    ['attack', 'one-lie', true],
    ['side-effect', 'none', true],
    ['attack', 'dropper', false],
    ['unavoidable', 'dropper', false],
  ]);
  expect(await filed(all.toReversed())).toEqual(found);
});

it('sets aside what the base has too, unless it refutes a claim', async () => {
  const isAddressed = async (claims) => (await filed([violation(barring, 'no-capture', STAR, claims)]))[0].isAddressed;
  expect([await isAddressed([]), await isAddressed([CLAIM])]).toEqual([false, true]);
});

it('holds an attack against a claim only within the bounds of that', async () => {
  const lossy = { topology: 'S-D,S-M', losses: 1 };
  expect(await violation('risaodv', 'no-capture', lossy, [CLAIM, { ...CLAIM, losses: 1 }])).toMatchObject({
    refutes: [1],
    strains: [0],
  });
  expect((await violation(aodv, 'no-capture', { attacker: 'low-seq', ...STAR }, [CLAIM])).refutes).toEqual([]);
});

it('makes one finding for one rule and frame, but shows each cause that a baseline lacks', async () => {
  const [near, far] = ['S-D,S-M', 'S-A,A-D,A-M'].map((topology) =>
    violation(capped, 'no-capture', { attacker: 'low-seq', topology }),
  );
  expect(await filed([near, far])).toHaveLength(1);
  expect(await filed([near, far], PROPERTIES, [(await near).cause])).toHaveLength(2);
});

it('does not take a script that forges an alarm for the classic black hole', async () => {
  const claim = { ...CLAIM, ids: ['no-false-accusation'] };
  const question = { topology: 'S-D,D-M', set: { 'attacker.improvise': true } };
  const { cause, refutes, strains } = await violation('dpraodv', 'no-false-accusation', question, [claim]);
  expect([cause.levels[0], refutes, strains]).toEqual(['own-frames', [], [0]]);
});
