// The states that the search has visited.
//
// Most decided links are never read again. So a finished state is stored with only those of its links that the search
// below it read, and it then covers every state with the same nodes that agrees with it on those.
import { NAMES_NODES, READS, WITH_READS, WORD } from '../src/search/lazy/layout';
import { add, isNewKey, openTable, reserve } from './key-table';
import { LABELS, label, NODES } from './labelling';
import { absent, changesLate, everyone, flipsOf, options, present, progressOf, readsBytes, size } from './network';
import { rowAt } from './stack';
import { clear, get, has, set, setBits, unite } from './words';

/** What `enter` returns for a state that needs no search. */
export const COVERED: usize = 0;
export const ON_PATH: usize = 1;

/**
 * An entry is the next entry of its key or 0, and then two bits for each link: it must be up, or down. With late changes
 * two more follow: it must be as it began, or not. While its state is on the path, the first integer is odd, and the second
 * is the state's place on the stack.
 */
const NEXT = 0;
const LINKS = 1;

const KEY = memory.data(384, 16);
const OURS = memory.data(256, 16);
const THEIRS = memory.data(256, 16);
const TAKEN = memory.data(256, 16);
const EVERY_LINK = memory.data(256, 16);
/** For each pair of labels, its index; and for each index, its two labels. */
const PAIRS = memory.data(2048, 16);
const ENDS = memory.data(2048, 16);

/** For one row of bits, and for all. */
let words = 0;
let allWords = 0;

export function openVisited(): void {
  words = ((size * (size - 1)) / 2 + 15) >> 4;
  allWords = changesLate() ? 2 * words : words;
  memory.fill(EVERY_LINK, 0xff, 256);
  for (let b = 0, pair = 0; b < size; b++) {
    for (let a = 0; a < b; a++, pair++) {
      store<u16>(PAIRS + 2 * ((a << 5) | b), pair);
      store<u16>(PAIRS + 2 * ((b << 5) | a), pair);
      set(ENDS, pair, (b << 5) | a);
    }
  }
  // With every link kept, each state has a key of its own, and no list grows long.
  openTable(size + 1 + (options & WITH_READS ? 0 : allWords), 4 * (LINKS + allWords));
}

/** Two bits for each of these links of a node: the second if it is in `second`, and else the first. */
function mark(into: usize, labels: usize, node: i32, links: i32, second: i32): void {
  for (let rest = links; rest !== 0; rest &= rest - 1) {
    const other = ctz(rest);
    const pair = i32(load<u16>(PAIRS + 2 * ((get(labels, node) << 5) | get(labels, other))));
    setBits(into, pair >> 4, (1 + ((second >> other) & 1)) << ((pair & 15) << 1));
  }
}

/** Writes the bits of those links that `only` has, under their nodes' labels. */
function pack(row: usize, labels: usize, only: usize, into: usize): void {
  const flips = flipsOf(row);
  for (let i = 0; i < allWords; i++) set(into, i, 0);
  for (let node = 0; node < size; node++) {
    const decided = get(row, present + node) | get(row, absent + node);
    mark(into, labels, node, decided & get(only, node), get(row, absent + node) ^ get(flips, node));
    if (changesLate())
      mark(into + 4 * words, labels, node, get(only, size + node) & everyone & ~(1 << node), get(flips, node));
  }
}

/** Labels the nodes too. */
function writeKey(row: usize): void {
  label(row, get(progressOf(row), NAMES_NODES) !== 0, KEY);
  set(KEY, size, get(progressOf(row), WORD));
  if (!(options & WITH_READS)) pack(row, LABELS, EVERY_LINK, KEY + 4 * (size + 1));
}

/** Whether two rows with one key have the same links under their labels. It leaves the labels as those of the first. */
function isSame(row: usize, other: usize): bool {
  writeKey(other);
  pack(other, LABELS, EVERY_LINK, THEIRS);
  writeKey(row);
  pack(row, LABELS, EVERY_LINK, OURS);
  return memory.compare(OURS, THEIRS, 4 * allWords) === 0;
}

/** If so, the entry's links count as read. */
function covers(entry: usize, row: usize): bool {
  const flips = flipsOf(row);
  clear(TAKEN, readsBytes);
  for (let i = 0; i < allWords; i++) {
    const isHistory = i >= words;
    for (let rest = get(entry, LINKS + i); rest !== 0; rest &= rest - 1) {
      const bit = ctz(rest);
      const pair = get(ENDS, 16 * (isHistory ? i - words : i) + (bit >> 1));
      const a = get(NODES, pair >> 5);
      const b = get(NODES, pair & 31);
      // The masks of absent links follow those of present ones.
      const agreeing = get(flips, a) ^ (isHistory ? (bit & 1) - 1 : get(row, present + (bit & 1) * size + a));
      if (!has(agreeing, b)) return false;
      setBits(TAKEN, isHistory ? size + a : a, 1 << b);
    }
  }
  unite(READS, TAKEN, readsBytes);
  return true;
}

function opened(entry: usize, next: i32, place: i32): usize {
  set(entry, NEXT, next | 1);
  set(entry, LINKS, place);
  return entry;
}

/**
 * Looks up the row at that place of the stack. If a finished state covers it, the links that it took for that count as
 * read. A new state is put on the path, and its entry returned.
 */
export function enter(place: i32): usize {
  const row = rowAt(place);
  writeKey(row);
  const first = add(KEY);
  if (isNewKey) return opened(first, 0, place);
  for (let entry = first; entry !== 0; entry = usize(get(entry, NEXT) & ~1)) {
    if (!(get(entry, NEXT) & 1)) {
      if (covers(entry, row)) return COVERED;
    } else if (isSame(row, rowAt(get(entry, LINKS)))) {
      // What the search of that state will read is not known yet.
      unite(READS, EVERY_LINK, readsBytes);
      return ON_PATH;
    }
  }
  // The new entry comes second, since the first lies beside the key.
  const second = get(first, NEXT);
  const added = reserve(4 * (LINKS + allWords));
  set(first, NEXT, i32(added) | (second & 1));
  return opened(added, second, place);
}

/** The search below an entry is over, and `READS` is what it read. `labels` are those of `enter`. */
export function leave(entry: usize, labels: usize): void {
  const row = rowAt(get(entry, LINKS));
  set(entry, NEXT, get(entry, NEXT) & ~1);
  set(entry, LINKS, 0);
  if (options & WITH_READS) pack(row, labels, READS, entry + 4 * LINKS);
}
