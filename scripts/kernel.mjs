// Compiles kernel/ to WebAssembly. As a program, it writes the result to the file that it is given.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = fileURLToPath(new URL('..', import.meta.url));
/** The host's part of the memory ends at 2304, and the heap begins at 16384: see src/search/lazy/layout.ts. */
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --memoryBase 2304 --initialMemory 2 --use abort=';

/** `edit` may change the text of each source, as the tests do to plant a fault. */
export async function compileKernel(edit = (text) => text) {
  let binary;
  const { error, stderr } = await asc.main(
    ['kernel/search.ts', '-o', 'kernel.wasm', '--baseDir', root, ...FLAGS.split(' ')],
    {
      readFile: (name) => (name.endsWith('.ts') ? edit(readFileSync(join(root, name), 'utf8')) : null),
      writeFile: (_, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`the kernel does not compile:\n${stderr}`);
  return binary;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const binary = await compileKernel();
  mkdirSync(dirname(process.argv[2]), { recursive: true });
  writeFileSync(process.argv[2], binary);
}
