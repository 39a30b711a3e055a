import { describe, expect, it } from 'vitest';
import { check } from '../../src/index.js';

// The counts of violating topologies on 3 to 6 nodes are those of the independent Promela model in bench/spin.
const PAIRS = [
  ['aodv', 'classic', [2, 24, 298, 4356], [1, 9, 84, 914], 'S-D,S-M'],
  ['aodv', 'low-seq', [2, 24, 298, 4356], [1, 9, 84, 914], 'S-D,S-M'],
  ['risaodv', 'classic', [0, 2, 40, 742], [0, 1, 15, 218], 'S-A,D-A,M-A'],
  ['risaodv', 'low-seq', [2, 18, 202, 2826], [1, 6, 44, 373], 'S-D,S-M'],
];

describe.each(PAIRS)('%s against %s', (protocol, attacker, captures, forgeries, smallest) => {
  it('is violated on the known numbers of topologies, and first on the known one', async () => {
    const property = ['no-capture', 'no-forged-route', 'delivery'];
    // The Promela model has no relay range.
    const set = protocol === 'risaodv' ? { relayRange: 'none' } : {};
    const { results } = await check(protocol, { attacker, property, set, each: true });
    expect(results[0].sizes.map(({ topologies }) => topologies)).toEqual([4, 38, 402, 5204]);
    expect(results.map(({ sizes }) => sizes.map(({ violating }) => violating))).toEqual([
      captures,
      forgeries,
      captures,
    ]);
    expect(results[0].counterexample.links.map((link) => link.join('-')).join()).toBe(smallest);
  });
});
