import fc from 'fast-check';
import { UndirectedGraph } from 'graphology';
import { connectedComponents } from 'graphology-components';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/support/errors.js';
import { componentOf, neighbourLists, relayNames } from '../../src/topology/graph.js';
import { inspectTopology } from '../../src/topology/read.js';
import { read, saved, sketch } from './support.js';

const PLAIN = ['S', 'D', 'M', '0', '007', '10.0.0.1', '__proto__', 'constructor', 'Zürich', 'node', 'a_b'];
const AWKWARD = [...PLAIN, 'two words', 'a,b', 'say "x"', '<&>', 'x--y', '[1]', 'a # b', '東京'];

const graphsNamed = (names) =>
  fc.shuffledSubarray(names, { minLength: 2, maxLength: 9 }).chain((nodes) => {
    const pairs = nodes.flatMap((_, b) => nodes.slice(0, b).map((_, a) => [a, b]));
    return fc.record({ nodes: fc.constant(nodes), links: fc.subarray(pairs, { minLength: 1 }) });
  });
const numbered = graphsNamed(PLAIN).map(({ nodes, links }) => ({ nodes: nodes.map((_, at) => String(at)), links }));
const allLinked = (graphs) => graphs.filter(({ nodes, links }) => new Set(links.flat()).size === nodes.length);

