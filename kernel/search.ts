// The inner loop of the lazy search, in AssemblyScript. It is depth first, and on the way back up each state learns
// which links the search below it read. Reactions, properties and most steps that are no transmissions are the host's.
import {
  CHANGED_ENDS,
  FLAGS,
  IS_OVER,
  JUDGES_ALL,
  MAY_BE_SILENT,
  MOVES,
  OTHERS_IF,
  OVERFLOW,
  PARENT,
  QUEUED,
  READS,
  ROW,
  TWINS,
  WITH_READS,
  WITH_SILENCE,
  WITH_TWINS,
} from '../src/search/lazy/layout';
import { inspect, judgeLater, noteCycle, takeAll, takeTransmission } from './host';
import { mayFail, watches } from './judging';
import { closeTable, isNewKey } from './key-table';
import { keepNames, LABELS } from './labelling';
import { canConnect, FLIPPED, flipsOf, movers, options, progressOf, readsBytes, rowBytes, size } from './network';
import { field, lateField, openCache } from './node-states';
import { catchUp, changedBy, putOff, putsOff } from './silent-broadcasts';
import {
  ascend,
  closeStack,
  depth,
  descend,
  ENTRY,
  HAS_TWINS,
  headAt,
  IS_UNJUDGED,
  openStack,
  pop,
  rowAt,
  top,
} from './stack';
import { transmit } from './transmission';
import { findTwins, shareAmongTwins } from './twins';
import { COVERED, enter, leave, ON_PATH, openVisited } from './visited';
import { clear, copy, get, has, rounded, set, unite } from './words';

export { setNetwork, setProgresses } from './network';
export { setRecords } from './node-states';
export { onPathAfter, push } from './stack';
export { forge, transmit } from './transmission';

let depthLimit = 0;

/** Gives the host back the memory of a search. */
export function close(): void {
  closeTable();
  closeStack();
}

/** After `setNetwork`. */
export function open(suspiciousDepth: i32): void {
  depthLimit = suspiciousDepth;
  keepNames();
  memory.fill(TWINS, 0xff, 4 * size);
  clear(READS, readsBytes);
  putOff(0);
  openCache();
  openStack();
  openVisited();
}

/** Whether the outcome of a step of the host's, which is in `ROW`, is worth a visit. `sender` is -1 for no transmission. */
export function accepts(sender: i32, hasCut: bool): bool {
  return !putsOff(sender, changedBy(sender)) && (!hasCut || canConnect());
}

function hasMove(): bool {
  for (let rest = movers; rest !== 0; rest &= rest - 1) if (lateField(get(ROW, ctz(rest)), MOVES)) return true;
  return false;
}

/** Pushes the successors of `ROW` that are worth a visit. */
function expand(): void {
  let flags = 0;
  let queued = 0;
  let silent = 0;
  for (let node = 0; node < size; node++) {
    const own = field(get(ROW, node), FLAGS);
    flags |= own;
    queued |= (own & QUEUED) << node;
    silent |= i32((own & MAY_BE_SILENT) !== 0) << node;
  }
  if (flags & OVERFLOW || depth > depthLimit) depthLimit = inspect();
  copy(PARENT, ROW, rowBytes);
  copy(FLIPPED, flipsOf(ROW), 4 * size);
  putOff(options & WITH_SILENCE ? silent : 0);
  if (queued === 0 || flags & get(progressOf(ROW), OTHERS_IF) || hasMove()) takeAll();
  else
    for (let node = size - 1; node >= 0; node--)
      if (has(queued, node) && get(TWINS, node) < 0 && !transmit(node)) takeTransmission(node);
  catchUp(queued);
}

/** Says whether the topmost state was new. */
function visit(): bool {
  const entry = enter(top);
  const isDue = get(headAt(top), IS_UNJUDGED) !== 0 && (isNewKey || watches(JUDGES_ALL)) && mayFail(rowAt(top));
  if (entry !== COVERED || isDue) copy(ROW, rowAt(top), rowBytes);
  if (isDue) judgeLater();
  if (entry === ON_PATH) noteCycle();
  if (entry === COVERED || entry === ON_PATH) {
    pop();
    return false;
  }
  const frame = descend();
  const listBytes = rounded(4 * size);
  const hasTwins = (options & WITH_TWINS) !== 0 && findTwins(get(progressOf(ROW), CHANGED_ENDS));
  set(headAt(top), ENTRY, i32(entry));
  set(headAt(top), HAS_TWINS, i32(hasTwins));
  copy(frame, LABELS, listBytes);
  if (hasTwins) copy(frame + listBytes, TWINS, listBytes);
  copy(frame + 2 * listBytes, READS, readsBytes);
  clear(READS, readsBytes);
  expand();
  return true;
}

function backtrack(): void {
  const frame = ascend();
  const listBytes = rounded(4 * size);
  if (options & WITH_READS && get(headAt(top), HAS_TWINS)) shareAmongTwins(frame + listBytes);
  leave(usize(get(headAt(top), ENTRY)), frame);
  unite(READS, frame + 2 * listBytes, readsBytes);
  pop();
}

/** Searches until it is over, or for `count` more states, and returns how many of those are left. */
export function advance(count: i32): i32 {
  let left = count;
  while (left > 0 && top >= 0 && !watches(IS_OVER)) {
    if (get(headAt(top), ENTRY) !== 0) backtrack();
    else if (visit()) left--;
  }
  return left;
}
