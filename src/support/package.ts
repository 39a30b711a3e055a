import { createRequire } from 'node:module';
import { join } from 'node:path';

/** Loads a library at its first use, where the caller cannot wait for an `import()`. */
export const load: NodeJS.Require = createRequire(import.meta.url);

/** A path within this package, whether the caller runs from its own file or from the command's bundle. */
export function inPackage(...path: string[]): string {
  return join(load.resolve('holecheck/package.json'), '..', ...path);
}

export const ownVersion = (): string => load('holecheck/package.json').version;
