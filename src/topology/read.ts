import { existsSync } from 'node:fs';
import { InputError, UsageError } from '../support/errors.js';
import { readText } from '../support/files.js';
import type { Graphs, LabelledTopology } from './builder.js';
import { looksInline, readInline } from './formats/inline.js';
import { compareLinks, type Link } from './graph.js';
import { DEFAULT_RANGE, linksWithin, type Movement, type Point } from './movement/movement.js';
import { isAway, type Places } from './movement/tracks.js';
import type { Ns2File } from './ns2/read.js';
import type { Marking, Traffic } from './ns2/traffic.js';
import { recognise, type Syntax, syntaxOf, withoutRemark, withoutTitle } from './recognise.js';
import { plural, quote, Source } from './source.js';

export interface ReadOptions {
  /** The time in seconds at which to take a movement file's network. Default 0. */
  readonly at?: number | undefined;
  /** The radio range in metres, for a movement file. Default 250. */
  readonly range?: number | undefined;
  /** Which graph of a file that holds several, counted from 1. Default 1. */
  readonly index?: number | undefined;
  /** Default: told from the content. */
  readonly inputFormat?: string | undefined;
}

export interface TopologyFile extends LabelledTopology, Partial<Pick<Traffic, 'flows' | 'otherFlows' | 'standIns'>> {
  readonly format: string;
  /** All that was left out, merged or assumed, each with its place. */
  readonly warnings: string[];
  /** How many graphs the file holds. */
  readonly graphs: number;
  /** Of a movement file: the time and range that gave the links, and where the nodes then are. */
  readonly at?: number;
  readonly range?: number;
  readonly positions?: readonly Point[];
  /** The nodes that a scenario marks as attackers. */
  readonly malicious?: readonly string[];
  readonly marking?: Marking;
}

/** Each parser loads only when a file needs it. */
const READERS: Record<Syntax, () => Promise<(source: Source, format?: string) => Graphs | Places | Ns2File>> = {
  xml: async () => (await import('./formats/xml.js')).readXml,
  json: async () => (await import('./formats/json.js')).readJson,
  dot: async () => (await import('./formats/dot.js')).readDot,
  gml: async () => (await import('./formats/gml.js')).readGml,
  graph6: async () => (await import('./formats/graph6.js')).readGraph6,
  pajek: async () => (await import('./formats/pajek.js')).readPajek,
  olsr: async () => (await import('./formats/olsr-txtinfo.js')).readOlsrTxtinfo,
  ns3: async () => (await import('./movement/ns3-mobility.js')).readNs3Mobility,
  nam: async () => (await import('./movement/nam.js')).readNam,
  tcl: async () => (await import('./ns2/read.js')).readNs2,
  inline: async () => readInline,
  literal: async () => (await import('./formats/literal.js')).readLiteral,
  table: async () => (await import('./formats/table.js')).readTable,
};

/** A network from a file of any known format, or from links written inline as `S-A,A-D,A-M`. */
export async function readTopology(fileOrInline: string, options: ReadOptions = {}): Promise<TopologyFile> {
  const found = await inspectTopology(fileOrInline, options);
  if (found.format !== 'ns2-traffic') return found;
  throw new InputError(fileOrInline, undefined, 'this is a traffic file: it has flows, but no positions or links');
}

/** As `readTopology`, but a traffic file is welcome too: it gives its flows and their nodes, with no links. */
export async function inspectTopology(fileOrInline: string, options: ReadOptions = {}): Promise<TopologyFile> {
  checkOptions(options);
  if (fileOrInline.trim() === '') throw new UsageError('a topology is a file, or links such as S-A,A-D,A-M');
  if (!existsSync(fileOrInline)) {
    if (looksInline(fileOrInline)) {
      const source = new Source(`topology ${quote(fileOrInline)}`, fileOrInline);
      return choose(source, readInline(source), options);
    }
    if (/^\w+-\w+$/.test(fileOrInline)) {
      throw new InputError(fileOrInline, undefined, 'no such file. If this is one link, put a comma after it');
    }
  }
  const { source, syntax } = open(fileOrInline, options.inputFormat);
  if (looksInline(fileOrInline)) source.warn(undefined, 'read the file of this name, not the name as links');
  const found = (await READERS[syntax]())(source, options.inputFormat);
  if ('build' in found) return choose(source, found, options);
  checkIndex(source, 1, options.index);
  if ('traffic' in found) return fromNs2(source, found, options);
  return { format: found.format, ...snapshot(source, found.movement, options), graphs: 1, warnings: source.warnings };
}

/** The positions and moves of a file of any format that has them, and the flows and attackers of an ns-2 scenario. */
export async function readScenario(
  path: string,
  { inputFormat, withTraffic }: { inputFormat?: string | undefined; withTraffic: boolean },
): Promise<{ movement: Movement; traffic?: Traffic | undefined; marking?: Marking }> {
  const { source, syntax } = open(path, inputFormat);
  const found = (await READERS[syntax]())(source, inputFormat);
  if ('build' in found)
    return source.fail(undefined, `this ${found.format} file has links and no positions. Give it with --topology`);
  if (!('traffic' in found)) return found;
  const [marking, movement] = [found.marking(), found.movement()];
  return { movement, traffic: withTraffic && found.hasFlows ? found.traffic() : undefined, marking };
}

