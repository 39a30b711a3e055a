import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { firstMissing, PAGES, README, ROOT } from './pages.js';
import { runExamples, shell } from './project.js';

const withCommands = PAGES.filter((page) => page !== README && page.examples.some(({ command }) => command));

test.each(withCommands)('$path has examples that run', ({ path, examples }) => runExamples(path, examples));

test('npm start tells the story that the README shows, on one screen', async () => {
  const { code, output } = await shell('node scripts/start.mjs', ROOT);
  const shown = /```text\n([^`]*)```/.exec(README.text)[1].split('\n').filter(Boolean);
  expect([code, firstMissing(shown, output)]).toEqual([0, undefined]);
  expect(output.split('\n').length).toBeLessThanOrEqual(24);
  expect(existsSync(/Open (.*)/.exec(output)[1])).toBe(true);
});
