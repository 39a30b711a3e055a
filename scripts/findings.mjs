// npm run generate findings [scheme...]: rewrites the generated blocks of the findings. Name schemes to rewrite only their pages,
// or `overview` for only findings.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { check, matrix, readCounterexamples } from '../dist/src/index.js';
import { configureProtocol } from '../dist/src/options/configure.js';
import { drawNetwork } from '../dist/src/report/drawing.js';
import { fenced, markdownTable } from '../dist/src/report/markdown.js';
import { shareCell } from '../dist/src/report/matrix-table.js';
import { readingsText, settingsText } from '../dist/src/report/readings-text.js';
import { MINIMALITY, sizeText } from '../dist/src/report/trace-text.js';
import { counted } from '../dist/src/report/words.js';
import { otherReadings } from '../dist/src/stages/readings.js';
import { writeAtomically } from '../dist/src/support/files.js';
import { CORPUS, implementationsLine, listedAttacks } from './attacks.mjs';

const DOCS = fileURLToPath(new URL('../docs', import.meta.url));
const BLOCK = /(?<=^<!-- generated: (.+) -->\n)[\s\S]*?(?=^<!-- end -->$)/gm;
const NODES = 5;
/** For all the readings of one attack, and for one reading of the proofs against one attacker. */
const SECONDS = 90;
/** Readings that are kinder than a scheme's default, and get a row of their own. */
const KINDER = { risaodv: { dataPath: 'pinned' } };

const settings = (set) => Object.entries(set).map(([name, value]) => `${name}=${value}`);

async function matrixRows(protocols) {
  const options = { nodes: NODES, each: true, caveats: false };
  const { results } = await matrix(protocols, options);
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

const byAttacker = (cells) =>
  new Map(cells.map(({ attacker }) => [attacker, cells.filter((cell) => cell.attacker === attacker)]));

/** Runs the proofs of one row of the matrix under each other reading. */
async function proofsText([name, results, own]) {
  const { protocol } = results[0];
  const proofs = results.filter(({ verdict }) => verdict === 'holds');
  const readings = otherReadings(await configureProtocol(protocol, own));
  const rows = [];
  for (const set of readings) {
    const again = [];
    for (const [attacker, cells] of byAttacker(proofs)) {
      const question = {
        attacker,
        property: cells.map(({ property }) => property),
        nodes: NODES,
        set: { ...own, ...set },
      };
      again.push(...(await check(protocol, { ...question, caveats: false, time: SECONDS })).results);
    }
    const those = (verdict) => cellsText(again.filter((cell) => cell.verdict === verdict));
    const text = [those('violated'), those('inconclusive') && `undecided: ${those('inconclusive')}`].filter(Boolean);
    if (text.length > 0) rows.push([code(settingsText(set)), text.join('; ')]);
    console.error(`${protocol} ${settingsText(set)}`);
  }
  if (readings.length === 0) return '';
  const start = `The matrix has ${proofs.length} proofs for ${name}. Of ${counted(readings.length, 'other reading')},`;
  if (rows.length === 0) return `${start} none breaks one.`;
  return `${start} these break some:\n\n${markdownTable([['reading', 'breaks'], ...rows])}`;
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

async function attackText({ protocol, name, options, cause, needs, path }, root) {
  const [counterexample] = await readCounterexamples(join(CORPUS, path));
  const standing = await implementationsLine(counterexample);
  const [result] = (await check(protocol, { ...options, readings: true, time: SECONDS })).results;
  const readings = readingsText(result, code);
  const size = `${sizeText(counterexample)} (${MINIMALITY[counterexample.minimality]})`;
  return [
    `### ${protocol}: ${name.replaceAll('-', ' ')}`,
    fenced(drawNetwork(counterexample).join('\n')),
    [cause, ...(needs ? [`**Needs:** ${needs.replace(/\.?$/, '.')}`] : [])].join(' '),
    ...(readings ? [`**Readings:** ${readings}`] : []),
    ...(standing ? [standing] : []),
    `[${size}](${root}/counterexamples/${path}): \`holecheck check ${protocol} ${flagsOf(options)}\``,
  ].join('\n\n');
}

function rewrite(page, blocks) {
  const text = readFileSync(join(DOCS, page), 'utf8');
  const lost = Object.keys(blocks).find((name) => blocks[name] && !text.includes(`<!-- generated: ${name} -->`));
  if (lost) throw new Error(`docs/${page} has no place for the block "${lost}".`);
  writeAtomically(
    join(DOCS, page),
    text.replace(BLOCK, (old, name) => (name in blocks ? `\n${blocks[name]}\n\n` : old)),
  );
}

async function joined(items, textOf) {
  const texts = [];
  for (const item of items) texts.push(await textOf(item));
  return texts.filter(Boolean).join('\n\n');
}

const named = process.argv.slice(2);
const isOverview = named.includes('overview');
const rows = await matrixRows(isOverview ? [] : named);
const attacks = await listedAttacks();
// A relay that is honest in discovery beats every defence that acts there alone, so it tells nothing of one scheme.
const isDropping = ({ name }) => name === 'honest-then-drop';
if (named.length === 0 || isOverview) {
  const dropping = await joined(attacks.filter(isDropping), (attack) => attackText(attack, '..'));
  rewrite('findings.md', { ...matrixBlocks(rows), 'attacks by dropping': dropping });
}
for (const protocol of isOverview ? [] : new Set(rows.map(([, results]) => results[0].protocol))) {
  const own = attacks.filter((attack) => attack.protocol === protocol && !isDropping(attack));
  rewrite(`findings/${protocol}.md`, {
    [`proofs of ${protocol}`]: await joined(
      rows.filter(([, results]) => results[0].protocol === protocol),
      proofsText,
    ),
    [`attacks on ${protocol}`]: await joined(own, (attack) => attackText(attack, '../..')),
  });
}
