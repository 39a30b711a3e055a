import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { cli } from '../helpers/cli.js';
import { anchorsIn, brokenRows, callsIn, firstMissing, linksIn, PAGES, parsePage, README, ROOT } from './pages.js';
import { project, runExamples, shell, write } from './project.js';

const helpOf = async (...args) => (await cli([...args, '--help'])).out;
const COMMANDS = [
  ...(await helpOf())
    .split('Commands:')[1]
    .split('\n\n')[0]
    .matchAll(/^ {2}([a-z-]+)/gm),
]
  .map(([, name]) => name)
  .filter((name) => name !== 'help');
const HELP = Object.fromEntries(await Promise.all(COMMANDS.map(async (name) => [name, await helpOf(name)])));

function unknownWords(lines) {
  return lines.flatMap(callsIn).flatMap(({ name, flags }) => {
    if (!HELP[name]) return name === 'help' ? [] : [name];
    const known = HELP[name].split(/\nExamples?:/)[0].match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
    return flags.filter((flag) => !known.includes(flag)).map((flag) => `${name} ${flag}`);
  });
}

describe.each(PAGES)('$path', ({ path, text, mentions, unrun }) => {
  test('links only to files and headings that exist', () => {
    const isBroken = ([target, anchor]) => {
      const file = target ? join(ROOT, dirname(path), target) : join(ROOT, path);
      return !existsSync(file) || (anchor && !anchorsIn(readFileSync(file, 'utf8')).includes(anchor));
    };
    expect(linksIn(text).filter(isBroken)).toEqual([]);
  });

  test('has whole tables', () => expect(brokenRows(text)).toEqual([]));

  // `npm run verify install` runs these.
  test('has no command that no test runs', () =>
    expect(unrun.filter((line) => !/^npm (init|install) /.test(line))).toEqual([]));

  test('names only commands and flags that exist', () => expect(unknownWords(mentions)).toEqual([]));
});

test('the manual has at most 40,000 words, and the README leads to each page', () => {
  const manual = PAGES.filter(({ path }) => path === README.path || path.startsWith('docs/'));
  expect(manual.flatMap(({ text }) => text.split(/\s+/)).length).toBeLessThanOrEqual(40_000);
  const pages = manual.map(({ path }) => path).filter((path) => /^docs\/[^/]+$/.test(path));
  expect(pages.filter((page) => !README.text.includes(`(${page}`))).toEqual([]);
});

test('the manual names all that the library exports', () => {
  const code = PAGES.flatMap(({ text }) => text.match(/```[\s\S]*?```|`[^`]*`/g) ?? []).join(' ');
  const words = new Set(code.match(/[\w-]+/g));
  // A model goes by its id.
  const missing = Object.entries(library).filter(([name, value]) => !words.has(name) && !words.has(value.id));
  expect(missing.map(([name]) => name)).toEqual([]);
});

// The other pages take minutes, so examples.slow.ts runs them.
test('the README has examples that run', () => {
  expect(README.examples.filter(({ command }) => command)).not.toEqual([]);
  return runExamples(README.path, README.examples);
});

test('no example has a time limit, which would tie its exit code to the machine', () => {
  const calls = PAGES.flatMap(({ examples }) => examples).flatMap(({ command = '' }) => callsIn(command));
  expect(calls.length).toBeGreaterThan(20);
  expect(calls.filter(({ flags }) => flags.includes('--time'))).toEqual([]);
});

test('the TypeScript files of the manual type-check against the declarations', async () => {
  const folder = join(project, 'types');
  for (const { path, examples } of PAGES) {
    const files = examples.filter(({ file }) => file?.endsWith('.ts'));
    for (const [i, { file, body }] of files.entries()) {
      // A file that a page rewrites is checked in each of its versions.
      const isLast = files.findLastIndex((other) => other.file === file) === i;
      write(join(folder, path, isLast ? file : file.replace(/\.ts$/, `.${i}.ts`)), body);
    }
  }
  expect(readdirSync(join(folder, 'docs'))).toContain('protocols.md');
  write(join(folder, 'index.ts'), "import 'holecheck';");
  const compilerOptions = { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types: ['node'] };
  write(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(await shell('tsc', folder)).toEqual({ code: 0, output: '' });
});

test.each(COMMANDS)('%s --help has an example, with flags that exist', (name) => {
  const examples = (HELP[name].split(/\nExamples?:\n/)[1] ?? '').split('\n').map((line) => line.trim());
  expect(examples.flatMap(callsIn).map((call) => call.name)).toContain(name);
  expect(unknownWords(examples)).toEqual([]);
});

test('a stale example would be noticed', () => {
  const { examples, mentions } = parsePage(
    '`holecheck guess x`\n```sh ns-3\nholecheck check aodv --node 9\n```\n```console\n$ holecheck list # exits 2\nb ... d\na\n```',
  );
  expect(unknownWords(mentions)).toEqual(['guess', 'check --node']);
  expect(examples).toEqual([{ command: 'holecheck list # exits 2', output: ['b ... d', 'a'], code: 2 }]);
  expect(parsePage('```sh\nholecheck list\n```').examples).toEqual([
    { command: 'holecheck list', output: [], code: 0 },
  ]);
  expect(brokenRows('| a | b |\n| - | - |\n| c |\n\n| d |\n')).toEqual(['| c |', '| d |']);
  expect(firstMissing(examples[0].output, 'b  c d\nx\na')).toBeUndefined();
  expect(firstMissing(examples[0].output, 'a\nb c d')).toBe('a');
});
