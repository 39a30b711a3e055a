// Finds the examples in the manual. A code block's first line says how it is tested:
//
//   ```sh            Each line that starts with `holecheck`, `npx`, `node`, `printf` or `sed` runs in a folder of the page's own, which
//                    holds `counterexamples/`. It must exit with 0, or with the code of its `# exits N`.
//   ```console       The same for each `$ ` line. The lines below it must come in its output, in order, and `...`
//                    stands for any text.
//   ```sh ns-3       It needs ns-3, and runs in `npm run verify real`.
//   ```ts title="f"  Is written to the file `f` for the commands after it. TypeScript is type-checked, and whatever
//                    the language, a block with no title is a fragment.
//
// Wherever a command of ours stands, in a block or in inline code, its name and flags must exist.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const BLOCK = /^ *```(\w*)(.*)\n([\s\S]*?)^ *```$/gm;
const RUNNABLE = /^(holecheck|npx (holecheck|vitest|tsc)|node|printf|sed) /;

function commandsOf(language, body) {
  const text = body.replace(/ \\\n\s*/g, ' ');
  const entries =
    language === 'console'
      ? text.split(/^\$ /m).slice(1)
      : ['sh', 'bash', 'shell'].includes(language)
        ? text.split('\n')
        : [];
  return entries.map((entry) => {
    const [command, ...output] = entry.trim().split('\n');
    const code = Number(/# exits (\d+)/.exec(command)?.[1] ?? 0);
    return { command, output: output.filter((line) => line.trim()), code };
  });
}

export function parsePage(text, { hasNs3 = false } = {}) {
  const [examples, unrun] = [[], []];
  const mentions = [...text.replace(BLOCK, '').matchAll(/`([^`]+)`/g)].map(([, code]) => code);
  for (const [, language, marks, body] of text.matchAll(BLOCK)) {
    const file = /title="([^"]+)"/.exec(marks)?.[1];
    if (file) examples.push({ file, body });
    const commands = commandsOf(language, body);
    mentions.push(...commands.map(({ command }) => command));
    unrun.push(...commands.flatMap(({ command }) => (command && !RUNNABLE.test(command) ? command : [])));
    if (hasNs3 || !marks.includes('ns-3')) examples.push(...commands.filter(({ command }) => RUNNABLE.test(command)));
  }
  return { examples, mentions, unrun };
}

const withoutBlocks = (text) => text.replace(BLOCK, '');

/** The targets of its links into the repository, each as a path and an anchor. */
export function linksIn(text) {
  const targets = withoutBlocks(text).match(/(?<=\]\()[^):\s]+(?=\))/g) ?? [];
  return targets.map((target) => target.split('#'));
}

/** As GitHub makes them of its headings. */
export function anchorsIn(text) {
  const headings = withoutBlocks(text).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\s-]/g, '')
      .replaceAll(' ', '-'),
  );
}

/** The rows that have another number of cells than their table's header, and headers with no rule below them. */
export function brokenRows(text) {
  const cellsOf = (row) => row.split(/(?<!\\)\|/).length;
  return (withoutBlocks(text).match(/(^\|.*\n)+/gm) ?? []).flatMap((table) => {
    const [header, rule = '', ...rows] = table.trimEnd().split('\n');
    return /^[|:\s-]+$/.test(rule) ? [rule, ...rows].filter((row) => cellsOf(row) !== cellsOf(header)) : [header];
  });
}

/** Each call of holecheck in a line of shell, as its command and its flags. */
export function callsIn(line) {
  const calls = line.replace(/(^|\s)#.*/, '').matchAll(/(?:^|[;&|(] *|npx |do )holecheck\s+([a-z][\w-]*)([^;&|]*)/g);
  return [...calls].map(([, name, rest]) => ({ name, flags: rest.match(/(?<=\s)--[a-z][\w-]*/g) ?? [] }));
}

/** The first expected line that the output lacks, at its place. */
export function firstMissing(expected, output) {
  const squeeze = (line) => line.trim().replace(/\s+/g, ' ');
  const lines = output.split('\n').map(squeeze);
  let at = 0;
  return expected.find((line) => {
    if (line.trim() === '...') return false;
    const parts = squeeze(line).split('...');
    const pattern = new RegExp(`^${parts.map((part) => part.replace(/[^\w\s]/g, '\\$&')).join('.*')}$`);
    at = lines.findIndex((candidate, i) => i >= at && pattern.test(candidate)) + 1;
    return at === 0;
  });
}

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
]
  .filter((path) => path.endsWith('.md') && existsSync(join(ROOT, path)))
  .map((path) => {
    const text = readFileSync(join(ROOT, path), 'utf8');
    return { path, text, ...parsePage(text) };
  });

export const README = PAGES[0];
