// npm run generate comparison [defence...]: audits each defence, and rewrites its part of docs/comparison.md and its attacks in the corpus.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { audit } from '../dist/src/index.js';
import { CATALOGUE, STANDARD_PROPERTIES } from '../dist/src/load/catalogue.js';
import { gainLines } from '../dist/src/report/audit-sections.js';
import { markdownTable, plain } from '../dist/src/report/markdown.js';
import { sizeText } from '../dist/src/report/trace-text.js';
import { writeAtomically } from '../dist/src/support/files.js';
import { formatJson } from '../dist/src/support/json.js';
import { COMPARED, CORPUS } from './attacks.mjs';

const PAGE = fileURLToPath(new URL('../docs/comparison.md', import.meta.url));
const PROPERTIES = [...STANDARD_PROPERTIES, 'route-validity'];
const SEED = 1;
const SECONDS = 30;
/** A false path takes two frames that fit together, and so longer to find. */
const LONGER = { srp: 180, ariadne: 300, endaira: 180 };

const code = (text) => `\`${text}\``;
const pathOf = (protocol, property) => `${COMPARED}/${protocol}.${property}.json`;
const linkTo = (text, protocol, property) => `[${text}](../counterexamples/${pathOf(protocol, property)})`;
const bySize = ({ counterexample: a }, { counterexample: b }) =>
  a.nodes.length - b.nodes.length || a.links.length - b.links.length || a.steps.length - b.steps.length;

/** The smallest attack on each property, the smallest first. */
function attacksIn(findings) {
  const attacks = findings.filter(({ kind }) => kind === 'attack').sort(bySize);
  return attacks.filter((attack) => attack === attacks.find(({ property }) => property === attack.property));
}

function store(protocol, attacks) {
  const folder = join(CORPUS, COMPARED);
  for (const file of existsSync(folder) ? readdirSync(folder) : []) {
    if (file.startsWith(`${protocol}.`)) rmSync(join(folder, file));
  }
  for (const { property, counterexample } of attacks)
    writeAtomically(join(CORPUS, pathOf(protocol, property)), `${formatJson(counterexample)}\n`);
}

function sizesRow({ protocol, findings }, attacks) {
  return PROPERTIES.map((property) => {
    const attack = attacks.find((each) => each.property === property);
    if (attack) return linkTo(attack.counterexample.nodes.length, protocol, property);
    const other = findings.find((each) => each.property === property || each.also.includes(property));
    return other ? other.kind : '';
  });
}

function costRow({ protocol, base, cost }) {
  const of = (id, isAttacked) => cost.find((row) => row.protocol === id && (row.attacker !== 'none') === isAttacked);
  const [calm, attacked, ofBase] = [of(protocol, false), of(protocol, true), of(base, false)];
  return [
    code(base),
    calm?.deliveryRatio?.toFixed(2) ?? '-',
    attacked?.deliveryRatio?.toFixed(2) ?? '-',
    calm?.meanDelayMs?.toFixed(0) ?? '-',
    calm && ofBase ? (calm.routingBytes / ofBase.routingBytes).toFixed(1) : '-',
  ];
}

function verdictRow(report, attacks) {
  const stops = report.protocol === report.base ? 'It is a base.' : gainLines(report).join('; ');
  const textOf = (attack) =>
    attack
      ? `${plain(attack.summary)} ${linkTo(sizeText(attack.counterexample), report.protocol, attack.property)}`
      : 'None was found.';
  const forged = attacks.find(({ property }) => ['no-forged-route', 'route-validity'].includes(property));
  return [stops, textOf(attacks[0]), forged && forged === attacks[0] ? 'The same.' : textOf(forged)];
}

const HEADINGS = {
  sizes: PROPERTIES.map(code),
  verdicts: [
    'holds, where its base does not',
    'the smallest attack that it does not stop',
    'the smallest forged route',
  ],
  cost: ['base', 'delivery', 'delivery under attack', 'delay, ms', 'routing bytes, times those of the base'],
};

/** Replaces one protocol's row in a generated table, and keeps the others. */
function withRow(page, block, protocol, cells) {
  const pattern = new RegExp(`(?<=<!-- generated: ${block} -->\\n)[\\s\\S]*?(?=<!-- end -->)`);
  return page.replace(pattern, (table) => {
    const old = table.split('\n').map((line) => line.split(/ *(?<!\\)\| */).slice(1, -1));
    const rows = Object.keys(CATALOGUE.protocol).flatMap((id) =>
      id === protocol ? [[code(id), ...cells]] : old.filter(([name]) => name === code(id)),
    );
    return `\n${markdownTable([['', ...HEADINGS[block]], ...rows])}\n\n`;
  });
}

/** They are for teaching, and nobody proposes them. */
const EXAMPLES = ['trust', 'two-hop-ack', 'monitors'];
const named = process.argv.slice(2);
for (const protocol of named.length > 0
  ? named
  : Object.keys(CATALOGUE.protocol).filter((id) => !EXAMPLES.includes(id))) {
  // The report shows one trace for all properties that a cause violates, so the others are kept as they come.
  const found = [];
  const report = await audit(protocol, {
    time: LONGER[protocol] ?? SECONDS,
    seed: SEED,
    onFinding: (each) => found.push(each),
  });
  const attacks = attacksIn([...report.findings, ...found]);
  store(protocol, attacks);
  let page = readFileSync(PAGE, 'utf8');
  page = withRow(page, 'sizes', protocol, sizesRow(report, attacks));
  page = withRow(page, 'verdicts', protocol, verdictRow(report, attacks));
  writeAtomically(PAGE, withRow(page, 'cost', protocol, costRow(report)));
  console.log(`${protocol}: ${report.findings.length} findings in ${report.seconds.toFixed(1)} s`);
}
