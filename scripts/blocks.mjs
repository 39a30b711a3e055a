// The generated blocks of the manual's pages.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeAtomically } from '../dist/src/support/files.js';

const BLOCK = /(?<=^<!-- generated: (.+) -->\n)[\s\S]*?(?=^<!-- end -->$)/gm;

export const pathOf = (page) => fileURLToPath(new URL(`../docs/${page}`, import.meta.url));

/** The text of each block of a page, by its name. */
export const blocksOf = (page) =>
  Object.fromEntries(
    [...readFileSync(pathOf(page), 'utf8').matchAll(BLOCK)].map(([text, name]) => [name, text.trim()]),
  );

export function rewrite(page, blocks) {
  const lost = Object.keys(blocks).find((name) => blocks[name] && !(name in blocksOf(page)));
  if (lost) throw new Error(`docs/${page} has no place for the block "${lost}".`);
  const text = readFileSync(pathOf(page), 'utf8');
  writeAtomically(
    pathOf(page),
    text.replace(BLOCK, (old, name) => (name in blocks ? `\n${blocks[name]}\n\n` : old)),
  );
}
