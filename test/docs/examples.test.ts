import { spawn } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { cli, MAIN } from '../helpers/cli.js';
import { callsIn, firstMissing, PAGES, parsePage, ROOT } from './pages.js';

// A project in which holecheck is installed, with a folder for each page.
const project = mkdtempSync(join(tmpdir(), 'holecheck-docs-'));
afterAll(() => rmSync(project, { recursive: true, force: true }));
const bin = join(project, 'node_modules/.bin');
mkdirSync(bin, { recursive: true });
symlinkSync(ROOT, join(project, 'node_modules/holecheck'));
for (const name of ['vitest', 'xstate', 'graphology', 'fast-check', '@types'])
  symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name));
symlinkSync(MAIN, join(bin, 'holecheck'));
for (const name of ['vitest', 'tsc']) symlinkSync(join(ROOT, 'node_modules/.bin', name), join(bin, name));
writeFileSync(join(project, 'package.json'), '{ "type": "module" }');

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function shell(command, cwd) {
  const env = { PATH: bin + delimiter + process.env.PATH, NO_COLOR: '1' };
  const child = spawn('sh', ['-c', `exec 2>&1; ${command.replace(/(^|&& )npx /g, '$1')}`], { cwd, env });
  child.stdin.end();
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, output })));
}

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

describe.each(PAGES)('$path', ({ path, text, examples, mentions }) => {
  test('links only to files that exist', () => {
    const targets = text.replace(/```[\s\S]*?```|`[^`]*`/g, '').match(/(?<=\]\()[^)#:]+(?=[)#])/g) ?? [];
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(path), target)))).toEqual([]);
  });

  test('names only commands and flags that exist', () => expect(unknownWords(mentions)).toEqual([]));

  if (examples.some(({ command }) => command)) {
    test('has examples that run', async () => {
      const folder = join(project, path.replace(/\W/g, '-'));
      mkdirSync(folder);
      if (existsSync(join(ROOT, 'counterexamples')))
        cpSync(join(ROOT, 'counterexamples'), join(folder, 'counterexamples'), { recursive: true });
      for (const { file, body, command, output: expected, codes } of examples) {
        if (file) write(join(folder, file), body);
        if (!command) continue;
        const { code, output } = await shell(command, folder);
        const story = `$ ${command}\n${output}`;
        expect(codes ?? (/^(npx )?holecheck /.test(command) ? [0, 1, 3] : [0]), story).toContain(code);
        expect(firstMissing(expected, output), story).toBeUndefined();
      }
    });
  }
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
  expect(examples).toEqual([{ command: 'holecheck list # exits 2', output: ['b ... d', 'a'], codes: [2] }]);
  expect(firstMissing(examples[0].output, 'b  c d\nx\na')).toBeUndefined();
  expect(firstMissing(examples[0].output, 'a\nb c d')).toBe('a');
});
