// Finds ns-3, whether a package manager put it there or it was built from source, and says how to compile against it.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { InputError } from '../support/errors.js';

export interface Installation {
  /** Such as 3.37, where the libraries' names tell. */
  readonly version?: string;
  readonly compileFlags: readonly string[];
  readonly linkFlags: readonly string[];
  /** The files of the libraries. */
  readonly libraries: readonly string[];
}

const MODULES = ['aodv', 'internet', 'wifi', 'propagation', 'mobility', 'network', 'core'];
const PREFIXES = ['/usr/local', '/usr', '/opt/homebrew'];
/** libns3-core.so on Debian, libns3.35-core.so on Ubuntu 22.04, and libns3.45-core-default.so from source. */
const CORE = /^libns3(?:\.[\d.]+|-dev)?-core(?:-\w+)?\.(?:so|dylib)$/;

function filesIn(folder: string): string[] {
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
}

/** The folder itself, and those in it whose names fit. */
const withSubfolders = (folder: string, name: RegExp): string[] => [
  folder,
  ...filesIn(folder).flatMap((each) => (name.test(each) ? join(folder, each) : [])),
];

/** Each release compiles with the standard that it was written for. */
function standardOf(release: number | undefined): string {
  if (release === undefined || release >= 46) return '-std=c++2b';
  return release >= 41 ? '-std=c++2a' : '-std=c++17';
}

function installationAt(root: string): Installation | undefined {
  const include = [...withSubfolders(join(root, 'include'), /^ns3[.-]/), root].find((folder) =>
    existsSync(join(folder, 'ns3', 'aodv-routing-protocol.h')),
  );
  // Of several build profiles, the one that was built last.
  const [core] = [...withSubfolders(join(root, 'lib'), /-linux-/), join(root, 'lib64')]
    .flatMap((folder) => filesIn(folder).flatMap((name) => (CORE.test(name) ? { folder, name } : [])))
    .filter(({ folder, name }) => existsSync(join(folder, name)))
    .sort((a, b) => statSync(join(b.folder, b.name)).mtimeMs - statSync(join(a.folder, a.name)).mtimeMs);
  if (!include || !core) return undefined;
  const libraries = MODULES.map((module) => join(core.folder, core.name.replace('-core', `-${module}`)));
  const release = /libns3(?:\.|-core\.so\.)(\d\d[\d.]*)[^/]*$/.exec(realpathSync(libraries.at(-1)!))?.[1];
  return {
    version: release && `3.${release}`,
    compileFlags: [standardOf(release ? Number.parseInt(release, 10) : undefined), `-I${include}`],
    linkFlags: [...libraries, '-Xlinker', '-rpath', '-Xlinker', core.folder],
    libraries,
  };
}

/** That of `NS3_DIR`, or else the system's. With neither, `CXXFLAGS` and `LDFLAGS` may still lead to one. */
export function findNs3(): Installation {
  const given = process.env.NS3_DIR;
  const roots = given ? [resolve(given, 'build'), resolve(given)] : PREFIXES;
  const found = roots.map(installationAt).find(Boolean);
  if (found) return found;
  if (given) {
    const cause =
      'NS3_DIR names this folder, which has no built ns-3 with the modules aodv and wifi as shared libraries';
    throw new InputError(given, undefined, cause);
  }
  return { compileFlags: ['-std=c++2a'], linkFlags: MODULES.map((module) => `-lns3-${module}`), libraries: [] };
}
