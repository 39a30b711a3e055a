// npm run generate baseline: saves the small matrix that test/guard.test.ts compares with, keeping what a comparison reads.
import { fileURLToPath } from 'node:url';
import { matrix } from '../dist/src/index.js';
import { writeAtomically } from '../dist/src/support/files.js';
import { formatJson } from '../dist/src/support/json.js';

const options = { nodes: 4, attacker: ['none', 'classic', 'low-seq', 'gray-hole'] };
const { version, results } = await matrix([], { ...options, caveats: false });
const cells = results
  .filter(({ verdict }) => verdict !== 'not-applicable')
  .map(({ protocol, attacker, property, verdict, counterexample }) => ({
    ...{ protocol, attacker, property, verdict },
    counterexample: counterexample && { nodes: counterexample.nodes },
  }));
const file = fileURLToPath(new URL('../test/guard.baseline.json', import.meta.url));
writeAtomically(file, `${formatJson({ version, options, results: cells })}\n`);
console.log(`Saved ${cells.length} cells in ${file}`);
