import { expect, it } from 'vitest';
import { CATALOGUE } from '../../../src/load/catalogue.js';
import { SCRIPTED_ATTACKERS } from '../../../src/options/pairs.js';
import { compareEngines } from '../../helpers/agreement.js';

const FILES = 3;
/** Connected graphs up to 4 and 5 nodes, with the roles S and D, by the number of attackers. */
const TOPOLOGIES = { 4: { 0: 28, 1: 42, 2: 23 }, 5: { 1: 444 } };

/** Tests every third protocol of the catalogue, so that the files run side by side. Twins begin at 5 nodes. */
export function agreeOnShare(share) {
  const protocols = Object.keys(CATALOGUE.protocol).filter((_, i) => i % FILES === share);
  const cases = protocols.flatMap((protocol) => [
    ...['none', ...SCRIPTED_ATTACKERS].map((attacker) => [protocol, attacker, 4]),
    [protocol, 'low-seq', 5],
  ]);
  it.each(cases)('lazy search and sweep agree on %s against %s up to %i nodes', async (protocol, attacker, nodes) => {
    const { compared, differing, lazy, sweep } = await compareEngines(protocol, {
      attacker,
      nodes,
      ...(protocol === 'monitors' && { roles: { monitor: 0 }, property: ['no-forged-route', 'loop-freedom'] }),
    });
    expect(differing).toEqual([]);
    expect(compared).toBe(TOPOLOGIES[nodes][lazy.results[0].bounds.attackers]);
    const found = ({ results }) => results.map(({ verdict, counterexample }) => [verdict, counterexample]);
    expect(found(lazy)).toEqual(found(sweep));
    expect(lazy.results.map(({ verdict }) => verdict)).not.toContain('inconclusive');
  });
}
