import { describe, expect, it } from 'vitest';
import { read, sketch } from './support.js';

describe('structured files', () => {
  it.each([
    ['a title above DOT', 'Our lab\ngraph { a -- b }', 'a-b'],
    ['a title above GML', 'Our own lab\nCreator "x"\ngraph [ node [ id 0 ] ]', '0'],
    ['a title above XML', 'Our lab\n\n<?xml version="1.0"?><graphml><graph><node id="a"/></graph></graphml>', 'a'],
    ['a comment above JSON', '# lab\n{"links":[["a","b"]]}', 'a-b'],
    ['a title above graph6', 'Two graphs\nA_\nA?\n', '0-1'],
    ['colours and a DOS end mark', '\x1b[32mgraph\x1b[0m { a -- b }\n\x1a', 'a-b'],
    ['no-break spaces in DOT', 'graph { a\u00a0--\u00a0é\u00a0}', 'a-é'],
    ['a DOT graph called LR', 'graph LR\n{ a }', 'a'],
    ['a node called strict', 'strict a\na b\n', 'a-b a-strict'],
    ['a bare comment between links', '1 2\n2 3\n#\n1 3\n', '1-2 1-3 2-3'],
    ['GML on one line', 'Creator "x" Version 1 graph [ node [ id 0 ] ]', '0'],
    ['tags in an XML comment', `<graphml><!--${'<br>'.repeat(200)}--><graph><node id="a"/></graph></graphml>`, 'a'],
    ['all of jsoninfo', '{"links":[{"localIP":"a"}],"topology":[{"lastHopIP":"a","destinationIP":"b"}]}', 'a-b'],
    ['Graphviz JSON', '{"_subgraph_cnt":0,"objects":[{"name":"a"},{"name":"b"}],"edges":[{"tail":0,"head":1}]}', 'a-b'],
    [
      'D3 with numbers as names',
      '{"nodes":[{"name":"1"},{"name":"0"},{"name":"2"}],"links":[{"source":0,"target":2}]}',
      '1-2 0',
    ],
    ['a matrix of booleans', '[[false,true],[true,false]]', '0-1'],
    ['a matrix under a key', '{"matrix":[[0,1,0],[1,0,0],[0,0,0]]}', '0-1 2'],
    ['a matrix beside names', '{"nodes":["a","b"],"adjacency":[[0,1],[1,0]]}', 'a-b'],
    ['columns', '{"source":["a","b"],"target":["b","c"]}', 'a-b b-c'],
    ['neighbours with weights', '{"a":[["b",4]],"b":{"a":4}}', 'a-b'],
    ['a wrapped graph', '{"network":{"links":[["a","b"]]}}', 'a-b'],
  ])('reads %s', async (_title, text, expected) => {
    expect(sketch(await read(text))).toBe(expected);
  });

  it.each([
    ['\nOur lab\ngraph { a }', ':2: skipped a title: "Our lab"'],
    ['<gexf><graph mode="dynamic"><nodes><node id="a"/></nodes></graph></gexf>', 'all times together'],
  ])('warns of %j', async (text, warning) => {
    expect((await read(text)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    ['graph { a – b }', /:1: unexpected "–"/],
    ['graph { “a b” -- c }', /:1: unexpected "“"/],
    ['graph [ node [ id 0 ] ]\nnode [ id 1 ]', /:2: this node is outside the graph/],
    ['graph [ edge [ source 0 target 1\ntarget 2 ] ]', /:2: this edge has more than one target/],
    ['graph [ node [ id 0 isGroup 1 ]\nedge [ source 0 target 1 ] ]', /:2: a link ends at the group/],
    ['<graphml><graph/>\n<node id="a"/></graphml>', /:2: <node> is outside <graph>/],
    ['[{"a":1,"b":2}]', /this list has no link/],
    ['{"a":[10,20],"b":[30,40]}', /found a number/],
    ['{"nodes":[{"ip":"a"},{"ip":"b"}],"links":[["a","b"]]}', /this node has no "id"/],
    ['1 S\n2 A\n#\n1 2\n', /:3: this is TGF/],
    ['nodedef>name VARCHAR,label VARCHAR\na,A\n', /:1: this is GDF/],
    ['graph TD\na --> b\n', /:1: this is Mermaid/],
  ])('refuses %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

describe('rows as tools write them', () => {
  it.each([
    ['pandas with unnamed columns', ',0,1\n0,5,6\n1,6,7\n2,7,8\n', '5-6 6-7 7-8'],
    ['pandas with unknown titles', ',left,right\n0,a,b\n1,b,c\n', 'a-b b-c'],
    ['a printed pandas table', '  source target\n0      5      6\n1      6      7\n', '5-6 6-7'],
    ['write.table', '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', 'a-b b-c'],
    ['a weight with no title', 'source target\n0 1 5\n1 2 7\n', '0-1 1-2'],
    ['a matrix from R', '"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n', '1-2 2-3'],
    ['a matrix of node1, node2, ...', 'node1,node2,node3\n0,1,0\n1,0,0\n0,0,0\n', 'node1-node2 node3'],
    ['links of node1, node2, ...', 'node1,node2\nnode3,node4\n', 'node1-node2 node3-node4'],
    ['ids as floats', 'source,target\n1,2.0\n2,3.0\n', '1-2 2-3'],
    ['ids from savetxt', '0.00e+00 1.20e+01\n1.20e+01 3.00e+00\n', '0-12 12-3'],
    ['MATLAB edge tables', 'EndNodes_1,EndNodes_2\na,b\n', 'a-b'],
    ['other headers', 'Link,Router A,Router B\n1,5,6\n2,6,7\n', '5-6 6-7'],
    ['addresses with a header', 'src_ip,dst_ip\n10.0.0.1,10.0.0.2\n', '10.0.0.1-10.0.0.2'],
    ['nodes and neighbours', 'node,neighbor\na,b\n', 'a-b'],
    ['Markdown', '| from | to |\n|:---|---|\n| a | b |\n', 'a-b'],
    ['a matrix from write.table', '"V1" "V2" "V3"\n"1" 0 1 0\n"2" 1 0 1\n"3" 0 1 0\n', '1-2 2-3'],
    ['padded neighbours', 'a,b,c\nb,\nc,\nd,\n', 'a-b a-c d'],
    ['quoted delimiters', '"a, b",c\nc, "d,e,f"\n', 'a, b-c c-d,e,f'],
    ['doubled quotes', '"a ""x"", b",c\n', 'a "x", b-c'],
    ['nodes called V1, V2, ...', 'V1,V2,7\nV3,V4,1\n', 'V1-V2 V3-V4'],
    ['numbered links between addresses', ',0,1\n0,10.0.0.1,10.0.0.2\n', '10.0.0.1-10.0.0.2'],
    ['single quotes', "'a','b'\n", 'a-b'],
    ['rows that end in semicolons', '0 1 0;\n1 0 1;\n0 1 0;\n', '0-1 1-2'],
    ['a lower triangle', '0\n1 0\n0 1 0\n', '0-1 1-2'],
    ['an upper triangle', '0 0 1\n0 1\n0\n', '0-2 1-2'],
    ['a printed sparse matrix', '  (0, 1)\t1\n  (1, 2)\t1\n', '0-1 1-2'],
    ['inline links on several lines', '# lab\nS-A,A-D\nA-M-B\n', 'A-D A-M A-S B-M'],
    ['inline links with weights', 'S-A 1\nA-D 2\n', 'A-D A-S'],
    ['tight arrows with weights', 'a->b 1\nb->c 2\n', 'a-b b-c'],
    ['names with hyphens', 'node-1,node-2\n', 'node-1-node-2'],
    ['short names with hyphens', 'r-1 r-2\nr-2 r-3\n', 'r-1-r-2 r-2-r-3'],
    ['tight colons', 'a:b,c\nb:c,d\n', 'a-b a-c b-c b-d'],
    ['neighbours in brackets', '0: [1, 2]\n1: [0]\n3: []\n', '0-1 0-2 3'],
    ['Python pairs', "[('S', 'A'), ('A', 'D')]\n", 'A-D A-S'],
    ['a pair a line', '(0,1),\n(1,2),\n', '0-1 1-2'],
    ['a printed array', '[[0. 1.\n  0.]\n [1. 0. 1.]\n [0. 1. 0.]]\n', '0-1 1-2'],
    ['the repr of an array', 'array([[0, 1, 0],\n [1, 0, 1],\n [0, 1, 0]], dtype=int8)', '0-1 1-2'],
    ['a MATLAB matrix', '% lab\nA = [0 1 0; 1 0 1\n0 1 0];\n', '0-1 1-2'],
  ])('reads %s', async (_title, text, expected) => {
    expect(sketch(await read(text))).toBe(expected);
  });

  it.each([
    ['von,nach\nS,A\nA,D\n', ':1: took this row as a link, though it may be a header'],
    ['source,target\n#1,#2\na,b\n', ':2: took a row as a comment'],
  ])('warns of %j', async (text, warning) => {
    expect((await read(text)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    [',0,1\n0,2,4\n1,3,4\n', /:1: this may be a matrix or numbered links/],
    ['Id,Label\n0,a\n1,b\n', /:1: this is a table of nodes/],
    ['id,a,b\n1,5,6\n2,6,7\n', /:1: the first column may number the rows/],
    ['0 2 0\n0 0 3\n4 0 0\n', /:1: this may be a matrix or a list of links/],
    ['5 2\n1 2\n2 3\n', /:1: this may be a link, or the numbers of nodes and links/],
    ['from,to,cost\n9,10,1\n10,11,1\n11,1', /:4: .* Is the file cut off/],
    ['a -> b, c\nb -> c, d\n', /:1: expected two nodes/],
    ['[[0. 1. ... 0.]\n [1. 0. ... 0.]]', /:1: the dots stand for/],
    ['[(0, 1),\n(1, 2', /:1: this \[ is never closed/],
    ['A = [0 1; 1 0]\nB = [0 1; 1 0]\n', /:2: a second list/],
  ])('refuses %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it('reads many rows that are longer than the first quickly', async () => {
    expect(sketch(await read(`a,b\n${'a,b,1\n'.repeat(300_000)}`))).toBe('a-b');
  }, 20_000);
});
