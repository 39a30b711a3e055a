import { expect } from 'vitest';
import { check } from '../../src/index.js';

/** The topologies on which the lazy search and the plain sweep give different verdicts, and how many were compared. */
export async function compareEngines(protocol, options) {
  const lazy = await check(protocol, { ...options, each: true, caveats: false, engine: 'lazy' });
  const sweep = await check(protocol, { ...options, each: true, caveats: false, engine: 'sweep' });
  // With nothing to compare, nothing would differ.
  expect(sweep.topologies).not.toEqual([]);
  expect(lazy.topologies).toHaveLength(sweep.topologies.length);
  const differing = sweep.topologies.filter(
    (topology, i) => JSON.stringify(topology) !== JSON.stringify(lazy.topologies[i]),
  );
  return { compared: sweep.topologies.length, differing: differing.map(({ links }) => links), lazy, sweep };
}