const entity = (name) => name.replace(/["&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const csv = (name) => `"${name.replaceAll('"', '""')}"`;
const named = ({ nodes, links }, spell = (name) => name) => links.map((link) => link.map((end) => spell(nodes[end])));
const lines = (...parts) => `${parts.flat().join('\n')}\n`;
const matrix = ({ nodes, links }) =>
  neighbourLists(nodes.length, links).map((list) => nodes.map((_, at) => +list.includes(at)));
const nodeLink = (graph) => ({
  nodes: graph.nodes.map((id) => ({ id })),
  links: named(graph).map(([source, target]) => ({ source, target })),
});

function graph6(graph) {
  const bits = matrix(graph)
    .flatMap((row, at) => row.slice(0, at))
    .join('');
  const sixes = bits.match(/.{1,6}/g).map((six) => Number.parseInt(six.padEnd(6, '0'), 2));
  return lines(String.fromCharCode(...[graph.nodes.length, ...sixes].map((six) => six + 63)));
}

const WRITERS = {
  inline: [
    allLinked(graphsNamed(PLAIN)),
    (g) =>
      `${named(g)
        .map((link) => link.join('-'))
        .join(',')}\n`,
  ],
  'edge list': [allLinked(graphsNamed(PLAIN)), (g) => lines(named(g).map((link) => `${link.join(' ')} {}`))],
  CSV: [allLinked(graphsNamed(AWKWARD)), (g) => lines('Source,Target', named(g, csv).map(String))],
  'adjacency list': [
    graphsNamed(PLAIN),
    (g) =>
      lines(
        neighbourLists(g.nodes.length, g.links).map(
          (list, at) => `${g.nodes[at]}: ${list.map((to) => g.nodes[to]).join(' ')}`,
        ),
      ),
  ],
  matrix: [numbered, (g) => lines(matrix(g).map((row) => row.join(' ')))],
  'labelled matrix': [
    graphsNamed(AWKWARD),
    (g) =>
      lines(
        `,${g.nodes.map(csv)}`,
        matrix(g).map((row, at) => `${csv(g.nodes[at])},${row}`),
      ),
  ],
  DOT: [
    graphsNamed(AWKWARD),
    (g) =>
      lines(
        'graph {',
        g.nodes.map((name) => JSON.stringify(name)),
        named(g, JSON.stringify).map((link) => link.join(' -- ')),
        '}',
      ),
  ],
  GraphML: [
    graphsNamed(AWKWARD),
    (g) =>
      lines(
        '<graphml><graph>',
        g.nodes.map((id) => `<node id="${entity(id)}"/>`),
        named(g, entity).map(([a, b]) => `<edge source="${a}" target="${b}"/>`),
        '</graph></graphml>',
      ),
  ],
  GML: [
    graphsNamed(AWKWARD),
    (g) =>
      lines(
        'graph [',
        g.nodes.map((id) => `node [ id "${entity(id)}" ]`),
        named(g, entity).map(([a, b]) => `edge [ source "${a}" target "${b}" ]`),
        ']',
      ),
  ],
  'node-link JSON': [graphsNamed(AWKWARD), (g) => JSON.stringify(nodeLink(g), null, 1)],
  NetJSON: [
    graphsNamed(AWKWARD),
    (g) => JSON.stringify({ type: 'NetworkCollection', collection: [{ type: 'NetworkGraph', ...nodeLink(g) }] }),
  ],
  graph6: [numbered, graph6],
};

const SAVINGS = [
  (text) => text,
  (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  (text) => `\n${text}\n\n`.replaceAll('\n', '\r'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
];

const junk = fc.constantFrom('', '', ...'"\'{}[]<>,;:\\$#-= \t\n01a\0', 'null', '[]', '{}', '1e999');
const edits = fc.array(fc.tuple(fc.nat(999), fc.constantFrom(0, 1, 1, 5, 20, 9999), junk), {
  minLength: 1,
  maxLength: 3,
});

async function expectSoundOrRefused(original, changes) {
  let text = original;
  for (const [place, length, insert] of changes) {
    const at = place % (text.length + 1);
    text = text.slice(0, at) + insert + text.slice(at + length);
  }
  const found = await inspectTopology(saved(text)).catch((error) => error);
  if (found instanceof InputError) return;
  if (found instanceof Error) throw found;
  expect(new Set(found.nodes).size).toBe(found.nodes.length);
  expect(found.links.filter(([a, b]) => !(a >= 0 && a < b && b < found.nodes.length))).toEqual([]);
}

describe.each(Object.entries(WRITERS))('%s', (_format, [graphs, write]) => {
  it('reads back any graph, however it was saved', async () => {
    const property = fc.asyncProperty(graphs, fc.constantFrom(...SAVINGS), async (graph, save) => {
      expect(sketch(await read(save(write(graph))))).toBe(sketch(graph));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('gives a sound graph or a clear error when mangled', async () => {
    await fc.assert(fc.asyncProperty(graphs.map(write), edits, expectSoundOrRefused), { seed: 1, numRuns: 120 });
  });
});

it('gives a sound graph or a clear error for mangled ns-2 files', async () => {
  const movement = '$n0 set X_ 1\n$n0 set Y_ 2\n$n1 set X_ 3\n$n1 set Y_ 4\n$ns at 0 "$n0 setdest 5 6 7"\n';
  const traffic = `set u [new Agent/UDP]; set s [new Agent/Null]; set c [new Application/Traffic/CBR]
$ns attach-agent $n0 $u; $ns attach-agent $n1 $s; $ns connect $u $s
$c attach-agent $u; $c set rate_ 1Mb; $ns at 1 {$c start}\n`;
  const files = fc.constantFrom(movement, traffic, `set ns [new Simulator]\n${movement}${traffic}`);
  await fc.assert(fc.asyncProperty(files, edits, expectSoundOrRefused), { seed: 1, numRuns: 400 });
});

it('finds the parts that graphology finds', () => {
  const property = fc.property(numbered, (topology) => {
    const graph = new UndirectedGraph();
    for (const node of topology.nodes) graph.addNode(node);
    for (const [a, b] of topology.links) graph.addEdge(a, b);
    for (const part of connectedComponents(graph))
      expect(componentOf(topology, Number(part[0]))).toEqual(part.map(Number).sort());
  });
  fc.assert(property, { seed: 1 });
});

it('names any number of relays, never as a role or a taken name', () => {
  expect(relayNames(4, ['B'])).toEqual(['A', 'C', 'E', 'F']);
  const names = relayNames(1000, []);
  expect(names.slice(22, 25)).toEqual(['Z', 'AA', 'AB']);
  expect(new Set([...names, 'S', 'D', 'M']).size).toBe(1003);
});
