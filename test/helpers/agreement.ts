import { check } from '../../src/index.js';

/** The topologies on which the lazy search and the plain sweep give different verdicts, and how many were compared. */
export async function compareEngines(protocol, options) {
  const lazy = await check(protocol, { ...options, each: true, caveats: false, engine: 'lazy' });
  const sweep = await check(protocol, { ...options, each: true, caveats: false, engine: 'sweep' });
  const differing = sweep.topologies.filter(
    (topology, i) => JSON.stringify(topology) !== JSON.stringify(lazy.topologies[i]),
  );
  return { compared: sweep.topologies.length, differing: differing.map(({ links }) => links), lazy, sweep };
}
