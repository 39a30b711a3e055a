// npm run generate comparison [protocol...]: audits each protocol, and rewrites its lines of docs/comparison.md.
import { audit } from '../dist/src/index.js';
import { CATALOGUE } from '../dist/src/load/catalogue.js';
import { claimVerdictText } from '../dist/src/report/claim-text.js';
import { fenced, plain } from '../dist/src/report/markdown.js';
import { columns } from '../dist/src/report/words.js';
import { blocksOf, rewrite } from './blocks.mjs';

const PAGE = 'comparison.md';
/** They are for teaching, and nobody proposes them. */
const EXAMPLES = ['trust', 'two-hop-ack', 'monitors'];
const PROTOCOLS = Object.keys(CATALOGUE.protocol).filter((id) => !EXAMPLES.includes(id));

function levelCell({ verdict, nodes, beaten }, { judged }) {
  if (verdict === 'violated') return `${beaten.length}/${judged.length}`;
  return verdict === 'holds' ? `proved:${nodes}` : 'undecided';
}

function claimText(claim, report) {
  const verdict = claimVerdictText(claim, report).replace(
    / by finding \d+,|: finding \d+|proved on every network of |, with 2 packets/g,
    '',
  );
  return `"${plain(claim.says)}" ${verdict}`;
}

for (const protocol of process.argv.length > 2 ? process.argv.slice(2) : PROTOCOLS) {
  let coreSeconds;
  const onProgress = ({ seconds, isComplete }) => {
    if (isComplete) coreSeconds ??= seconds;
  };
  const report = await audit(protocol, { seed: 1, searches: 100, onProgress });
  const { levels, claims, firstFindingSeconds, seconds } = report;
  const old = blocksOf(PAGE);
  const withLine = (block, start, line) =>
    PROTOCOLS.flatMap((id) =>
      id === protocol ? line : block.split('\n').filter((each) => each.startsWith(start(id))),
    );
  const ladder = [protocol, ...levels.map((level) => levelCell(level, report))].join(' ');
  const ladders = withLine(old.ladders, (id) => `${id} `, ladder).map((line) => line.split(/ +/));
  const item = (id) => `- \`${id}\`: `;
  rewrite(PAGE, {
    ladders: fenced(columns([['protocol', ...levels.map(({ id }) => id)], ...ladders]).join('\n')),
    claims: withLine(old.claims, item, item(protocol) + claims.map((claim) => claimText(claim, report)).join(' ')).join(
      '\n',
    ),
  });
  const times = [firstFindingSeconds, coreSeconds, seconds].map((each) => each?.toFixed(1) ?? '-');
  console.log(`${protocol}: first finding ${times[0]} s, core ${times[1]} s, all ${times[2]} s`);
}
