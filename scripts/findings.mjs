// npm run generate findings [scheme...]: rewrites the generated blocks of the findings. Name schemes to rewrite only their pages,
// or `overview` for only findings.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, matrix, readCounterexamples } from '../dist/src/index.js';
import { configureProtocol } from '../dist/src/options/configure.js';
import { shareCell } from '../dist/src/report/matrix-table.js';
import { settingsText } from '../dist/src/report/readings-text.js';
import { otherReadings } from '../dist/src/stages/readings.js';
import { writeAtomically } from '../dist/src/support/files.js';
import { CORPUS, listedAttacks, underImplementations } from './attacks.mjs';
import { pathOf, rewrite } from './blocks.mjs';

const READINGS = 'findings/readings.csv';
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

const csv = (rows) => `${rows.map((row) => row.join()).join('\n')}\n`;

function matrixCsv(rows) {
  const [attackers, properties] = ['attacker', 'property'].map((key) => [
    ...new Set(rows.flatMap(([, results]) => results.map((each) => each[key]))),
  ]);
  const lines = (title, property, cell) =>
    rows.flatMap(([name, results]) => {
      const own = results.filter((each) => each.property === property && each.verdict !== 'not-applicable');
      const cells = attackers.map((attacker) =>
        own
          .filter((each) => each.attacker === attacker)
          .map(cell)
          .join(),
      );
      return own.length > 0 ? [[title, plainName(name), ...cells]] : [];
    });
  return csv([
    ['property', 'protocol', ...attackers],
    ...properties.flatMap((id) =>
      lines(id, id, ({ verdict, counterexample }) => counterexample?.nodes.length ?? verdict),
    ),
    ...lines('share', 'delivery', (result) => shareCell({ ...result, aodvSizes: [] })),
  ]);
}

const plainName = (name) => name.replaceAll('`', '').replaceAll(', ', '+');
const code = (text) => `\`${text}\``;

const sentence = (start, names) => (names.length > 0 ? [`${start} ${names.map(code).join(', ')}.`] : []);

/** Such as "delivery/classic+replay". */
function cellsText(cells) {
  const byAttackers = new Map();
  for (const property of new Set(cells.map((cell) => cell.property))) {
    const attackers = cells.flatMap((cell) => (cell.property === property ? cell.attacker : [])).join('+');
    byAttackers.set(attackers, [...(byAttackers.get(attackers) ?? []), property]);
  }
  return [...byAttackers].map(([attackers, properties]) => `${properties.join('+')}/${attackers}`).join(';');
}

/** The lines of readings.csv, by the row of the matrix. */
const breaks = new Map();
for (const [name, ...rest] of readFileSync(pathOf(READINGS), 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split(',')))
  breaks.set(name, [...(breaks.get(name) ?? []), rest]);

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
    const text = [those('violated'), those('inconclusive') && `undecided:${those('inconclusive')}`].filter(Boolean);
    if (text.length > 0) rows.push([settingsText(set), text.join(';')]);
    console.error(`${protocol} ${settingsText(set)}`);
  }
  if (readings.length === 0) return '';
  breaks.set(plainName(name), rows);
  const those = (isOpen) => rows.flatMap(([reading, text]) => (text.startsWith('undecided') === isOpen ? reading : []));
  const [fallen = 'none falls under another reading.'] = sentence('some fall under', those(false));
  return [
    `Of the ${proofs.length} proofs of ${name} in the matrix, ${fallen}`,
    ...sentence('Some are undecided under', those(true)),
  ].join(' ');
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
  const [{ readings = [] }] = (await check(protocol, { ...options, readings: true, time: SECONDS })).results;
  const others = [...readings, ...(await underImplementations(counterexample))];
  const those = (...verdicts) =>
    others.flatMap(({ set, verdict }) => (verdicts.includes(verdict) ? settingsText(set) : []));
  const title = `**[${root === '..' ? `${protocol}/${name}` : name}](${root}/counterexamples/${path})**`;
  return [
    `- ${title}, on \`${counterexample.links.map((link) => link.join('-'))}\` with \`${flagsOf(options)}\`. ${cause}`,
    ...(needs ? [`It needs: ${needs.replace(/\.?$/, '.')}`] : []),
    ...sentence('Stopped by', those('holds')),
    ...sentence('Untested under', those('vacuous', 'not-applicable')),
    ...sentence('Undecided under', those('inconclusive')),
  ].join(' ');
}

async function joined(items, textOf, between = '\n') {
  const texts = [];
  for (const item of items) texts.push(await textOf(item));
  return texts.filter(Boolean).join(between);
}

const named = process.argv.slice(2);
const isOverview = named.includes('overview');
const rows = await matrixRows(isOverview ? [] : named);
const attacks = await listedAttacks();
// A relay that is honest in discovery beats every defence that acts there alone, so it tells nothing of one scheme.
const isDropping = ({ name }) => name === 'honest-then-drop';
if (named.length === 0 || isOverview) {
  const dropping = await joined(attacks.filter(isDropping), (attack) => attackText(attack, '..'));
  rewrite('findings.md', { 'attacks by dropping': dropping });
  writeAtomically(pathOf('findings/matrix.csv'), matrixCsv(rows));
}
for (const protocol of isOverview ? [] : new Set(rows.map(([, results]) => results[0].protocol))) {
  const own = attacks.filter((attack) => attack.protocol === protocol && !isDropping(attack));
  rewrite(`findings/${protocol}.md`, {
    [`proofs of ${protocol}`]: await joined(
      rows.filter(([, results]) => results[0].protocol === protocol),
      proofsText,
      '\n\n',
    ),
    [`attacks on ${protocol}`]: await joined(own, (attack) => attackText(attack, '../..')),
  });
}
writeAtomically(pathOf(READINGS), csv([...breaks].flatMap(([name, lines]) => lines.map((line) => [name, ...line]))));
