// Entries for links, and entries that expire. A base only has to know what to do about a barred node or link.
import { ACCUSATIONS, type Accusations, accusationsIn } from '../model/accusations.js';
import type { NodeEvent } from '../model/definition.js';
import type { NodeId } from '../model/node-id.js';
import { type NodeSet, put, without } from '../model/tables.js';
import type { Reacting } from './scope.js';

type Ends = readonly [NodeId, NodeId];
type Entry = { readonly node: NodeId; readonly ends?: undefined } | { readonly node?: undefined; readonly ends: Ends };

/** The event of an entry's timer. */
export const EXPIRY = 'holecheck.expiry';

function keep(run: Reacting, change: Partial<Accusations>): void {
  run.context = { ...run.context, [ACCUSATIONS]: { ...accusationsIn(run.context), ...change } };
}

function markLink(run: Reacting, [one, other]: Ends, isBarred: boolean): void {
  const { links } = accusationsIn(run.context);
  const from = (a: NodeId, b: NodeId) => ({ [a]: put(links[a] ?? {}, b, isBarred) });
  keep(run, { links: { ...links, ...from(one, other), ...from(other, one) } });
}

function expireAfter(run: Reacting, name: string, entry: Entry, duration: unknown): void {
  const event = { type: EXPIRY, event: { type: 'entryExpired', ...entry } };
  run.changeTimer(name, duration === undefined ? undefined : { duration: duration as number, event });
}

/** For the events `blacklist` and `blacklistLink`. The latest one about an entry says how long that lasts. */
export function noteEntry(run: Reacting, { type, node, ends, duration }: NodeEvent): void {
  const { timed, links } = accusationsIn(run.context);
  if (type === 'blacklist') {
    if (typeof node !== 'string') throw new Error('`blacklist` takes a `node`');
    const barred = node as NodeId;
    if (barred === run.before.self || (duration === undefined && !timed[barred])) return;
    keep(run, { timed: put(timed, barred, true) });
    expireAfter(run, `blacklist(${barred})`, { node: barred }, duration);
    return;
  }
  if (!Array.isArray(ends) || ends.length !== 2 || ends.some((end) => typeof end !== 'string'))
    throw new Error('`blacklistLink` takes the two `ends` of a link');
  const [one, other] = ends as unknown as Ends;
  if (one === other) return;
  if (links[one]?.[other]) run.changeTimer(`blacklist(${other}-${one})`);
  markLink(run, [one, other], true);
  expireAfter(run, `blacklist(${one}-${other})`, { ends: [one, other] }, duration);
}

export function removeEntry(run: Reacting, expired: NodeEvent): void {
  const { node, ends } = expired as unknown as Entry;
  if (ends) markLink(run, ends, false);
  else if (run.context.blacklist)
    run.context = { ...run.context, blacklist: without(run.context.blacklist as NodeSet, node) };
}
