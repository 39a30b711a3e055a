// The values that the attacker can put in a field of each kind.
import {
  type Field,
  type FieldOptions,
  type FrameDeclaration,
  type Knowledge,
  MAX_SEQ,
  type NodeId,
  nodesOf,
  numbersIn,
  OWN_SIGNATURE,
  ownProof,
  type Secret,
  same,
  setOf,
  valueSet,
} from '../../../src/model/index.js';
import type { ListBounds, Memory } from './memory.js';

export interface Means {
  readonly self: NodeId;
  readonly ownSecret: Secret;
  readonly knows: Knowledge;
  readonly memory: Memory;
  readonly params: ListBounds & {
    readonly numbers: string;
    readonly about: 'anything' | 'flows';
    readonly namesOthers: boolean;
  };
}

const BOOST = 100;
const HALF_WAY = 2 ** 31 - 1;

const around = (numbers: readonly number[]): number[] => numbers.flatMap((n) => [n - 1, n, n + 1]);
const inRange = (numbers: readonly number[]): number[] =>
  numbers.filter((n) => Number.isInteger(n) && n >= 0 && n <= MAX_SEQ);

export function either<V>(likely: readonly V[], others: readonly V[] = []): FieldOptions<V> {
  const isNew = (value: V): boolean => !likely.some((other) => same(other, value));
  return { likely: valueSet(likely), others: valueSet(others.filter(isNew)) };
}

export function sequenceNumbers({ memory, knows, params }: Means): number[] {
  const requested = [0, ...memory.requested.inAnyOrder];
  const seen = [0, ...memory.seqs.inAnyOrder];
  return inRange([
    ...requested.flatMap((r) => [Math.max(r, 1), Math.min(r + BOOST, MAX_SEQ)]),
    ...around([...seen, ...knows.thresholds]),
    ...seen.map((n) => (n + HALF_WAY) % 2 ** 32),
    MAX_SEQ,
    ...numbersIn(params.numbers),
  ]);
}

export function names({ knows, memory }: Means): NodeId[] {
  return [...nodesOf(knows.nodes), ...memory.addresses.inAnyOrder];
}

function nodeOptions(means: Means, { role }: FrameDeclaration, name: string): FieldOptions {
  const { self, knows, memory, params } = means;
  const isDiscovery = role === 'request' || role === 'reply';
  const ends =
    isDiscovery &&
    (name === 'origin' || name === 'dest') &&
    knows.flows.map((flow) => (name === 'origin' ? flow.source : flow.dest));
  if (!ends) return either([self], params.namesOthers ? names(means) : []);
  return either(ends, params.about === 'anything' ? names(means) : name === 'dest' ? memory.addresses.inAnyOrder : []);
}

/** A plain number may well repeat an id or a sequence number. */
const counters = ({ ids, seqs }: Memory): number[] => [...ids.inAnyOrder, ...seqs.inAnyOrder];

/**
 * For a field that the protocol's own rules test: the numbers beside each of their constants, whether that is a bound or a
 * distance from a number of the field's kind; every number that it has heard; and one far beyond those.
 */
function comparedWith({ knows, memory }: Means, name: string, kind: Field['kind']): number[] {
  if (!Object.hasOwn(knows.compared, name)) return [];
  const constants = knows.compared[name]!.flatMap((n) => [Math.floor(n), n]);
  const plain = memory.rarities.inAnyOrder.flatMap(({ value }) => (typeof value === 'number' ? [value] : []));
  const alike = { seq: memory.seqs.inAnyOrder, hops: memory.hops.inAnyOrder, id: memory.ids.inAnyOrder, number: plain };
  const starts = [0, ...(alike[kind as keyof typeof alike] ?? [])];
  return [
    ...around(starts.flatMap((n) => constants.map((distance) => n + distance))),
    ...Object.values(alike).flat(),
    BOOST,
  ];
}

/** Every list of up to `most` entries. */
const listsOf = (entries: readonly unknown[], most: number): unknown[][] =>
  most === 0 ? [[]] : [[], ...listsOf(entries, most - 1).flatMap((rest) => entries.map((first) => [first, ...rest]))];

