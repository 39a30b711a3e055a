import { readFileSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { compileKernel } from '../../scripts/kernel.mjs';
import { Kernel } from '../../src/search/lazy/kernel.js';

/** From now on the searches run a kernel with this change to its source. */
export async function plant(right, wrong) {
  const faulty = await compileKernel((text) => text.replace(right, wrong));
  expect(Buffer.from(faulty).equals(readFileSync('dist/kernel.wasm')), 'the source has no such line').toBe(false);
  vi.spyOn(Kernel, 'module').mockReturnValue(new WebAssembly.Module(faulty));
}
