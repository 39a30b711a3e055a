import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** What a plain check imports. With all that those import, it becomes one file, and the rest still loads when used. */
const CORE = /(cli[/\\](run|commands[/\\]check)|[/\\]aodv[/\\]index|attackers[/\\]classic|properties[/\\][\w-]+)\.js$/;

/** The command, from the compiled sources. Node takes longer to load a hundred small files than a small check takes. */
export async function bundleCommand() {
  const { dependencies } = JSON.parse(readFileSync(at('package.json'), 'utf8'));
  rmSync(at('dist/bin'), { recursive: true, force: true });
  await build({
    input: [at('dist/src/cli/main.js'), at('dist/src/worker.js')],
    platform: 'node',
    // That some of the catalogue is in the core is the point.
    checks: { ineffectiveDynamicImport: false },
    external: Object.keys(dependencies).map((name) => new RegExp(`^${name}(/|$)`)),
    output: { dir: at('dist/bin'), codeSplitting: { groups: [{ name: 'core', test: CORE }] } },
  });
  // `init` copies these.
  cpSync(at('models/protocols/examples'), at('dist/models/protocols/examples'), { recursive: true });
  chmodSync(at('dist/bin/main.js'), 0o755);
}

/** One script and one style sheet of src/report/browser, which each HTML page then carries inside it. */
export async function bundleViewer() {
  await build({
    input: at('src/report/browser/main.ts'),
    platform: 'browser',
    // An import of Node's modules is only a warning, and would break every page.
    onLog: (level, log, report) => report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log),
    output: { file: at('dist/browser/viewer.js'), format: 'iife', minify: true },
  });
  const sheets = ['base', 'trace', 'report', 'audit'].map((name) =>
    readFileSync(at(`src/report/browser/${name}.css`), 'utf8'),
  );
  writeFileSync(at('dist/browser/viewer.css'), sheets.join('').replace(/\n\s*/g, ' '));
}
