import { createRequire } from 'node:module';

export const MERMAID_SCRIPT = createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js');

/** Rejects if Mermaid cannot read the diagram. */
export async function parseMermaid(diagram) {
  const [{ default: purifier }, { default: mermaid }] = await Promise.all([import('dompurify'), import('mermaid')]);
  // Parsing draws nothing, but calls a purifier that needs a browser.
  Object.assign(purifier, { addHook: () => {}, sanitize: (text) => text });
  await mermaid.parse(diagram);
}
