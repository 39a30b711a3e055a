// What is promised of the built-in models: the names that a delta or an option can use.
import ts from 'typescript';

const GROUPS = ['params', 'guards', 'actions', 'frames'];
/** Defences are written on these, so their rules read their context and handle their events too. */
const BASES = ['aodv', 'dsr'];
const BASE_GROUPS = [...GROUPS, 'context', 'events'];

/** For each exported model, the names in each group of its `types`. */
function modelsIn(entry) {
  const program = ts.createProgram([entry], {
    module: ts.ModuleKind.NodeNext,
    strict: true,
    lib: ['lib.es2023.d.ts'],
    types: [],
  });
  const checker = program.getTypeChecker();
  const member = (type, name) => checker.getTypeOfSymbol(type.getProperty(name));
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  const models = new Map();
  for (const symbol of exported.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const type = checker.getTypeOfSymbol(symbol);
    if (!type.getProperty('types')) continue;
    const types = member(type, 'types');
    const namesIn = (group) =>
      member(types, group)
        .getProperties()
        .map(({ name }) => name);
    const groups = BASES.includes(symbol.name) ? BASE_GROUPS : GROUPS;
    const names = Object.fromEntries(groups.map((group) => [group, namesIn(group).sort()]));
    models.set(symbol.name, { kind: member(types, 'kind').value, names });
  }
  return models;
}

export function modelsReport(entry) {
  const models = modelsIn(entry);
  const sections = [...models].map(([name, { kind, names }]) => {
    const hasAllOf = (base) =>
      GROUPS.every((group) => models.get(base).names[group].every((each) => names[group].includes(each)));
    const base = BASES.find((each) => each !== name && models.has(each) && hasAllOf(each));
    const lines = Object.entries(names).flatMap(([group, all]) => {
      const own = all.filter((each) => !models.get(base)?.names[group].includes(each));
      return own.length > 0 ? `- ${group}: ${own.join(', ')}\n` : [];
    });
    return `## ${name}: ${kind}${base ? `, with these of ${base} too` : ''}\n\n${lines.join('')}`.trimEnd();
  });
  const heading =
    '# Built-in models\n\n> Written by `npm run generate api`. These names are promised, and the types behind them are not.';
  return `${[heading, ...sections].join('\n\n')}\n`;
}