/** A list with one entry taken out, replaced or put in; or cut short, perhaps with a new last entry. */
function editsOf(list: readonly unknown[], entries: readonly unknown[]): unknown[][] {
  const middles = listsOf(entries, 1);
  const ends = (at: number): unknown[][] => [list.slice(at), list.slice(at + 1), []];
  return [...list.keys(), list.length].flatMap((at) =>
    middles.flatMap((middle) => ends(at).map((end) => [...list.slice(0, at), ...middle, ...end])),
  );
}

/** For a list of paths. With longer ones there would be too many lists. */
function shortPaths(means: Means): unknown[][] {
  const { pathLength, namesOthers } = means.params;
  const paths = listsOf(namesOthers ? names(means) : [], Math.min(pathLength === 'none' ? 2 : pathLength, 2));
  return paths.filter((path) => new Set(path).size === path.length);
}

export function filledOptions(means: Means, type: string, name: string, { kind, usual, item }: Field): FieldOptions {
  const { knows, memory, ownSecret, params } = means;
  const rare = memory.rarities.inAnyOrder.flatMap((each) => (each.kind === kind ? [each.value] : []));
  const heard = memory.wholes.inAnyOrder.flatMap((each) => (each.name === name ? [each.value] : []));
  const compared = comparedWith(means, name, kind);
  const lists = { names: setOf(names(means)), most: params.entries };
  switch (kind) {
    case 'seq':
      return either(sequenceNumbers(means), inRange(compared));
    case 'hops':
      return either([0], [1, ...memory.hops.inAnyOrder.flatMap((hops) => [hops, hops + 1]), ...inRange(compared)]);
    case 'id':
      return either(memory.ids.inAnyOrder, inRange([...around([0, ...memory.ids.inAnyOrder]), ...compared]));
    case 'number':
      return either(
        [usual],
        [
          ...around([usual as number, ...(rare as number[])]),
          ...counters(memory),
          ...numbersIn(params.numbers),
          ...compared,
        ],
      );
    case 'flag':
      return either([false, true]);
    case 'node':
      return nodeOptions(means, knows.frames[type]!, name);
    case 'path': {
      const most = params.pathLength === 'none' ? names(means).length : params.pathLength;
      const own = most === 0 ? [[]] : [[], [means.self]];
      return params.namesOthers ? { ...either<unknown>(own, rare), lists: { ...lists, most } } : either(own);
    }
    case 'nodes':
      return { ...either(rare), lists };
    case 'seqTable':
      return {
        ...either(rare),
        lists: { ...lists, numbers: valueSet([...sequenceNumbers(means), ...inRange(compared)]) },
      };
    case 'secret':
      return either([ownSecret], memory.secrets.inAnyOrder);
    case 'signature':
      return { likely: valueSet([OWN_SIGNATURE]), others: memory.signatures };
    case 'hash':
      return either([ownSecret], [...memory.secrets.inAnyOrder, ...memory.hashes.inAnyOrder]);
    case 'packet':
      return { likely: memory.packets };
    case 'list': {
      const { likely, others } = filledOptions(means, type, name, item!);
      const wholes = heard.filter((value) => Array.isArray(value));
      const paths = item!.kind === 'path' ? [...shortPaths(means), ...wholes.flat()] : [];
      const entries = valueSet([...likely.inAnyOrder, ...(others?.inAnyOrder ?? []), ...paths]).inAnyOrder;
      return either<unknown>(
        [[], ...wholes],
        [...listsOf(entries, params.entries), ...wholes.flatMap((list) => editsOf(list, entries))],
      );
    }
    case 'proof': {
      const { secrets, signatures, hashes, macs } = memory;
      return either<unknown>(
        [ownProof(valueSet([secrets, signatures, hashes, macs].flatMap((set) => set.inAnyOrder)))],
        heard,
      );
    }
  }
}

export function fieldOptions(means: Means, type: string, name: string, field: Field): FieldOptions {
  if (field.tried) return either(field.tried.slice(0, 1), field.tried);
  const options = filledOptions(means, type, name, field);
  const made = means.memory.made.inAnyOrder.filter((each) => each.type === type && each.name === name);
  const more = [...made.map(({ option }) => option), ...(field.optional ? [null] : [])];
  return more.length === 0
    ? options
    : { ...options, ...either(options.likely.inAnyOrder, [...(options.others?.inAnyOrder ?? []), ...more]) };
}
