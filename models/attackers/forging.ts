// What several attackers share: their bids, and a view of any scheme's frames by role and by kind of field.
import {
  type FieldKind,
  type Frame,
  type FrameRole,
  type Knowledge,
  MAX_SEQ,
  type NodeId,
  put,
  type Request,
  roleOf,
} from '../../src/model/index.js';

/** The lowest number that the source would accept. Where a flag says that a number is unknown, 0 is one like any other. */
export const lowBid = (knows: Knowledge, { type, destSeq = 0 }: Request): number =>
  Math.max(destSeq, 'unknownSeq' in knows.frames[type]!.fields ? 0 : 1);

export const highBid = ({ destSeq = 0 }: Request, boost: number): number => Math.min(destSeq + boost, MAX_SEQ);

export const hasRole = (knows: Knowledge, { type }: Pick<Frame, 'type'>, role: FrameRole): boolean =>
  roleOf(knows.frames[type]!) === role;

/** The names of a frame's fields that have one of these kinds. */
export function fieldsOfKind(knows: Knowledge, type: string, ...kinds: FieldKind[]): string[] {
  return Object.entries(knows.frames[type]?.fields ?? {}).flatMap(([name, { kind }]) =>
    kinds.includes(kind) ? [name] : [],
  );
}

/** A value for each of these fields. */
export function fill(names: readonly string[], value: (name: string) => unknown): Record<string, unknown> {
  return Object.fromEntries(names.map((name) => [name, value(name)]));
}

/** Where honest nodes forget old requests, an attacker must too. */
export const isLongRun = ({ params }: Knowledge): boolean => typeof params.requestMemoryMs === 'number';

const REMEMBERED = 100;

/** In a long run, lets go of the older half of a list that has grown to twice what is worth keeping. */
export function recent<V>(knows: Knowledge, list: readonly V[]): readonly V[] {
  return isLongRun(knows) && list.length >= 2 * REMEMBERED ? list.slice(-REMEMBERED) : list;
}

/** `put` for a table with an entry for each request. */
export function remember<V>(
  knows: Knowledge,
  table: Readonly<Record<string, V>>,
  key: string,
  value: NoInfer<V>,
): Readonly<Record<string, V>> {
  const isFull = isLongRun(knows) && Object.keys(table).length >= 2 * REMEMBERED;
  return put(isFull ? Object.fromEntries(recent(knows, Object.entries(table))) : table, key, value);
}

/** The relays that a frame lists, if its scheme routes by such lists. */
export function routeIn(knows: Knowledge, frame: Frame): readonly NodeId[] | undefined {
  const name = knows.frames[frame.type]!.means?.route;
  return name === undefined ? undefined : (frame[name] as NodeId[]);
}

/** The fields of the frame with another route, for `invent` to prove anew. */
export function withRoute(knows: Knowledge, frame: Frame, route: readonly NodeId[]): Record<string, unknown> {
  const proofs = fill(fieldsOfKind(knows, frame.type, 'proof'), () => undefined);
  return { ...frame, ...proofs, [knows.frames[frame.type]!.means!.route!]: route };
}
