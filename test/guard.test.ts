import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { matrix } from '../src/index.js';

const baseline = fileURLToPath(new URL('guard.baseline.json', import.meta.url));

// A cell that got better needs a reason too: a fault in an engine shows as an attack that is no longer found.
it('keeps the verdicts of the built-in protocols (after a deliberate change: npm run generate baseline)', async () => {
  const { options } = JSON.parse(readFileSync(baseline, 'utf8'));
  const { comparison } = await matrix([], { ...options, baseline, caveats: false, workers: 1 });
  expect(comparison).toEqual({ worse: [], better: [], other: [], differences: [] });
});
