import { test } from 'vitest';
import { PAGES, parsePage } from '../docs/pages.js';
import { runExamples } from '../docs/project.js';

test.each(PAGES.filter(({ text }) => /^```\w+ ns-3/m.test(text)))(
  '$path has examples that run on ns-3',
  ({ path, text }) => runExamples(path, parsePage(text, { hasNs3: true }).examples),
);
