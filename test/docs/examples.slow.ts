import { test } from 'vitest';
import { PAGES, README } from './pages.js';
import { runExamples } from './project.js';

const withCommands = PAGES.filter((page) => page !== README && page.examples.some(({ command }) => command));

test.each(withCommands)('$path has examples that run', ({ path, examples }) => runExamples(path, examples));
