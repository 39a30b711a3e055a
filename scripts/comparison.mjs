// npm run generate comparison [protocol...]: audits each protocol, and rewrites its part of docs/comparison.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { audit } from '../dist/src/index.js';
import { CATALOGUE } from '../dist/src/load/catalogue.js';
import { isMain } from '../dist/src/report/audit-sections.js';
import { claimVerdictText } from '../dist/src/report/claim-text.js';
import { LEVEL_TEXTS } from '../dist/src/report/ladder-text.js';
import { markdownTable, plain } from '../dist/src/report/markdown.js';
import { writeAtomically } from '../dist/src/support/files.js';
import { COMPARED, CORPUS } from './attacks.mjs';

const PAGE = fileURLToPath(new URL('../docs/comparison.md', import.meta.url));
const OPTIONS = { seed: 1, searches: 100 };
/** They are for teaching, and nobody proposes them. */
const EXAMPLES = ['trust', 'two-hop-ack', 'monitors'];
const PROTOCOLS = Object.keys(CATALOGUE.protocol).filter((id) => !EXAMPLES.includes(id));

const code = (text) => `\`${text}\``;

function levelCell({ verdict, nodes, beaten }, { judged }) {
  if (verdict === 'violated') return `${beaten.length} of ${judged.length} fall`;
  return verdict === 'holds' ? `**proved, ${nodes}**` : 'undecided';
}

function claimsOf(report) {
  const { protocol, claims, findings } = report;
  const verdictOf = (claim) => claimVerdictText(claim, report).replace(/ by finding \d+,|: finding \d+/, '');
  const gravest = findings.find(isMain);
  const saved = readdirSync(join(CORPUS, COMPARED))
    .filter((file) => file.startsWith(`${protocol}.`))
    .map((file) => `[${file.split('.')[1]}](../counterexamples/${COMPARED}/${file})`);
  return [
    claims.map((claim) => `"${plain(claim.says)}" ${verdictOf(claim)}`).join('<br>'),
    gravest
      ? `${plain(gravest.summary.split('. ')[0])}: ${code(gravest.property)}${gravest.rule ? `, at ${code(gravest.rule)}` : ''}.`
      : '',
    saved.join(', '),
  ];
}

/** Replaces one protocol's row in a generated table, and keeps the others. */
function withRow(page, block, headings, protocol, cells) {
  const pattern = new RegExp(`(?<=<!-- generated: ${block} -->\\n)[\\s\\S]*?(?=<!-- end -->)`);
  return page.replace(pattern, (table) => {
    const old = table.split('\n').map((line) => line.split(/ *(?<!\\)\| */).slice(1, -1));
    const rows = PROTOCOLS.flatMap((id) =>
      id === protocol ? [[code(id), ...cells]] : old.filter(([name]) => name === code(id)),
    );
    return `\n${markdownTable([['', ...headings], ...rows])}\n\n`;
  });
}

const named = process.argv.slice(2);
for (const protocol of named.length > 0 ? named : PROTOCOLS) {
  let coreSeconds;
  const onProgress = ({ seconds, isComplete }) => {
    if (isComplete) coreSeconds ??= seconds;
  };
  const report = await audit(protocol, { ...OPTIONS, onProgress });
  const { base, levels, firstFindingSeconds, seconds } = report;
  const names = ['base', ...levels.map(({ id }) => LEVEL_TEXTS[id].name)];
  const ladder = [base === protocol ? '' : code(base), ...levels.map((level) => levelCell(level, report))];
  const page = withRow(readFileSync(PAGE, 'utf8'), 'ladders', names, protocol, ladder);
  writeAtomically(
    PAGE,
    withRow(page, 'claims', ['claims', 'gravest finding', 'saved attacks'], protocol, claimsOf(report)),
  );
  const times = [firstFindingSeconds, coreSeconds, seconds].map((each) => each?.toFixed(1) ?? '-');
  console.log(`${protocol}: first finding ${times[0]} s, core ${times[1]} s, all ${times[2]} s`);
}
