// The lists in corpus/, which name each distinct attack. An entry is for its list's protocol unless it names another.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { replay } from '../dist/src/index.js';
import { loadModel } from '../dist/src/load/load.js';

export const CORPUS = fileURLToPath(new URL('../counterexamples', import.meta.url));
/** The folder of the corpus with attacks that audits have found. No list names them. */
export const COMPARED = 'comparison';
const LISTS = new URL('corpus/', import.meta.url);

export async function listedAttacks() {
  const attacks = [];
  for (const file of readdirSync(LISTS).sort()) {
    const list = file.replace(/\.mjs$/, '');
    for (const entry of (await import(new URL(file, LISTS))).default) {
      const { protocol = list, name, options, cause } = entry;
      const path = `${protocol}/${name}.json`;
      if (!/^[a-z\d]+(-[a-z\d]+)*$/.test(name ?? '') || typeof options?.property !== 'string' || !cause)
        throw new Error(`${file}: "${name}" needs a kebab-case name, one property and a cause`);
      if (attacks.some((other) => other.path === path)) throw new Error(`${file}: "${name}" is listed twice`);
      attacks.push({ ...entry, protocol, list, path });
    }
  }
  return attacks;
}

/** The verdict on an attack's network under each implementation, if its protocol has several. */
export async function underImplementations(counterexample) {
  const { presets = {} } =
    (await loadModel('protocol', counterexample.protocol.id)).definition.parameters.implementation ?? {};
  const results = [];
  for (const implementation of Object.keys(presets)) {
    const { outcome } = await replay(counterexample, { set: { implementation }, time: 10 });
    results.push({ set: { implementation }, verdict: { works: 'violated', fixed: 'holds' }[outcome] ?? outcome });
  }
  return results;
}
