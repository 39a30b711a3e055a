import { describe, expect, it } from 'vitest';
import { readTopology } from '../../src/topology/read.js';
import { read, sketch } from './support.js';

describe('inline links', () => {
  it.each(['S-A,A-D', 'S-A-D', ' S - A , A--D, ', 'S-A A-D', 'S->A;A->D'])('reads %j', async (text) => {
    expect(await readTopology(text)).toMatchObject({
      format: 'inline',
      nodes: ['S', 'A', 'D'],
      links: [
        [0, 1],
        [1, 2],
      ],
    });
  });

  it.each([
    ['S-A,AD', '"AD" is not a link'],
    ['S-A,A-', '"A-" is not a link'],
    ['S-S', 'links a node to itself'],
    ['scen-670x670-50-600-20-2', 'no such file'],
    ['my-net,v2.gml', 'no such file'],
    ['nets/a-b', 'no such file'],
    ['alice-bob', 'If this is one link, put a comma after it'],
    ['', 'a topology is a file, or links'],
    ['.', 'this is a folder'],
  ])('refuses %j', async (text, message) => {
    await expect(readTopology(text)).rejects.toThrow(message);
  });
});

const graphml = (body) => `<graphml><graph>\n${body}</graph></graphml>`;

const KINDS = {
  'edge-list': [
    ['comments and blank lines', '# net\n\na b # first\n% more\nb  c\n', 'a-b b-c'],
    ['NetworkX dictionaries', "a b {'w': 1, 'c': 'x'}\nb c {}", 'a-b b-c'],
    ['NetworkX grids', '(0, 0) (0, 1) {}\n', '(0, 0)-(0, 1)'],
    ['three weighted links', '0 1 2\n1 2 5\n2 0 5\n', '0-1 0-2 1-2'],
    ['unit weights', '0 1 1\n1 2 1\n2 3 1\n', '0-1 1-2 2-3'],
    ['unit weights in a star', '0 1 1\n0 2 1\n', '0-1 0-2'],
    ['one weighted link', '0 1 1\n', '0-1'],
    ['decimal commas', 'a b 0,5\nb c 1,5\n', 'a-b b-c'],
    ['a Gephi table', 'Id,Target,Source,Type\n0,a,b,Undirected\n1,b,c,Undirected\n', 'a-b b-c'],
    ['a pandas table', ',source,target\n0,a,b\n1,b,c\n', 'a-b b-c'],
    ['an Excel sheet', 'sep=;\nOur lab;;;\n;;;\n;From;To;Cost\n;"a;1";b;0,5\n', 'a;1-b'],
    ['names with spaces', 'New York\tBoston\nBoston\tSan Jose\n', 'Boston-New York Boston-San Jose'],
    ['quoted names', '"New York" b\nb \'San Jose\'\n', 'New York-b San Jose-b'],
    ['mixed tabs and spaces', 'a\tb\nb c\nc\t\td\n', 'a-b b-c c-d'],
    ['a header in another language', 'von,nach\n1,2\n2,3\n', '1-2 2-3'],
    ['a title', 'Links of our lab\na b\nb c\n', 'a-b b-c'],
    ['nodes called u and v', 'u v\nv w\n', 'u-v v-w'],
    ['nodes called x and y', 'x y\ny 1\n', '1-y x-y'],
    ['an empty column', 'a,,b\nb,,c\n', 'a-b b-c'],
    ['a Markdown fence', '```csv\na,b\n```\n', 'a-b'],
    ['arrows', 'a -> b\nb -- c\nc-d\n', 'a-b b-c c-d'],
    ['addresses', '10.0.0.1 10.0.0.2\nfe80::1 10.0.0.2\n', '10.0.0.1-10.0.0.2 10.0.0.2-fe80::1'],
    ['names of object properties', '__proto__ constructor\n', '__proto__-constructor'],
    ['a node called graph', 'graph a\na b\n', 'a-b a-graph'],
    ['JSON pairs', '[["a","b"],["b","c",{"w":1}]]', 'a-b b-c'],
  ],
  inline: [['inline links in a file', 'S-A,A-D\n', 'A-D A-S']],
  'adjacency-list': [
    ['NetworkX', '#x\n# GMT Mon\n# \n0 1\n1 2\n2\n3\n', '0-1 1-2 3'],
    ['bare lists', 'z\na b c\nb c\nc\n', 'a-b a-c b-c z'],
    ['colons', 'a: b, c\nb: a\nz:\n', 'a-b a-c z'],
  ],
  'adjacency-matrix': [
    ['two nodes', '0 1\n1 0\n', '0-1'],
    ['numpy', '0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n', '0-1 2'],
    ['weights', '0 5 inf\n5 0 2.5\ninf 2.5 0\n', '0-1 1-2'],
    ['labels', ',S,D,M\nM,1,0,0\nS,0,1,1\nD,1,,\n', 'D-S M-S'],
    ['labels with no corner', '  S D\nS 0 1\nD 1 0\n', 'D-S'],
    ['numeric labels', ',1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n', '1-2 2-3'],
    ['labels on top', 'a,b,c\n0,1,0\n1,0,1\n0,1,0\n', 'a-b b-c'],
    ['numbers on top', '0,1,2\n0,1,0\n1,0,1\n0,1,0\n', '0-1 1-2'],
    ['labels at the side', 'a 0 1 0\nb 1 0 0\nc 0 0 0\n', 'a-b c'],
    ['a size on top', '3\n0 1 0\n1 0 1\n0 1 0\n', '0-1 1-2'],
    ['a title', 'Our net\n0 1 0\n1 0 1\n0 1 0\n', '0-1 1-2'],
    ['no spaces', '010\n101\n010\n', '0-1 1-2'],
    ['JSON rows', '[[0,1,0],[1,0,1],[0,1,0]]', '0-1 1-2'],
  ],
  dot: [
    [
      'chains, ports and comments',
      '/* a */ strict Graph "g" { // x -- y\n a:p:n -- b -- c:s [w=1][x=2]; z }',
      'a-b b-c z',
    ],
    ['subgraphs as ends', 'graph { a -- { b -- c } subgraph s { d } e -- subgraph s { f } }', 'a-b a-c b-c d-e e-f'],
    ['settings', 'digraph { node [shape=box] rankdir=LR edge [dir=both] a,b -> c }', 'a-c b-c'],
    ['strings', 'graph { "a" + "b" -- "say \\"x\\"" ; <c> [label=<<b>}</b>>] }', 'ab-say "x" c'],
    [
      'OLSR',
      'digraph t { "1.1" -> "1.2" "1.1" -> "9.0/8"[label="HNA"] "9.0/8"[shape=diamond] d[shape=diamond] }',
      '1.1-1.2 d',
    ],
  ],
  graphml: [
    [
      'prefixes',
      '\n<?xml version="1.0"?><g:graphml xmlns:g="u"><g:graph><g:node id="a&amp;"/></g:graph></g:graphml>',
      'a&',
    ],
    ['edges first', graphml('<edge source="a" target="b"/><!-- <node id="x"/> --><node id="a"/><node id="b"/>'), 'a-b'],
    ['yEd groups', graphml('<node id="g"><graph><node id="g::a"/></graph></node><node id="b"/>'), 'b g::a'],
  ],
  gexf: [
    [
      'Gephi',
      '<gexf><graph><nodes><node id="a"/><node id="b"/></nodes><edges><edge source="a" target="b"/></edges></graph></gexf>',
      'a-b',
    ],
  ],
  gml: [
    [
      'igraph',
      'Creator "x [y"\nVersion 1\ngraph\n[\nnode [ id 1 graphics [ id 7 ] ] node [ id 2 ] edge [ source 1 target 2 ] ]',
      '1-2',
    ],
  ],
  'node-link': [
    [
      'NetworkX',
      '{"graph":{},"nodes":[{"id":1},{"id":[0,1]}],"edges":[{"source":1,"target":[0,1],"w":NaN}]}',
      '(0, 1)-1',
    ],
    ['D3 positions', '{"nodes":[{"name":"a"},{"name":"NaN"}],"links":[{"source":0,"target":1}]}', 'NaN-a'],
    [
      'Cytoscape',
      '{"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}}],"edges":[{"data":{"source":"a","target":"b"}}]}}',
      'a-b',
    ],
    ['adjacency data', '{"nodes":[{"id":"a"},{"id":"b"}],"adjacency":[[{"id":"b"}],[{"id":"a"}]]}', 'a-b'],
    ['olsrd jsoninfo', '{"topology":[{"lastHopIP":"1.1","destinationIP":"1.2"}]}', '1.1-1.2'],
    ['neighbour lists', '{"__proto__":["a"],"a":["__proto__"],"z":[]}', '__proto__-a z'],
    [
      'long numbers',
      '{"links":[{"from":9007199254740993,"to":9007199254740992}]}',
      '9007199254740992-9007199254740993',
    ],
  ],
  netjson: [
    [
      'aliases',
      '{"type":"NetworkGraph","nodes":[{"id":"a","local_addresses":["a2"]},{"id":"b"}],"links":[{"source":"a2","target":"b"}]}',
      'a-b',
    ],
  ],
  graph6: [
    ['a header', '>>graph6<<DQc\n', '0-2 0-4 1-3 3-4'],
    [
      'a first character that opens JSON',
      `[${'?'.repeat(63)}\n`,
      Array.from({ length: 28 }, (_, at) => at)
        .sort()
        .join(' '),
    ],
  ],
};

