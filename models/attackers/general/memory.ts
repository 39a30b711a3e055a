// What the attacker keeps of the frames that it hears: only the values that it could not come up with by itself.
import {
  type Field,
  type Frame,
  type Heard,
  including,
  type Knowledge,
  type NodeId,
  nodesOf,
  tokensIn,
  type ValueSet,
  valueSet,
} from '../../../src/model/index.js';

export interface Memory {
  /** The senders that frames have named. */
  readonly senders: ValueSet<NodeId>;
  /** Addresses that no node has. */
  readonly addresses: ValueSet<NodeId>;
  /** The sequence numbers that requests asked for, and all others. */
  readonly requested: ValueSet<number>;
  readonly seqs: ValueSet<number>;
  readonly hops: ValueSet<number>;
  readonly ids: ValueSet<number>;
  readonly secrets: ValueSet<unknown>;
  readonly signatures: ValueSet<unknown>;
  readonly hashes: ValueSet<unknown>;
  readonly packets: ValueSet<unknown>;
  /** Plain numbers, and lists beyond its own making, each with the kind of its field. */
  readonly rarities: ValueSet<{ readonly kind: Field['kind']; readonly value: unknown }>;
}

export interface ListBounds {
  readonly entries: number;
  readonly pathLength: number | 'none';
}

const empty = valueSet<never>();

export const EMPTY_MEMORY: Memory = {
  senders: empty,
  addresses: empty,
  requested: empty,
  seqs: empty,
  hops: empty,
  ids: empty,
  rarities: empty,
  secrets: empty,
  signatures: empty,
  hashes: empty,
  packets: empty,
};

type Gains = { readonly [K in keyof Memory]: Memory[K]['inAnyOrder'] };

function gain(memory: Memory, gains: Partial<Gains>): Memory {
  const sets = Object.entries(gains).map(([name, values]) => [
    name,
    including<unknown>(memory[name as keyof Memory], values),
  ]);
  return { ...memory, ...Object.fromEntries(sets) };
}

/** What several attackers know between them. Each can address only the nodes that it has heard itself. */
export function pooled(own: Memory, others: readonly Memory[]): Memory {
  const gainsOf = ({ senders: _, ...sets }: Memory): Partial<Gains> =>
    Object.fromEntries(Object.entries(sets).map(([name, set]) => [name, set.inAnyOrder]));
  return others.reduce((all, other) => gain(all, gainsOf(other)), own);
}

function namesIn({ kind }: Field, value: unknown): readonly NodeId[] {
  if (kind === 'nodes' || kind === 'seqTable') return nodesOf(value as Record<NodeId, unknown>);
  return kind === 'node' ? [value as NodeId] : kind === 'path' ? (value as NodeId[]) : [];
}

const fieldsOf = ({ frames }: Knowledge): Field[] =>
  Object.values(frames).flatMap(({ fields }) => Object.values(fields));

function isRare(knows: Knowledge, field: Field, value: unknown, { entries, pathLength }: ListBounds): boolean {
  const names = namesIn(field, value);
  // It can always write a field's usual value.
  if (field.kind === 'number')
    return fieldsOf(knows).some(({ kind, usual, tried }) => kind === 'number' && usual !== value && !tried);
  if (field.kind === 'path')
    return new Set(names).size < names.length || (pathLength !== 'none' && names.length > pathLength);
  return field.kind !== 'node' && names.length > entries;
}

export function learn(memory: Memory, { from, frame }: Heard<Frame>, knows: Knowledge, bounds: ListBounds): Memory {
  const { role, fields } = knows.frames[frame.type]!;
  const filled = Object.entries(fields).filter(([name, { tried }]) => frame[name] !== undefined && !tried);
  const numbers = (wanted: Field['kind']): number[] =>
    filled.flatMap(([name, { kind }]) => (kind === wanted ? [frame[name] as number] : []));
  const listed = filled.flatMap(([name, { kind }]) =>
    kind === 'seqTable' ? Object.values(frame[name] as object) : [],
  );
  const tokens = (kind: string): unknown[] => tokensIn(frame).filter(({ $ }) => $ === kind);
  // It knows 0 from the start, so to hear it is no news.
  const news = (values: readonly number[]): number[] => values.filter((value) => value !== 0);
  return gain(memory, {
    senders: from in knows.nodes ? [from] : [],
    addresses: filled.flatMap(([name, field]) => namesIn(field, frame[name])).filter((name) => !(name in knows.nodes)),
    requested: role === 'request' && typeof frame.destSeq === 'number' ? news([frame.destSeq]) : [],
    seqs: news([...numbers('seq'), ...listed]),
    hops: news(numbers('hops')),
    ids: news(numbers('id')),
    secrets: tokens('secret'),
    signatures: tokens('signature'),
    hashes: tokens('hash'),
    packets: tokens('packet'),
    rarities: filled
      .filter(([name, field]) => isRare(knows, field, frame[name], bounds))
      .map(([name, { kind }]) => ({ kind, value: frame[name] })),
  });
}
