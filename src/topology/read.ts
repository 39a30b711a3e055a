import { existsSync } from 'node:fs';
import { InputError, UsageError } from '../support/errors.js';
import { readText } from '../support/files.js';
import type { Graphs, LabelledTopology } from './builder.js';
import { looksInline, readInline } from './formats/inline.js';
import { compareLinks, type Link } from './graph.js';
import { DEFAULT_RANGE, linksWithin, type Movement, type Point } from './ns2/movement.js';
import type { Ns2File } from './ns2/read.js';
import type { Flow, OtherFlow, Traffic } from './ns2/traffic.js';
import { recognise, type Syntax, withoutTitle } from './recognise.js';
import { plural, quote, Source } from './source.js';

export interface ReadOptions {
  /** The time in seconds at which to take a movement file's network. Default 0. */
  readonly at?: number | undefined;
  /** The radio range in metres, for a movement file. Default 250. */
  readonly range?: number | undefined;
  /** Which graph of a file that holds several, counted from 1. Default 1. */
  readonly index?: number | undefined;
}

export interface TopologyFile extends LabelledTopology {
  readonly format: string;
  /** All that was left out, merged or assumed, each with its place. */
  readonly warnings: string[];
  /** How many graphs the file holds. */
  readonly graphs: number;
  /** Of a movement file: the time and range that gave the links, and where the nodes then are. */
  readonly at?: number;
  readonly range?: number;
  readonly positions?: readonly Point[];
  readonly flows?: readonly Flow[];
  readonly otherFlows?: readonly OtherFlow[];
}

/** Each parser loads only when a file needs it. */
const READERS: Record<Exclude<Syntax, 'tcl'>, () => Promise<(source: Source) => Graphs>> = {
  xml: async () => (await import('./formats/graphml.js')).readGraphml,
  json: async () => (await import('./formats/json.js')).readJson,
  dot: async () => (await import('./formats/dot.js')).readDot,
  gml: async () => (await import('./formats/gml.js')).readGml,
  graph6: async () => (await import('./formats/graph6.js')).readGraph6,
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
  const source = open(fileOrInline);
  if (looksInline(fileOrInline)) source.warn(undefined, 'read the file of this name, not the name as links');
  const syntax = recognise(source);
  if (syntax === 'tcl') return fromNs2(source, await ns2File(source), options);
  return choose(source, (await READERS[syntax]())(source), options);
}

/** The positions and moves of an ns-2 movement file or scenario. */
export async function readMovement(path: string): Promise<Movement> {
  return (await openNs2(path, 'movement', '$node_(0) set X_ 150.0')).movement();
}

/** The same, and its flows if it has any. */
export async function readScenario(path: string): Promise<{ movement: Movement; traffic?: Traffic }> {
  const file = await openNs2(path, 'movement', '$node_(0) set X_ 150.0');
  return { movement: file.movement(), traffic: file.hasFlows ? file.traffic() : undefined };
}

/** The flows of an ns-2 traffic file or scenario. */
export async function readTraffic(path: string): Promise<Traffic> {
  return (await openNs2(path, 'traffic', 'set cbr_(0) [new Application/Traffic/CBR]')).traffic();
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours, and DOS's mark for the end of a file
const TERMINAL_CODES = /\x1b\[[\d;]*m|\x1a$/g;

/** Text copied from a web page may still have its Markdown fence. */
function open(path: string): Source {
  return withoutTitle(
    new Source(
      path,
      readText(path)
        .replace(/^```\w*$/gm, '')
        .replace(TERMINAL_CODES, ''),
    ),
  );
}

async function openNs2(path: string, what: string, example: string): Promise<Ns2File> {
  const source = open(path);
  if (recognise(source) === 'tcl') return ns2File(source);
  return source.fail(undefined, `this is not an ns-2 ${what} file, which has lines such as ${example}`);
}

async function ns2File(source: Source): Promise<Ns2File> {
  return new (await import('./ns2/read.js')).Ns2File(source);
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
  checkIndex(source, 1, options.index);
  if (format === 'ns2-traffic') {
    const traffic = file.traffic();
    return { format, ...traffic, links: [], graphs: 1, warnings: source.warnings };
  }
  const network =
    file.hasWires && !file.hasPlaces
      ? choose(source, { format, count: 1, build: () => file.wiredNetwork() }, options)
      : snapshot(source, file, options);
  return { format, ...network, ...flowsIfKnown(source, file), graphs: 1, warnings: source.warnings };
}

function snapshot(
  source: Source,
  file: Ns2File,
  options: ReadOptions,
): Omit<TopologyFile, 'format' | 'graphs' | 'warnings'> {
  const { at = 0, range = DEFAULT_RANGE } = options;
  const movement = file.movement(at === 0);
  const positions = movement.positionsAt(at);
  const links: Link[] = [];
  for (const link of linksWithin(positions, range)) source.limit('links', links.push(link), undefined);
  return { nodes: movement.nodes, links: links.sort(compareLinks), at, range, positions };
}

/** A scenario's network is of use even when its flows cannot be read. */
function flowsIfKnown(source: Source, file: Ns2File): Pick<TopologyFile, 'flows' | 'otherFlows'> {
  if (!file.hasFlows) return {};
  try {
    const { flows, otherFlows } = file.traffic();
    return { flows, otherFlows };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    source.warn(undefined, 'left out the flows', `line ${error.message.slice(source.file.length + 1)}`);
    return {};
  }
}
