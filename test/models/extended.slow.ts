// A user's model gets checks that a built-in one is spared, so each built-in must pass them as the base of another.
import { expect, it } from 'vitest';
import { check } from '../../src/index.js';
import { CATALOGUE } from '../../src/load/catalogue.js';

it.each(Object.keys(CATALOGUE.protocol))('%s has the same verdicts when a user extends it', async (id) => {
  const { default: base } = await CATALOGUE.protocol[id]();
  const options = { nodes: 5, sends: 'quiet', keepGoing: true, caveats: false };
  const verdicts = async (protocol) => (await check(protocol, options)).results.map(({ verdict }) => verdict);
  expect(await verdicts(base.extend({ id }))).toEqual(await verdicts(id));
});
