// Installs the package in an empty folder and uses each of its doors there: from `npm pack`'s file, and from a git URL,
// which takes what is committed. An argument `pack` or `git` picks one. It needs the npm registry.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const temporary = mkdtempSync(join(tmpdir(), 'holecheck-install-'));
// `npm run` puts the checkout's tools on the PATH and its settings in the environment, and a user has neither.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|prefix$/.test(name)));
env.PATH = env.PATH.replace(/[^:]*node_modules[^:]*:/g, '');

function run(cwd, [program, ...args], expected = 0) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  assert.equal(status, expected, `${program} ${args.join(' ')} ended with ${status}\n${stdout}${stderr}`);
  return stdout;
}

const SOURCES = {
  pack: () => join(temporary, run(root, ['npm', 'pack', '--silent', '--pack-destination', temporary]).trim()),
  git: () => `git+${pathToFileURL(root)}#${run(root, ['git', 'rev-parse', 'HEAD']).trim()}`,
};

const TEST = `import { testCounterexamples } from 'holecheck/vitest';
import { expect, test } from 'vitest';
import defence from './defence.js';

test('it stops the black hole', () => expect(defence).toWithstand('classic', { property: 'no-capture', nodes: 4 }), 60_000);
testCounterexamples('attacks', { expect: 'works' });
`;

/** The oldest release that the peer range allows, and the newest of each later major one. */
const VITESTS = ['3.2.0', '4', '5'];

/** A newer vitest may need a newer Node than ours does. */
function canRun(manifest) {
  const [oldest] = JSON.parse(readFileSync(manifest, 'utf8')).engines.node.match(/\d+/);
  return Number(process.versions.node.split('.')[0]) >= Number(oldest);
}

function tryOut(name) {
  const folder = join(temporary, name);
  const at = (file) => join(folder, file);
  const npx = (line, expected) => run(folder, ['npx', '--no', '--', ...line.split(' ')], expected);
  const install = (...names) =>
    run(folder, ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...names]);
  const step = (what, act) => {
    act();
    console.log(`${name}: ${what}`);
  };
  mkdirSync(folder);
  writeFileSync(at('package.json'), '{ "type": "module" }');

  step('installs, with no warning that the README does not explain', () => {
    const { status, stderr } = spawnSync(
      'npm',
      ['install', '--no-audit', '--no-fund', '--prefer-offline', SOURCES[name]()],
      { cwd: folder, env, encoding: 'utf8' },
    );
    assert.equal(status, 0, stderr);
    assert.deepEqual(
      stderr.split('\n').filter((line) => /warn/i.test(line) && !line.includes('install-scripts')),
      [],
    );
  });
  step('checks', () =>
    assert.match(npx('holecheck check risaodv --attacker low-seq --out attacks', 1), /violates no-capture: 3 nodes/),
  );
  step('writes the viewer', () => {
    const page = npx('holecheck show attacks/risaodv.low-seq.no-capture.json --format html');
    assert.match(page, /<style>.{1000}.*<script>.{1000}/s);
  });
  step("runs a user's defence in workers", () => {
    npx('holecheck init defence.ts');
    // The pool starts only for a job that lasts, so the file takes its time in the main thread.
    const spy = `import { writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
if (isMainThread) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
else writeFileSync('worker-ran', '');
export { default } from './defence.ts';`;
    writeFileSync(at('spy.ts'), spy);
    npx('holecheck matrix spy.ts --nodes 4 --workers 2 --html report.html');
    assert.ok(existsSync(at('worker-ran')), 'no worker loaded the defence');
    assert.match(readFileSync(at('report.html'), 'utf8'), /"charts":\[\{"name"/);
  });
  step('ships its schemas', () => run(folder, ['node', '-e', "require('holecheck/schemas/counterexample.json')"]));

  install('xstate@5.18.2', 'graphology');
  step("runs the examples of docs/xstate.md beside the user's own XState", () => {
    const page = readFileSync(at('node_modules/holecheck/docs/xstate.md'), 'utf8');
    for (const [, file, text] of page.matchAll(/^```\w+ title="(.+)"\n([\s\S]*?)^```$/gm))
      writeFileSync(at(file), text);
    for (const [, command, output] of page.matchAll(/^\$ (.+)\n(.+?)( \.\.\.)?$/gm)) {
      const printed = command.startsWith('node ') ? run(folder, command.split(' ')) : npx(command);
      assert.ok(printed.replace(/ +/g, ' ').includes(output), `${command} printed\n${printed}`);
    }
  });

  // The oldest compiler that the declarations are known to suit.
  install(name === 'pack' ? 'typescript@6' : `typescript@${devDependencies.typescript}`);
  step('type-checks that defence, and our declarations with it', () => {
    const tsc = 'tsc --strict --module nodenext --noEmit';
    npx(`${tsc} defence.ts screen.ts`);
    writeFileSync(at('wrong.ts'), readFileSync(at('defence.ts'), 'utf8').replace('trustReply:', 'trustReplay:'));
    assert.match(npx(`${tsc} wrong.ts`, 2), /trustReplay/);
  });
  writeFileSync(at('defence.test.ts'), TEST);
  for (const version of name === 'pack' ? VITESTS : [devDependencies.vitest]) {
    install(`vitest@${version}`);
    step(`tests it with holecheck/vitest on vitest ${version}`, () => {
      npx('tsc --strict --module nodenext --noEmit --skipLibCheck defence.test.ts');
      // `skipLibCheck` hides a clash with vitest's own declaration, so that one is checked as a source.
      const declarations = readFileSync(at('node_modules/holecheck/dist/src/vitest.d.ts'), 'utf8');
      const [, heading] = /declare module 'vitest' \{\s*(interface Matchers.*?) extends/s.exec(declarations);
      writeFileSync(at('clash.ts'), `import 'vitest';\ndeclare module 'vitest' { ${heading} { probe(): void } }`);
      npx('tsc --strict --module nodenext --noEmit --skipLibCheck clash.ts');
      if (canRun(at('node_modules/vitest/package.json')))
        assert.equal(JSON.parse(npx('vitest run --reporter=json')).numPassedTests, 5);
    });
  }
}

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) tryOut(name);
} finally {
  rmSync(temporary, { recursive: true, force: true });
}
