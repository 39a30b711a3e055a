// npm run generate reference: writes the lists of commands and of exports in the manual, from the code. With --check it only compares.
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { COMMANDS } from '../dist/src/cli/run.js';
import * as library from '../dist/src/index.js';
import ts from '../tools/typescript.mjs';
import { blocksOf, rewrite } from './blocks.mjs';

const code = (text) => `\`${text}\``;
const escaped = (text) => text.replace(/[<*_]|\\(?=\w)/g, '\\$&');

/** An option that several commands have is described once. */
async function commandsText() {
  const commands = [];
  for (const [name, load] of Object.entries(COMMANDS)) {
    commands.push(new Command(name));
    (await load()).default(commands.at(-1), {});
  }
  const itemOf = ({ flags, description }) => `- ${code(flags)}: ${escaped(description)}`;
  const items = commands.flatMap(({ options }) => options.map(itemOf));
  const isShared = (option) => items.filter((item) => item === itemOf(option)).length > 1;
  const sections = commands.map((command) => {
    const usage = [
      command.name(),
      ...command.registeredArguments.map((each) => each.name().toUpperCase() + (each.variadic ? '...' : '')),
    ];
    const shared = command.options.filter(isShared).map(({ long }) => code(long));
    return [
      `## ${command.name()}`,
      `${code(usage.join(' '))}: ${escaped(command.description())}.${shared.length > 0 ? ` It takes ${shared.join(', ')}.` : ''}`,
      command.options
        .filter((option) => !isShared(option))
        .map(itemOf)
        .join('\n'),
    ];
  });
  const shared = new Set(commands.flatMap(({ options }) => options.filter(isShared).map(itemOf)));
  return [...sections.flat(), '## Shared options', [...shared].sort().join('\n')].filter(Boolean).join('\n\n');
}

/** Each function and constant with the first sentence of its comment. */
function exportsText() {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const program = ts.createProgram([exports['.'].types], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const all = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(exports['.'].types)));
  const kinds = new Map(Object.entries(library).map(([name, value]) => [name, value.kind]));
  const isModel = ({ name }) => ['protocol', 'attacker'].includes(kinds.get(name));
  const itemOf = (alias) => {
    const symbol = checker.getAliasedSymbol(alias);
    const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures();
    const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ');
    const head = signature
      ? `${alias.name}(${signature.parameters.map(({ name }) => (name.startsWith('__') ? 'value' : name)).join(', ')})`
      : alias.name;
    return `- ${code(head)}${comment && `: ${comment.split(/(?<=\.) /)[0]}`}`;
  };
  const values = all
    .filter((each) => each.name in library && !isModel(each))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const names = (symbols) =>
    symbols
      .map(({ name }) => code(name))
      .sort()
      .join(', ');
  return [
    '## Functions and constants',
    values.map(itemOf).join('\n'),
    '## Models',
    names(all.filter(isModel)),
    '## Types',
    names(all.filter(({ name }) => !(name in library))),
  ].join('\n\n');
}

for (const [page, text] of [
  ['commands.md', await commandsText()],
  ['api.md', exportsText()],
]) {
  if (!process.argv.includes('--check')) rewrite(page, { reference: text });
  else if (blocksOf(page).reference !== text) throw new Error(`docs/${page} is stale: npm run generate reference`);
}
