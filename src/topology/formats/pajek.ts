import { GraphBuilder, type Graphs, type LabelledTopology } from '../builder.js';
import { plural, quote, type Source } from '../source.js';
import { type Line, linesOf } from './records.js';
import { amountOf } from './rows.js';

interface Section {
  readonly kind: string;
  readonly line: number;
  readonly count: number;
  readonly lines: Line[];
}

const wordsOf = (text: string): string[] => text.match(/"[^"]*"|[^\s,;|]+/g) ?? [];

/** The sections of each network. A project file also has partitions and vectors, with *Vertices of their own. */
function networksOf(source: Source): Section[][] {
  const networks: Section[][] = [];
  let section: Section | undefined;
  for (const { line, text } of linesOf(source)) {
    const [head = '', count] = text.startsWith('*') ? wordsOf(text) : [];
    if (head === '') {
      if (section) section.lines.push({ line, text });
      else source.warn(line, 'skipped a title', quote(text));
      continue;
    }
    const isOther = /^(?:partition|vector|permutation|cluster|hierarchy)$/.test(section?.kind ?? '');
    section = { kind: head.slice(1).toLowerCase(), line, count: Number(count), lines: [] };
    if (section.kind === 'vertices' && !isOther) networks.push([section]);
    else if (/^(?:(?:edges|arcs)(?:list)?|matrix)$/.test(section.kind))
      (networks.at(-1) ?? source.fail(line, `${quote(head)} needs *Vertices above it`)).push(section);
    else if (!/^(?:network|vertices)$/.test(section.kind)) source.warn(line, 'skipped a section', quote(head));
  }
  const footer = section?.lines.splice(section.lines.findLastIndex(({ text }) => /^\d/.test(text)) + 1)[0];
  if (footer) source.warn(footer.line, 'skipped a footer', quote(footer.text));
  return networks;
}

function build(source: Source, [vertices, ...sections]: readonly Section[]): LabelledTopology {
  const { count, line: top, lines: named } = vertices!;
  if (!Number.isInteger(count) || count < 0) source.fail(top, '*Vertices needs the number of nodes');
  source.limit('nodes', count, top);
  if (sections.length === 0) source.fail(top, 'the network has no *Edges or *Arcs. Is the file cut off?');
  const graph = new GraphBuilder(source);
  for (let id = 1; id <= count; id++) graph.node(String(id), top);
  const nodeOf = (word: string | undefined, line: number): string => {
    if (word === undefined) source.fail(line, 'a link needs two nodes. Is the line cut off?');
    const id = /^\d+$/.test(word) ? String(Number(word)) : word;
    return graph.has(id) ? id : source.fail(line, `${quote(word)} is not a node from 1 to ${count}`);
  };
  for (const { line, text } of named) {
    const [id, label] = wordsOf(text);
    graph.node(nodeOf(id, line), line, label?.replace(/^"(.*)"$/, '$1'));
  }
  for (const { kind, line: head, lines } of sections) {
    if (kind === 'matrix' && lines.length !== count) source.fail(head, `the matrix needs ${plural(count, 'row')}`);
    for (const [row, { line, text }] of lines.entries()) {
      const words = wordsOf(text);
      if (kind === 'matrix') {
        if (words.length !== count) source.fail(line, `this row needs ${plural(count, 'number')}`);
        for (const [column, word] of words.entries()) {
          const entry = amountOf(word) ?? source.fail(line, `${quote(word)} in the matrix is not a number`);
          if (entry !== 0) graph.link(String(row + 1), String(column + 1), line, true);
        }
        continue;
      }
      const from = nodeOf(words[0], line);
      for (const to of kind.endsWith('list') ? words.slice(1) : [words[1]])
        graph.link(from, nodeOf(to, line), line, kind.startsWith('arcs'));
    }
  }
  return graph.finish();
}

/** Pajek's networks and projects. Nodes are numbered from 1, and may have labels. */
export function readPajek(source: Source): Graphs {
  const networks = networksOf(source);
  return { format: 'pajek', count: networks.length, build: (index) => build(source, networks[index]!) };
}
