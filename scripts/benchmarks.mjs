// npm run generate benchmarks [suite...]: runs the suites that docs/benchmarks.md shows, and rewrites their blocks.
import { printed } from '../bench/measure.mjs';
import { blocksOf, rewrite } from './blocks.mjs';

const PAGE = 'benchmarks.md';
for (const suite of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(blocksOf(PAGE))) {
  await (await import(`../bench/suites/${suite}.mjs`)).default();
  rewrite(PAGE, { [suite]: printed.splice(0).join('\n\n') });
}
