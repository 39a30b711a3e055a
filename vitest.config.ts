import { execFileSync } from 'node:child_process';
import { dirname, relative, resolve } from 'node:path';
import { defineConfig, type Plugin } from 'vitest/config';

const root = import.meta.dirname;

/** Tests name the sources and get the build. It is what ships, and a search runs several times faster in it. */
const built: Plugin = {
  name: 'built',
  enforce: 'pre',
  configResolved: () => void execFileSync(process.execPath, [resolve(root, 'scripts/ready.mjs')], { stdio: 'inherit' }),
  resolveId(source, importer) {
    const path = importer && source.startsWith('.') ? relative(root, resolve(dirname(importer), source)) : '';
    return /^(src|models|properties)[/\\]/.test(path) ? resolve(root, 'dist', path) : undefined;
  },
};

// The mode picks the files: `test` by default, `slow` and `long` for those that take longer, `rendered` for Chromium and TeX,
// and `real` for ns-3, ns-2 and tshark.
export default defineConfig(({ mode }) => ({
  plugins: [built],
  test: {
    include: [`test/**/*.${mode}.ts`],
    server: { deps: { external: [/\/dist\//] } },
    // The main process only waits, so it needs no core of its own.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
