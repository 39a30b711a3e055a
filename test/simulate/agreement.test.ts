import { expect, it } from 'vitest';
import { CATALOGUE } from '../../src/load/catalogue.js';
import { plainDriver } from '../../src/machine/driver.js';
import { planOf } from '../../src/options/simulation/plan.js';
import { Simulation } from '../../src/simulate/simulation.js';

function resultOf(simulation) {
  while (simulation.advance());
  return simulation.result();
}

const [protocols, attackers] = [CATALOGUE.protocol, CATALOGUE.attacker].map(Object.keys);
const pairs = Array.from({ length: Math.max(protocols.length, attackers.length) }, (_, i) => [
  protocols[i % protocols.length],
  attackers[i % attackers.length],
  i + 1,
]);

it.each(pairs)(
  "%s under %s runs as on XState's public functions, and each packet has one fate",
  async (protocol, attacker, seed) => {
    const options = {
      attacker,
      nodes: 9,
      area: [600, 300],
      speed: 50,
      pause: 0,
      flows: 2,
      rate: 2,
      loss: 0.02,
      duration: 12,
    };
    const [{ setupOf }] = (await planOf([protocol], options)).cells;
    const result = resultOf(new Simulation(setupOf(seed)));
    expect(result).toEqual(resultOf(new Simulation({ ...setupOf(seed), isAudited: true }, { driver: plainDriver })));
    expect(result.sent).toBeGreaterThan(30);
    expect(Object.values(result.lost).reduce((sum, count) => sum + count, result.delivered)).toBe(result.sent);
  },
);
