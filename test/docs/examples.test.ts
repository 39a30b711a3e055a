import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { cli } from '../helpers/cli.js';
import { callsIn, firstMissing, PAGES, parsePage, README, ROOT } from './pages.js';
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

describe.each(PAGES)('$path', ({ path, text, mentions }) => {
  test('links only to files that exist', () => {
    const targets = text.replace(/```[\s\S]*?```|`[^`]*`/g, '').match(/(?<=\]\()[^)#:]+(?=[)#])/g) ?? [];
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(path), target)))).toEqual([]);
  });

  test('names only commands and flags that exist', () => expect(unknownWords(mentions)).toEqual([]));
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
    '`holecheck prove x`\n```sh slow\nholecheck check aodv --node 9\n```\n```console\n$ holecheck list # exits 2\nb ... d\na\n```',
  );
  expect(unknownWords(mentions)).toEqual(['prove', 'check --node']);
  expect(examples).toEqual([{ command: 'holecheck list # exits 2', output: ['b ... d', 'a'], code: 2 }]);
  expect(parsePage('```sh\nholecheck list\n```').examples).toEqual([
    { command: 'holecheck list', output: [], code: 0 },
  ]);
  expect(firstMissing(examples[0].output, 'b  c d\nx\na')).toBeUndefined();
  expect(firstMissing(examples[0].output, 'a\nb c d')).toBe('a');
});
