// npm run verify fragile: how many of the proofs on 4 nodes that fall to one loss, one link change or eager timers are marked `fragile`.
import { matrix } from '../dist/src/index.js';
import { cellKey } from '../dist/src/verdict/baseline.js';

const WIDER = [{ losses: 1 }, { linkChanges: 1 }, { timers: 'eager' }];
const isFragile = ({ caveats = [] }) => caveats.some(({ kind }) => kind === 'fragile');

const proofs = (await matrix([], { nodes: 4 })).results.filter(({ verdict }) => verdict === 'holds');
const verdicts = new Map(proofs.map((proof) => [cellKey(proof), []]));
for (const bound of WIDER) {
  const { results } = await matrix([], { nodes: 4, caveats: false, time: 240, ...bound });
  for (const result of results) verdicts.get(cellKey(result))?.push(result.verdict);
}

const falling = proofs.filter((proof) => verdicts.get(cellKey(proof)).includes('violated'));
const unknown = proofs.filter(
  (proof) => !falling.includes(proof) && verdicts.get(cellKey(proof)).includes('inconclusive'),
);
for (const missed of falling.filter((proof) => !isFragile(proof)))
  console.log(`not marked: ${cellKey(missed)}: ${verdicts.get(cellKey(missed))}`);
console.log(`${proofs.length} proofs, of which ${proofs.filter(isFragile).length} are marked.`);
console.log(`${falling.length} fall, and ${falling.filter(isFragile).length} of those are marked.`);
console.log(
  `Of ${unknown.length} it is not known whether they fall, and ${unknown.filter(isFragile).length} of those are marked.`,
);
