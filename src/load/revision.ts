// A model as it was at a git revision, such as HEAD~1:defence.ts. The revision's files go to a folder, so that its imports are its own too.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, posix } from 'node:path';
import process from 'node:process';
import { UsageError } from '../support/errors.js';
import { isModelFile } from './load.js';

export interface Checkout {
  readonly file: string;
  /** The folder that stands for the repository. */
  readonly root: string;
  remove(): void;
}

/** No model imports a larger file. */
const MAX_BYTES = 4_000_000;

export const namesRevision = (reference: unknown): reference is string =>
  typeof reference === 'string' &&
  isModelFile(reference) &&
  /^[^:]+:/.test(reference) &&
  !isAbsolute(reference) &&
  !existsSync(reference);

function git(
  args: readonly string[],
  fault: string,
  options: { cwd?: string; input?: string; env?: NodeJS.ProcessEnv } = {},
): string {
  try {
    return execFileSync('git', args, { ...options, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 30 });
  } catch (error) {
    throw new UsageError(
      (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'to read a revision, git must be installed.' : fault,
    );
  }
}

/** The path is from the working directory, or else from the top of the repository. */
export function checkOut(reference: string): Checkout {
  const [, revision, path] = reference.match(/^(.+):([^:]+)$/s) as [string, string, string];
  const [top, prefix] = git(
    ['rev-parse', '--show-toplevel', '--show-prefix'],
    `${reference}: there is no such file, and this is no git repository.`,
  ).split('\n') as [string, string];
  const unknown = `${reference}: git knows no revision ${revision}. In CI, a shallow clone may lack it: fetch the whole history.`;
  const tree = git(['rev-parse', '--verify', '--end-of-options', `${revision}^{tree}`], unknown).trim();
  const entries = git(['ls-tree', '-r', '-l', '-z', '--full-tree', tree], unknown).matchAll(
    /blob \w+ +(\d+)\t([^\0]+)/g,
  );
  const files = [...entries].flatMap(([, size, name]) => (Number(size) <= MAX_BYTES ? name! : []));
  const name = [posix.join(prefix, path), posix.normalize(path)].find((each) => files.includes(each));
  if (!name) throw new UsageError(`${reference}: the revision ${revision} has no file ${path}.`);

  const folder = mkdtempSync(join(tmpdir(), 'holecheck-revision-'));
  const [root, remove] = [join(folder, 'tree'), (): void => rmSync(folder, { recursive: true, force: true })];
  try {
    // An index of our own leaves the user's alone.
    const own = { cwd: top, env: { ...process.env, GIT_INDEX_FILE: join(folder, 'index') } };
    const failed = `${reference}: git could not write its files.`;
    git(['read-tree', '--no-sparse-checkout', tree], failed, own);
    git(['checkout-index', `--prefix=${root}/`, '-z', '--stdin'], failed, { ...own, input: files.join('\0') });
    for (let at = name; at !== '.'; ) {
      at = dirname(at);
      const [installed, link] = [join(top, at, 'node_modules'), join(root, at, 'node_modules')];
      if (existsSync(installed) && !existsSync(link)) symlinkSync(installed, link, 'junction');
    }
  } catch (error) {
    remove();
    throw error;
  }
  return { file: join(root, name), root, remove };
}
