// Twins are relays that can be swapped with no change to the state, so that only one of them need go first.
import { FORM, NAMED, NAMES, READS, ROW, TWINS } from '../src/search/lazy/layout';
import { absent, changesLate, firstRelay, present, size } from './network';
import { field, listed } from './node-states';
import { get, has, set, setBits } from './words';

const CLASSES = memory.data(128, 16);

/** For two relays that nobody names: they have one form, name the same, and have the same links to everyone else. */
function areTwins(a: i32, b: i32): bool {
  if (field(get(ROW, a), FORM) !== field(get(ROW, b), FORM)) return false;
  const differing = (get(ROW, present + a) ^ get(ROW, present + b)) | (get(ROW, absent + a) ^ get(ROW, absent + b));
  if (differing & ~((1 << a) | (1 << b))) return false;
  const ours = field(get(ROW, a), NAMES);
  const theirs = field(get(ROW, b), NAMES);
  for (let i = 0; i < (ours & 31); i++) if (listed((ours >>> 5) + i) !== listed((theirs >>> 5) + i)) return false;
  return true;
}

/** Sets `TWINS`, and says whether there are any. `apart` are the nodes that have no twin in any case. */
export function findTwins(apart: i32): bool {
  let named = apart;
  let hasAny = false;
  for (let node = 0; node < size; node++) named |= field(get(ROW, node), NAMED);
  for (let node = firstRelay + 1; node < size; node++) {
    let twin = has(named, node) ? -1 : node - 1;
    while (twin >= firstRelay && (has(named, twin) || !areTwins(twin, node))) twin--;
    set(TWINS, node, twin >= firstRelay ? twin : -1);
    if (twin >= firstRelay) hasAny = true;
  }
  return hasAny;
}

function shareWithin(reads: usize, members: i32): void {
  let all = 0;
  for (let node = 0; node < size; node++) if (get(reads, node) & members) setBits(reads, node, members);
  for (let rest = members; rest !== 0; rest &= rest - 1) all |= get(reads, ctz(rest));
  for (let rest = members; rest !== 0; rest &= rest - 1) set(reads, ctz(rest), all);
}

/** One twin stood in for the others, so what was read of its links counts as read of theirs. */
export function shareAmongTwins(twins: usize): void {
  for (let node = 0; node < size; node++) {
    const twin = get(twins, node);
    set(CLASSES, node, (1 << node) | (twin < 0 ? 0 : get(CLASSES, twin)));
    if (twin >= 0) set(CLASSES, twin, 0);
  }
  for (let last = 0; last < size; last++) {
    const members = get(CLASSES, last);
    if ((members & (members - 1)) === 0) continue;
    shareWithin(READS, members);
    if (changesLate()) shareWithin(READS + 4 * size, members);
  }
}
