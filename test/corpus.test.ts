import { statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { expect, it } from 'vitest';
import { CORPUS, listedAttacks } from '../scripts/attacks.mjs';
import { counterexampleFiles } from '../src/counterexample/files.js';
import { readCounterexamples, replay } from '../src/index.js';

const REVIEWABLE_BYTES = 40_000;
const files = counterexampleFiles(CORPUS).map((file) => [relative(CORPUS, file).replaceAll(sep, '/'), file]);

it('holds the listed and the compared attacks, and no others (npm run generate corpus)', async () => {
  const listed = (await listedAttacks()).map(({ path }) => path);
  const isCompared = (name) => /^comparison\/[\w-]+\.[\w-]+\.json$/.test(name);
  expect(files.flatMap(([name]) => (isCompared(name) ? [] : name)).sort()).toEqual(listed.sort());
});

it.each(files)('%s replays step by step, and is small enough to review', async (_, file) => {
  const [saved] = await readCounterexamples(file);
  const { detail, counterexample } = await replay(saved);
  expect(detail).toBe(`the saved steps still violate ${saved.property.id}`);
  expect(counterexample.reason).toBe(saved.reason);
  expect(statSync(file).size).toBeLessThan(REVIEWABLE_BYTES);
});