/** The flows of an ns-2 traffic file or scenario, and the attackers that it marks. */
export async function readTraffic(path: string): Promise<Traffic & { marking: Marking }> {
  const { source, syntax } = open(path);
  const file = syntax === 'tcl' && (await import('./ns2/read.js')).readNs2(source);
  if (file) return { ...file.traffic(), marking: file.marking() };
  const example = 'set cbr_(0) [new Application/Traffic/CBR]';
  return source.fail(undefined, `this is not an ns-2 traffic file, which has lines such as ${example}`);
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours, and DOS's mark for the end of a file
const TERMINAL_CODES = /\x1b\[[\d;]*m|\x1a$/g;

/** Text copied from a web page may still have its Markdown fence. */
function open(path: string, format?: string): { source: Source; syntax: Syntax } {
  const named = format === undefined ? undefined : syntaxOf(format);
  const text = readText(path)
    .replace(/^```\w*$/gm, '')
    .replace(TERMINAL_CODES, '')
    .normalize();
  const source = withoutTitle(new Source(path, text));
  // batman-adv writes both JSON and DOT.
  const syntax = named && format !== 'batman-adv' && text.trim() !== '' ? named : recognise(source);
  return { source: ['xml', 'json', 'dot', 'gml'].includes(syntax) ? withoutRemark(source) : source, syntax };
}

function checkOptions({ at = 0, range = DEFAULT_RANGE, index = 1 }: ReadOptions): void {
  if (!(Number.isFinite(at) && at >= 0)) throw new UsageError(`--at must be 0 or more seconds, not ${at}`);
  if (!(Number.isFinite(range) && range > 0)) throw new UsageError(`--range must be more than 0 metres, not ${range}`);
  if (!(Number.isInteger(index) && index > 0))
    throw new UsageError(`--index counts graphs from 1, so it cannot be ${index}`);
}

function checkIndex(source: Source, count: number, index = 1): void {
  if (count === 0) source.fail(undefined, 'the file holds no graph');
  if (index > count) source.fail(undefined, `there is no graph ${index}: the file holds ${plural(count, 'graph')}`);
}

function choose(source: Source, { format, count, build }: Graphs, { at, range, index }: ReadOptions): TopologyFile {
  checkIndex(source, count, index);
  if (count > 1 && index === undefined)
    source.warn(undefined, `took the first of ${count} graphs: --index picks another`);
  if ((at ?? range) !== undefined) source.warn(undefined, '--at and --range change nothing, since the links are given');
  return { format, ...build((index ?? 1) - 1), graphs: count, warnings: source.warnings };
}

function fromNs2(source: Source, file: Ns2File, options: ReadOptions): TopologyFile {
  const { format } = file;
  if (format === 'ns2-traffic') return { format, ...file.traffic(), links: [], graphs: 1, warnings: source.warnings };
  const network =
    file.hasWires && !file.hasPlaces
      ? choose(source, { format, count: 1, build: () => file.wiredNetwork() }, options)
      : snapshot(source, file.movement(!options.at), options);
  const marking = file.marking();
  const malicious = [...marking.spells.keys()].filter((name) => network.nodes.includes(name));
  const roles = { ...flowsIfKnown(source, file), ...(malicious.length > 0 && { malicious }), marking };
  const doubts = marking.doubt ? [`${marking.doubt}: name the attackers with --malicious`] : [];
  return { format, ...network, ...roles, graphs: 1, warnings: [...source.warnings, ...doubts] };
}

function snapshot(
  source: Source,
  movement: Movement,
  { at = 0, range = DEFAULT_RANGE }: ReadOptions,
): Omit<TopologyFile, 'format' | 'graphs' | 'warnings'> {
  const positions = movement.positionsAt(at);
  const absent = positions.filter(isAway).length;
  if (absent > 0)
    source.warn(undefined, `${absent} of the nodes are not on the road at ${at} s, so they have no links`);
  const links: Link[] = [];
  for (const link of linksWithin(positions, range)) source.limit('links', links.push(link), undefined);
  return { nodes: movement.nodes, links: links.sort(compareLinks), at, range, positions };
}

/** A scenario's network is of use even when its flows cannot be read. */
function flowsIfKnown(source: Source, file: Ns2File): Pick<TopologyFile, 'flows' | 'otherFlows' | 'standIns'> {
  if (!file.hasFlows) return {};
  try {
    const { flows, otherFlows, standIns } = file.traffic();
    return { flows, otherFlows, standIns };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    source.warn(undefined, 'left out the flows', `line ${error.message.slice(source.file.length + 1)}`);
    return {};
  }
}