describe.each(Object.entries(KINDS))('%s', (format, cases) => {
  it.each(cases)('reads %s', async (_title, text, expected) => {
    const found = await read(text);
    expect([found.format, sketch(found)]).toEqual([format, expected]);
  });
});

it.each([
  ['a b\nb a\n', /:2: counted a repeated link once: "b" to "a"/],
  ['a b\nb b\n', /:2: left out a link from a node to itself/],
  ['a b 3\n', /:1: used only the two nodes/],
  ['Links of our lab\na b\n', /:1: skipped a title/],
  ['digraph { a -> b -> a\n b -> c }', /:2: took a one-way link as two-way: "b" to "c"$/],
  [graphml('<node id="a"/><edge source="a" target="b"/>'), /:2: added a node that only links name: "b"/],
  ['A_\nA?\n', /took the first of 2 graphs/],
])('warns of what it changes in %j', async (text, warning) => {
  expect((await read(text)).warnings).toEqual([expect.stringMatching(warning)]);
});

it.each([
  [' \n', /the file is empty/],
  ['a b\nb c\nc', /:3: a link needs two nodes/],
  ['a,b\n"b,c\nc,d\n', /:2: a quote is misplaced or never closed/],
  ['0 1 2\n1 3\n', /:1: this may be a node with its neighbours, or a link with its weight/],
  ['a b c\nb d\n', /:1: this may be a node with its neighbours/],
  ['3 2\n1 2\n2 3\n', /:1: this may be a link, or the numbers of nodes and links/],
  ['0.0 12.5 80.25 9.5 1.5 7.5\n', /:1: .* looks like measurements/],
  ['0 1 0 0\n1 0 1 0\n0 1 0 1\n', /:3: the matrix has 4 columns and 3 rows/],
  ['0 1 0\n1 0 1\n0 1', /:3: the matrix has 3 columns, but this row has 2/],
  ['0 1 0\n1 0 1\n', /:2: the matrix has 3 columns and 2 rows/],
  [',a,b\na,0,n/a\nb,1,0\n', /:2: "n.a" in the matrix is not a number/],
  [',a,b\na,0,1\nb,1,0\nc,1,1\n', /:4: the row "c" has no column/],
  ['# GMT Mon\n0 1\n1 {}\n1 0\n', /:3: this NetworkX adjacency list names a node that has no row/],
  ['# GMT Mon\n0 1\n1 2\n', /:3: .* Is it cut off/],
  ['0 -1 2\n-1 0 2\n2 2 0\n', /:1: "-1" may or may not be a link/],
  ['graph {\n a -- b\n', /:2: .* the file ends/],
  ['graph [\n node [ id 1 ]\n node [ id 1 ] ]', /:3: two nodes have the id "1"/],
  ['graph [\n node [ id 1', /:2: the file ends too soon/],
  [graphml('<edge source="a"/>'), /:2: <edge> has no target/],
  [graphml('<hyperedge/>'), /:2: a hyperedge/],
  ['<graphml>\n<graph>\n<node id="a', /:3: this XML is damaged or cut off/],
  ['<html></html>', /not GraphML/],
  ['{"nodes": [],\n"links": [{"source": 1}]}', /:2: this link has no target/],
  ['{"nodes": [\n{"id": 1', /:2: the JSON ends too soon/],
  ['{"name": "a package"}', /this JSON is not a graph/],
  ['DQc\nDQ\n', /:2: "DQ" is cut off/],
  ['*Vertices 2\n1 "a"\n', /:1: the network has no \*Edges/],
])('refuses %j', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

const many = (count, item) => Array.from({ length: count }, (_, at) => item(at)).join(' ');

it.each([
  ['XML entities', '<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', /never expanded/],
  ['deep XML', '<graphml>'.repeat(50_000), /100 levels of nesting/],
  ['deep JSON', '['.repeat(50_000).concat('1'), /100 levels of nesting/],
  ['deep DOT', `graph ${'{'.repeat(50_000)}`, /100 levels of nesting/],
  ['deep GML', 'graph [ '.repeat(50_000), /100 levels of nesting/],
  ['deep Tcl', `$n0 set X_ ${'['.repeat(50_000)}`, /100 levels of nesting/],
  ['subgraphs that multiply', `graph { {${many(3000, String)}} -- {${many(3000, String)}} }`, /5,000,000 items/],
  ['too many nodes', `graph { ${many(100_001, String)} }`, /100,000 nodes/],
])('stops at %s', async (_title, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

it('keeps labels beside the ids', async () => {
  const key = '<key id="d0" for="node" attr.name="label"/>';
  const nodes = '<node id="0"><data key="d0">Pune</data></node><node id="1"/>';
  expect(await read(`<graphml>${key}<graph>${nodes}</graph></graphml>`)).toMatchObject({
    nodes: ['0', '1'],
    labels: ['Pune', null],
  });
  expect((await read('graph [ node [ id 0 label "Z&#252;rich" ] ]')).labels).toEqual(['Zürich']);
});

it('picks a graph by its number, from 1', async () => {
  const text = 'graph { a } graph { b }';
  expect(await read(text, { index: 2 })).toMatchObject({ nodes: ['b'], graphs: 2, warnings: [] });
  await expect(read(text, { index: 3 })).rejects.toThrow('the file holds 2 graphs');
  await expect(read(text, { index: 0 })).rejects.toThrow('counts graphs from 1');
});
