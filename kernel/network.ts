// The network under search, and the state at hand. A row is laid out as in src/search/lazy/lazy-links.ts.
import { FLIPS, PROGRESS_BYTES, READS, ROW, WITH_LATE_CHANGES } from '../src/search/lazy/layout';
import { completeProgress } from './host';
import { get, rounded, set, setBits } from './words';

export const BROADCAST = -2;

export let size = 0;
export let firstRelay = 0;
export let options = 0;
/** Masks of nodes. */
export let everyone = 0;
export let attackers = 0;
export let overhearers = 0;
export let movers = 0;
/** Where the masks of links begin in a row. */
export let present = 0;
export let absent = 0;
export let rowBytes = 0;
export let readsBytes = 0;

let progresses: usize = 0;

export function setNetwork(
  nodes: i32,
  relay: i32,
  reductions: i32,
  attacking: i32,
  overhearing: i32,
  moving: i32,
): void {
  size = nodes;
  firstRelay = relay;
  options = reductions;
  everyone = (1 << nodes) - 1;
  attackers = attacking;
  overhearers = overhearing;
  movers = moving;
  present = nodes + 1;
  absent = present + nodes;
  rowBytes = rounded(4 * (absent + nodes));
  readsBytes = rounded(changesLate() ? 8 * nodes : 4 * nodes);
}

export function setProgresses(address: usize): void {
  progresses = address;
}

export function changesLate(): bool {
  return (options & WITH_LATE_CHANGES) !== 0;
}

/** The record of a row's progress. Any call of the host may move it. */
export function progressOf(row: usize): usize {
  return progresses + get(row, size) * PROGRESS_BYTES;
}

/** Moves the progress of `ROW` on, by one of `AFTER_LOSS` and the like. */
export function advanceBy(field: i32): void {
  const known = get(progressOf(ROW), field);
  set(ROW, size, known >= 0 ? known : completeProgress(get(ROW, size), field));
}

export function flipsOf(row: usize): usize {
  return progressOf(row) + 4 * FLIPS;
}

/** For each node, the links that are not as they began in the state being expanded. */
export const FLIPPED = memory.data(128, 16);

/** The links of a node that are certain to be up now. */
export function up(node: i32): i32 {
  return get(ROW, present + node) ^ get(FLIPPED, node);
}

export function down(node: i32): i32 {
  return get(ROW, absent + node) ^ get(FLIPPED, node);
}

/** Decides an undecided link, or takes that back. `masks` is `present` or `absent`. */
export function toggle(masks: i32, a: i32, b: i32): void {
  set(ROW, masks + a, get(ROW, masks + a) ^ (1 << b));
  set(ROW, masks + b, get(ROW, masks + b) ^ (1 << a));
}

/** A state that cannot connect every node belongs to a smaller network, which has its own search. */
export function canConnect(): bool {
  let reached = 1;
  for (let waiting = 1; waiting !== 0 && reached !== everyone; ) {
    const node = ctz(waiting);
    const fresh = everyone & ~get(ROW, absent + node) & ~reached;
    reached |= fresh;
    waiting = (waiting ^ (1 << node)) | fresh;
  }
  if (reached === everyone) return true;
  for (let rest = reached; rest !== 0; rest &= rest - 1) {
    setBits(READS, ctz(rest), ~reached);
    if (changesLate()) setBits(READS, size + ctz(rest), ~reached);
  }
  return false;
}
