// Compiles a C++ program against the ns-3 of this machine, once for each version of either.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';
import { HolecheckError, InputError } from '../support/errors.js';
import { inPackage } from '../support/package.js';
import { findNs3, type Installation } from './ns3-install.js';

export const SOURCES = inPackage('drivers', 'ns-3');

export interface Build {
  /** For messages: "the driver" or "the radio". */
  readonly what: string;
  readonly source: string;
  readonly flags: readonly string[];
  /** What else the user can do who has no ns-3. */
  readonly alternative: string;
}

/** The words of a variable, which may stand in quotes as for `make`. */
const wordsOf = (text = ''): string[] =>
  (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/(["'])(.*?)\1/g, '$2'));

/** The compiler and its flags. The user's come last, and so win. */
function compilerFor({ flags }: Build, ns3: Installation): string[] {
  const [compiler = 'g++', ...own] = wordsOf(process.env.CXX);
  return [compiler, ...own, ...ns3.compileFlags, '-w', `-I${SOURCES}`, ...flags, ...wordsOf(process.env.CXXFLAGS)];
}

function failureOf({ what, source, alternative }: Build, ns3: Installation, error: unknown): HolecheckError {
  const missing = (need: string): HolecheckError => {
    const advice = 'On Debian or Ubuntu: apt install g++ libns3-dev. For a source build, set NS3_DIR to its folder.';
    return new HolecheckError('no-ns-3', `${what} for ns-3 needs ${need}. ${advice} ${alternative}`);
  };
  const { code, path, stderr = '' } = error as { code?: unknown; path?: string; stderr?: string };
  if (code === 'ENOENT') return missing(`a C++ compiler, and ${path} is not there`);
  if (
    /ns3\/[\w-]+\.h(?:: No such file|' file not found)|(?:cannot find|unable to find|not found).*(?:-l|')ns3/.test(
      stderr,
    )
  )
    return missing("ns-3's headers and libraries");
  const lines = stderr.split('\n');
  const first = lines.find((line) => /error|undefined reference/.test(line)) ?? lines[0];
  return new InputError(source, undefined, `it does not compile against ns-${ns3.version ?? 3}: ${first}`);
}

/** The path of the program. */
export async function compiled(build: Build, onCompile?: (notice: string) => void): Promise<string> {
  const [{ what, source }, ns3] = [build, findNs3()];
  const [compiler, ...flags] = compilerFor(build, ns3);
  const linkFlags = [...wordsOf(process.env.LDFLAGS), ...ns3.linkFlags];
  const compile = (...args: string[]): Promise<{ stdout: string }> =>
    promisify(execFile)(compiler!, [...flags, source, ...args], { maxBuffer: 2 ** 26 }).catch((error) => {
      throw failureOf(build, ns3, error);
    });

  // The key has our and the user's code in full, and all else by its dates. To list the headers takes a second.
  const ours = readdirSync(SOURCES).map((name) => join(SOURCES, name));
  const isKnown = ours.includes(source) && ns3.libraries.length > 0;
  const headers = isKnown ? [] : (await compile('-M')).stdout.split(/(?<!\\)\s+/);
  const hash = createHash('sha256').update([compiler, ...flags, ...linkFlags].join(' '));
  for (const file of [source, ...ours]) hash.update(readFileSync(file));
  for (const file of [...ns3.libraries, ...headers.map((word) => word.replaceAll('\\ ', ' ').trim())])
    if (existsSync(file) && file !== source && !ours.includes(file)) hash.update(`${file} ${statSync(file).mtimeMs}`);

  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'holecheck');
  const program = join(folder, `ns3-${hash.digest('hex').slice(0, 24)}`);
  if (existsSync(program)) return program;
  onCompile?.(`compiling ${what} into ${folder}, which takes some seconds and is done once`);
  const draft = `${program}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(folder, { recursive: true });
  } catch {
    throw new InputError(folder, undefined, `${what} cannot be kept here. Set XDG_CACHE_HOME to another folder.`);
  }
  try {
    await compile('-o', draft, ...linkFlags);
    renameSync(draft, program);
  } finally {
    rmSync(draft, { force: true });
  }
  return program;
}
