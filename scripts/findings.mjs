// npm run generate findings [-- --attacks]: rewrites the generated blocks of docs/findings.md, or only those from the corpus.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { otherReadings } from '../dist/src/commands/readings.js';
import { check, matrix, readCounterexamples } from '../dist/src/index.js';
import { configureProtocol } from '../dist/src/options/configure.js';
import { drawNetwork } from '../dist/src/report/drawing.js';
import { fenced, markdownTable } from '../dist/src/report/markdown.js';
import { shareCell } from '../dist/src/report/matrix-table.js';
import { readingsText, settingsText } from '../dist/src/report/readings-text.js';
import { MINIMALITY, sizeText } from '../dist/src/report/trace-text.js';
import { writeAtomically } from '../dist/src/support/files.js';
import { CORPUS, listedAttacks } from './attacks.mjs';

const PAGE = fileURLToPath(new URL('../docs/findings.md', import.meta.url));
const BLOCK = /(?<=^<!-- generated: (.+) -->\n)[\s\S]*?(?=^<!-- end -->$)/gm;
const NODES = 5;
/** For all the readings of one attack, and for one reading of all the proofs of a scheme. */
const SECONDS = 90;
/** Readings that are kinder than a scheme's default, and get a row of their own. */
const KINDER = { risaodv: { dataPath: 'pinned' } };

const settings = (set) => Object.entries(set).map(([name, value]) => `${name}=${value}`);

async function matrixRows() {
  const options = { nodes: NODES, each: true };
  const { results } = await matrix([], options);
  const rows = [];
  for (const protocol of new Set(results.map((result) => result.protocol))) {
    rows.push([`\`${protocol}\``, results.filter((result) => result.protocol === protocol), {}]);
    const set = KINDER[protocol];
    if (set)
      rows.push([`\`${protocol}\`, ${settings(set)}`, (await matrix(protocol, { ...options, set })).results, set]);
  }
  return rows;
}

function tableOf(rows, property, cell) {
  const applies = (result) => result.property === property && result.verdict !== 'not-applicable';
  const filled = rows.map(([name, results]) => [name, results.filter(applies)]).filter(([, own]) => own.length > 0);
  return markdownTable([
    ['', ...filled[0][1].map(({ attacker }) => attacker)],
    ...filled.map(([name, results]) => [name, ...results.map(cell)]),
  ]);
}

function matrixBlocks(rows) {
  const verdictCell = ({ verdict, counterexample }) =>
    counterexample?.nodes.length ?? (verdict === 'holds' ? '✓' : verdict);
  const properties = [...new Set(rows[0][1].map(({ property }) => property))];
  return {
    matrix: properties.map((property) => `### \`${property}\`\n\n${tableOf(rows, property, verdictCell)}`).join('\n\n'),
    shares: tableOf(rows, 'delivery', (result) => shareCell({ ...result, aodvSizes: [] })),
  };
}

const code = (text) => `\`${text}\``;

/** Such as "`delivery` against `classic`, `replay`". */
function cellsText(cells) {
  const byAttackers = new Map();
  for (const property of new Set(cells.map((cell) => cell.property))) {
    const attackers = cells.filter((cell) => cell.property === property).map(({ attacker }) => code(attacker));
    byAttackers.set(attackers.join(', '), [...(byAttackers.get(attackers.join(', ')) ?? []), code(property)]);
  }
  return [...byAttackers].map(([attackers, properties]) => `${properties.join(', ')} against ${attackers}`).join('; ');
}

/** Runs the proofs of one row of the matrix under each other reading. */
async function proofsText([name, results, own]) {
  const { protocol } = results[0];
  const keyOf = ({ attacker, property }) => `${attacker} ${property}`;
  const proofs = new Set(results.filter(({ verdict }) => verdict === 'holds').map(keyOf));
  const readings = otherReadings(await configureProtocol(protocol, own));
  const rows = [];
  for (const set of readings) {
    const again = await matrix(protocol, { nodes: NODES, set: { ...own, ...set }, time: SECONDS });
    const those = (verdict) =>
      cellsText(again.results.filter((cell) => cell.verdict === verdict && proofs.has(keyOf(cell))));
    const text = [those('violated'), those('inconclusive') && `undecided: ${those('inconclusive')}`].filter(Boolean);
    if (text.length > 0) rows.push([code(settingsText(set)), text.join('; ')]);
    console.error(`${protocol} ${settingsText(set)}`);
  }
  if (readings.length === 0) return '';
  const start = `The matrix has ${proofs.size} proofs for ${name}. Of ${readings.length} other readings,`;
  if (rows.length === 0) return `${start} none breaks one.`;
  return `${start} these break some:\n\n${markdownTable([['reading', 'breaks'], ...rows])}`;
}

async function proofBlocks(rows) {
  const blocks = {};
  for (const row of rows) {
    const block = `proofs of ${row[1][0].protocol}`;
    const text = [blocks[block], await proofsText(row)].filter(Boolean).join('\n\n');
    if (text) blocks[block] = text;
  }
  return blocks;
}

function flagsOf({ set = {}, flows = [], routes = [], initialSeq, ...plain }) {
  const kebab = (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return [
    ...Object.entries(plain).map(
      ([name, value]) =>
        `--${kebab(name)}${value === true ? '' : ` ${[value].flat().join(name === 'attacker' ? '+' : ',')}`}`,
    ),
    ...(initialSeq ? [`--initial-seq ${[initialSeq].flat().join('..')}`] : []),
    ...settings(set).map((setting) => `--set ${setting}`),
    ...flows.map((flow) => `--flow ${flow.join(':')}`),
    ...routes.map(({ node, dest, next, hops, seq }) => `--route ${[node, dest, next, hops, seq].join(':')}`),
  ].join(' ');
}

async function attackText({ protocol, name, options, cause, needs, path }) {
  const [counterexample] = await readCounterexamples(join(CORPUS, path));
  const [result] = (await check(protocol, { ...options, readings: true, time: SECONDS })).results;
  const readings = readingsText(result, code);
  const size = `${sizeText(counterexample)} (${MINIMALITY[counterexample.minimality]})`;
  return [
    `### ${protocol}: ${name.replaceAll('-', ' ')}`,
    fenced(drawNetwork(counterexample).join('\n')),
    [cause, ...(needs ? [`**Needs:** ${needs.replace(/\.?$/, '.')}`] : [])].join(' '),
    ...(readings ? [`**Readings:** ${readings}`] : []),
    `[${size}](../counterexamples/${path}): \`holecheck check ${protocol} ${flagsOf(options)}\``,
  ].join('\n\n');
}

const rows = process.argv.includes('--attacks') ? undefined : await matrixRows();
const blocks = rows ? { ...matrixBlocks(rows), ...(await proofBlocks(rows)) } : {};
for (const attack of await listedAttacks()) {
  // A relay that is honest in discovery beats every defence that acts there alone, so it tells nothing of one scheme.
  const block = `attacks ${attack.name === 'honest-then-drop' ? 'by dropping' : `on ${attack.protocol}`}`;
  blocks[block] = [blocks[block], await attackText(attack)].filter(Boolean).join('\n\n');
}

const page = readFileSync(PAGE, 'utf8');
const refreshed = (old, name) => (name in blocks ? `\n${blocks[name]}\n\n` : name.startsWith('attacks') ? '' : old);
writeAtomically(PAGE, page.replace(BLOCK, refreshed));
for (const name of Object.keys(blocks).filter((block) => !page.includes(`<!-- generated: ${block} -->`))) {
  console.error(`docs/findings.md has no place for the block "${name}".`);
  process.exitCode = 1;
}
