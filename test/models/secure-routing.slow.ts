import { expect, it } from 'vitest';
import { compareEngines } from '../helpers/agreement.js';
import { verdictOf } from '../helpers/scheme.js';

it('endaira holds on the network of the attack on Ariadne, against the attacker that breaks Ariadne', async () => {
  const set = {
    'attacker.about': 'flows',
    'attacker.otherFrames': false,
    'attacker.obeys': false,
    'attacker.pathLength': 2,
  };
  const run = (protocol) => verdictOf(protocol, 'general', 'S-M,S-A,D-M,D-A', 'route-validity', { packets: 1, set });
  expect([await run('ariadne'), await run('endaira')]).toEqual(['violated', 'holds']);
});

it.each(['deng', 'dpraodv', 'saodv', 'aran', 'dsr', 'srp', 'ariadne', 'endaira'])(
  '%s gets the same verdicts from both engines against gray-hole on 5 nodes',
  async (protocol) => {
    const { compared, differing } = await compareEngines(protocol, { attacker: 'gray-hole', nodes: 5 });
    expect(compared).toBeGreaterThan(400);
    expect(differing).toEqual([]);
  },
);
