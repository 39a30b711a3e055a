import { UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';
import { isGraph6 } from './formats/graph6.js';
import { quote, type Source } from './source.js';

/** Each family of formats that one reader tells apart. */
const FORMATS = {
  xml: ['graphml', 'gexf', 'netanim', 'sumo-fcd'],
  json: ['node-link', 'netjson', 'meshviewer', 'batman-adv', 'bmx6', 'json-lines'],
  dot: ['dot'],
  gml: ['gml'],
  graph6: ['graph6'],
  pajek: ['pajek'],
  olsr: ['olsr-txtinfo'],
  ns3: ['ns3-mobility'],
  nam: ['nam'],
  tcl: ['ns2-movement', 'ns2-traffic', 'ns2-scenario'],
  inline: ['inline'],
  table: ['edge-list', 'adjacency-matrix', 'adjacency-list', 'positions', 'bonnmotion'],
} as const;

export type Syntax = keyof typeof FORMATS | 'literal';

/** The syntax of a format that the user names. */
export function syntaxOf(format: string): Syntax {
  const found = Object.entries(FORMATS).find(([, names]) => names.some((name) => name === format));
  if (!found) throw new UsageError(unknownName('input format', format, Object.values(FORMATS).flat()));
  return found[0] as Syntax;
}

const TRACE = 'which has packets and no network. Give the scenario, its movement file or its animation';

/** Formats that would otherwise pass for an edge list, and be misread. */
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^[srdf][\s,;|]+-t[\s,;|]+[\d.]+[\s,;|]+-Hs\b|^[srdf][\s,;|]+[\d.]+[\s,;|]+_\d+_/i, `an ns-2 trace, ${TRACE}`],
  [/^[-+rd](?:[\s,;|]+[\d.]+){3}[\s,;|]+\w+[\s,;|]+\d+[\s,;|]+-[-A-Z]{5}|^M [\d.]+ \d+ \(/i, `an ns-2 trace, ${TRACE}`],
  [/^[-+rtd][\s,;|]+[\d.e+-]+[\s,;|]+(?:\/NodeList\/|ns3::)/i, `an ns-3 trace, ${TRACE}`],
  [/^\[B\.A\.T\.M\.A\.N\. adv/i, "one router's table from batctl. Give the output of batadv-vis"],
  [/^Node: \d+[,;] Time: /i, 'a routing table from ns-3, not a network. Give its mobility trace or its animation'],
  [/^%%MatrixMarket/i, 'Matrix Market, which is not read. Export it as an edge list'],
  [/^p (?:edge|col|sp|max) +\d+ +\d+$/, 'DIMACS, which is not read. Export it as an edge list'],
  [/^(?:>>(?:sparse|digraph)6<<|[:&][?-~]+$)/, 'sparse6 or digraph6, which is not read. Convert it to graph6'],
  [/^nodedef> ?name\b/i, 'GDF, which is not read. Export it as GraphML'],
  [
    /^(?:dl[ ,]+n ?=|format ?= ?(?:edgelist|fullmatrix|nodelist))/i,
    'UCINET DL, which is not read. Export it as GraphML',
  ],
  [/^(?:LEDA\.GRAPH$|\(tlp ")/, 'LEDA or Tulip, which is not read. Export it as GML'],
  [
    /^(?:graph|flowchart) (?:TD|TB|BT|LR|RL);?$/,
    'Mermaid, which is not read. Keep only its links, as "a b" on each line',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Fetch the file itself'],
];

const TCL =
  /^[ \t]*(?:\$[\w()$]{1,99}[ \t]+(?:set|at|setdest|attach-agent|set-dist)\b|set[ \t]+\S{1,99}[ \t]+\[(?:new|\$)|set[ \t]+(?:opt|val)\()/im;

/** The text from its first line that is no comment. */
function afterComments(text: string): string {
  let rest = text.trimStart();
  while (/^(?:#|%|\/\/|\/\*)/.test(rest)) {
    const close = rest.startsWith('/*') ? '*/' : '\n';
    const end = rest.indexOf(close, 1);
    rest = end < 0 ? '' : rest.slice(end + close.length).trimStart();
  }
  return rest;
}

/** yEd's TGF is numbered labels, "#" and then links, all of which looks like an edge list with a comment. */
function refuseTgf(source: Source): void {
  const mark = /^#[ \t]*\n\d+ \d+/m.exec(source.text);
  if (!mark || !/^[01][ \n]/.test(source.text)) return;
  const lines = source.text.slice(0, mark.index).trimEnd().split('\n');
  const isNode = (line: string, at: number): boolean => {
    const [id, label = id] = line.trim().split(' ');
    return id === String(Number(source.text[0]) + at) && (label === id || !/^\d+$/.test(label!));
  };
  if (lines.every(isNode))
    source.fail(source.lineAt(mark.index), 'this is TGF, which is not read. Export it as GraphML');
}

const OPENING =
  /^[ \t]*(?:<\?xml|<graphml|<gexf|<anim\b|<fcd-export|(?:\[\s*)?\{\s*"|(?:strict\s+)?(?:di)?graph\b[^\n{]{0,99}\n?\{|graph\s*\[|>>graph6<<)/im;

/** Blanks out a title above a format that has no place for one. Lines keep their numbers. */
export function withoutTitle(source: Source): Source {
  const lines = source.text.slice(0, 4096).split('\n', 20);
  const top = lines.join('\n');
  const opening = OPENING.exec(top);
  const codes = lines.slice(1).filter((line) => line.trim() !== '');
  const isCodes = /\S \S/.test(lines[0]!) && codes.length > 1 && codes.every((line) => isGraph6(line.trim()));
  const head = top.slice(0, opening?.index ?? (isCodes ? lines[0]!.length : 0));
  // GML has keys such as Creator above its graph, and DOT has comments.
  const isTitle = (line: string): boolean =>
    /^\s*\p{L}/u.test(line) && !/^\s*(?:\w+\s+(?:".*"|[\d.]+)\s*$|strict\s*$)/.test(line);
  const above = head.split('\n');
  if (head === '' || /[{[<$]|\/\*|^[^"\n]*"[^"\n]*$/m.test(head)) return source;
  const kept = above.map((line) => (isTitle(line) || /^\s*#/.test(line) ? '' : line));
  const bare = source.withText(kept.join('\n') + source.text.slice(head.length));
  for (const [at, line] of above.entries()) if (isTitle(line)) bare.warn(at + 1, 'skipped a title', quote(line.trim()));
  return bare;
}

/** Blanks out a remark below a format whose last line closes a bracket. */
export function withoutRemark(source: Source): Source {
  const text = source.text.trimEnd();
  const end = Math.max(...['}', ']', '>'].map((mark) => text.lastIndexOf(mark))) + 1;
  const rest = text.slice(end);
  const isRemark =
    rest.length < 1000 && /^[ \t]*\n\s*[\p{L}(©]/u.test(rest) && !/[{[<";]|^\s*(?:strict|(?:di)?graph)\b/i.test(rest);
  if (end === 0 || !isRemark) return source;
  const bare = source.withText(text.slice(0, end));
  bare.warn(source.lineAt(end + rest.search(/\S/)), 'skipped a footer', quote(rest.trim()));
  return bare;
}

/** Formats that one line near the top gives away. */
const SIGNS: readonly (readonly [RegExp, Syntax])[] = [
  [/^\*(?:vertices|network)\b/i, 'pajek'],
  [/^"?table:[\s,;|]*(?:links|neighbors|topology|hna|mid|routes)\b|^"?dest\. IP\W+last hop IP/i, 'olsr'],
  [/^now=\S+[\s,;|]+node=/i, 'ns3'],
  [/^[nlvwa][\s,;|]+-t[\s,;|]+\*/i, 'nam'],
];

/** Rows in brackets that are not JSON. */
function isLiteral(start: string, lines: readonly string[]): boolean {
  if (/["{$]/.test(start)) return false;
  if (/^(?:\w+ ?= ?)?(?:np\.)?(?:array|matrix)\(\[|^\w+ *= *\[/.test(start)) return true;
  const areRows = lines.every((line) => /^[([][^()[\]]+[)\]],?$/.test(line));
  if (areRows && (lines.length > 1 || start.startsWith('('))) return true;
  return start.startsWith('[') && /[(';]|[\d.] +[\d-]|\d\.[\],]/.test(start) && !/\/[/*]/.test(start);
}

/** Tells the syntax by content alone: real files often have no extension, or a misleading one. */
export function recognise(source: Source): Syntax {
  if (source.text.trim() === '') source.fail(undefined, 'the file is empty');
  const start = afterComments(source.text).slice(0, 65_536);
  for (const [at, whole] of source.text.split('\n', 100).entries()) {
    const line = whole.trim().slice(0, 200);
    const sign = SIGNS.find(([pattern]) => pattern.test(line));
    if (sign) return sign[1];
    const foreign = at < 20 && FOREIGN.find(([pattern]) => pattern.test(line));
    // The name of a DOT graph may look like Mermaid's direction.
    if (foreign && !/^graph \w+\s*\{/.test(start)) source.fail(at + 1, `this is ${foreign[1]}`);
  }
  refuseTgf(source);
  const lines = afterComments(source.text)
    .split('\n', 20)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^>[AZ] /.test(line));
  const areWords = lines.length > 0 && lines.every((line) => /^[?-~]+$/.test(line));
  if (start.startsWith('>>graph6<<') || (areWords && isGraph6(lines[0]!) && start.trim() !== 'graph')) return 'graph6';
  if (/^<[?!a-z]/i.test(start)) return 'xml';
  if (isLiteral(start, lines)) return 'literal';
  if (/^[[{]/.test(start)) return 'json';
  if (/^(?:strict\s+)?(?:di)?graph(?![\w,;-])\s*(?:[{"</]|[^\s{[]+\s*(?:\{|\/[/*]))/i.test(start)) return 'dot';
  if (/^(?:strict\s+(?:di)?graph\b|digraph\s)/i.test(start)) return 'dot';
  if (/(?:^|[\n"][ \t]{0,99}|\d[ \t]{1,99})graph\s*\[/i.test(start)) return 'gml';
  if (TCL.test(source.text)) return 'tcl';
  return areWords || lines.filter(isGraph6).length > lines.length / 2 ? 'graph6' : 'table';
}
