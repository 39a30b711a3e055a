// Mutants of a built-in protocol: its source with one small change to a guard or an action, bundled as a user's file.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import ts from '../tools/typescript.mjs';

const PROTOCOLS = fileURLToPath(new URL('../models/protocols', import.meta.url));
const { SyntaxKind: Kind } = ts;
const LOOSER = new Map([
  [Kind.GreaterThanToken, '>='],
  [Kind.GreaterThanEqualsToken, '>'],
  [Kind.LessThanToken, '<='],
  [Kind.LessThanEqualsToken, '<'],
]);
const NEUTRAL = new Map([
  [Kind.AmpersandAmpersandToken, 'true'],
  [Kind.BarBarToken, 'false'],
]);

function filesOf(id) {
  const folder = join(PROTOCOLS, id);
  if (!existsSync(folder)) return [`${folder}.ts`];
  return ['index.ts', ...readdirSync(folder).filter((name) => name !== 'index.ts')].map((name) => join(folder, name));
}

function within(node) {
  const all = [node];
  node.forEachChild((child) => void all.push(...within(child)));
  return all;
}

const isRule = (node) =>
  ts.isPropertyAssignment(node) && ['guards', 'actions'].includes(node.parent.parent.name?.getText());
const isHelper = (node) =>
  (ts.isFunctionDeclaration(node) && ts.isSourceFile(node.parent)) ||
  (ts.isVariableDeclaration(node) &&
    ts.isSourceFile(node.parent.parent.parent) &&
    ts.isArrowFunction(node.initializer));

/** Each as [node, replacement]. */
function changesAt(node) {
  if (ts.isExpressionStatement(node) || (ts.isIfStatement(node) && !node.elseStatement)) return [[node, ';']];
  if (ts.isCallExpression(node) && /^(verifies|is[A-Z]|same)/.test(node.expression.getText())) return [[node, 'true']];
  if (!ts.isBinaryExpression(node)) return [];
  const { left, operatorToken: operator, right } = node;
  if (LOOSER.has(operator.kind)) return [[operator, LOOSER.get(operator.kind)]];
  if (operator.kind === Kind.PlusToken && ts.isNumericLiteral(right)) return [[right, '0']];
  if (!NEUTRAL.has(operator.kind)) return [];
  // A parameter has one value in an audit, so to drop its test changes nothing.
  const isCondition = (each) =>
    each.operatorToken?.kind !== operator.kind && !/^!?[\w.]*params\.\w+$/.test(each.getText());
  return [left, right].filter(isCondition).map((each) => [each, NEUTRAL.get(operator.kind)]);
}

/** `rules` are those that run the changed code. */
export function mutantsOf(id) {
  const sources = filesOf(id).map((file) =>
    ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true),
  );
  const units = sources.flatMap(within).filter((node) => isRule(node) || isHelper(node));
  const uses = (user, used) => within(user).some((node) => node !== user.name && node.text === used.name.text);
  const mutants = new Map();
  for (const unit of units) {
    const users = new Set([unit]);
    for (const used of users) for (const user of units) if (uses(user, used)) users.add(user);
    const rules = [...new Set([...users].filter(isRule).map(({ name }) => name.text))];
    for (const [node, replacement] of rules.length > 0 ? within(unit).flatMap(changesAt) : []) {
      const source = node.getSourceFile();
      const [start, end] = [node.getStart(), node.getEnd()];
      const line = source.getLineAndCharacterOfPosition(start).line + 1;
      const was = node.getText().replace(/\s+/g, ' ').slice(0, 60);
      mutants.set(`${source.fileName} ${start} ${end} ${replacement}`, {
        id,
        rules,
        title: `${id}, ${basename(source.fileName)}:${line}: ${was} => ${replacement}`,
        file: source.fileName,
        text: source.text.slice(0, start) + replacement + source.text.slice(end),
      });
    }
  }
  return [...mutants.values()];
}

export async function writeMutant({ id, file, text }, path) {
  const plugin = {
    name: 'mutant',
    resolveId: (name) => (name.endsWith('src/model/index.js') ? { id: 'holecheck', external: true } : null),
    load(name) {
      const [, base] = name.match(/protocols\/(aodv|dsr)\/index\.ts$/) ?? [];
      if (base) return `export { ${base} as default } from 'holecheck';`;
      return name === file ? text : null;
    },
  };
  await build({
    input: filesOf(id)[0],
    external: ['holecheck'],
    plugins: [plugin],
    output: { file: path },
    logLevel: 'silent',
  });
}
