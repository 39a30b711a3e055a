// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const at = (path) => join(root, path);
const changedAt = (path) => (existsSync(at(path)) ? statSync(at(path)).mtimeMs : 0);

function run(command, args, shell = false) {
  // Standard output belongs to the job that follows.
  const { status } = spawnSync(command, args, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    shell,
  });
  if (status !== 0) process.exit(status ?? 1);
}

const isInstalled = ['typescript', 'xstate', 'assemblyscript'].every((name) => existsSync(at(`node_modules/${name}`)));
const install = (folder) =>
  run(
    'npm',
    ['ci', '--prefix', folder, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'],
    process.platform === 'win32',
  );
if (!isInstalled && !process.argv.includes('--installed')) install('.');
if (process.argv.includes('--tools') && !existsSync(at('tools/node_modules'))) install('tools');

const sources = ['src', 'models', 'properties', 'kernel']
  .filter((folder) => existsSync(at(folder)))
  .flatMap((folder) => [folder, ...readdirSync(at(folder), { recursive: true }).map((file) => join(folder, file))]);
const STAMP = 'dist/.built';
if ([...sources, 'tsconfig.json', 'package.json'].some((file) => changedAt(file) > changedAt(STAMP))) {
  // The stamp lists the sources. If one has gone, so must its output.
  const built = existsSync(at(STAMP)) ? readFileSync(at(STAMP), 'utf8').split('\n') : [''];
  if (built.some((file) => !sources.includes(file))) rmSync(at('dist'), { recursive: true, force: true });
  const KERNEL = 'dist/kernel.wasm';
  const isKernelStale = sources.some((file) => /^kernel|lazy.layout/.test(file) && changedAt(file) > changedAt(KERNEL));
  // It takes the second core. The compiler is WebAssembly too, and done before V8 could optimise it.
  const kernel =
    isKernelStale &&
    once(
      spawn(process.execPath, ['--liftoff-only', at('scripts/kernel.mjs'), at(KERNEL)], { stdio: ['ignore', 2, 2] }),
      'exit',
    );
  // `npm run typecheck` checks the types.
  run(process.execPath, [
    at('node_modules/typescript/bin/tsc'),
    '--noCheck',
    '--incremental',
    '--tsBuildInfoFile',
    'dist/.tsbuildinfo',
  ]);
  const { bundleCommand, bundleViewer } = await import('./bundle.mjs');
  await Promise.all([bundleCommand(), bundleViewer()]);
  if (kernel && (await kernel)[0] !== 0) process.exit(1);
  writeFileSync(at(STAMP), sources.join('\n'));
}
