// Symmetry: relays are labelled by what they hold and whom they name, so that states which differ only in the names of
// their relays mostly get one key. A key spells out the whole state, so a poor labelling costs time and never truth.
import { COLOUR, FORM, NAMED, NAMES, WITH_SYMMETRY } from '../src/search/lazy/layout';
import { longWord } from './long-words';
import { firstRelay, options, size } from './network';
import { field, listed } from './node-states';
import { copy, get, mix, set } from './words';

const ROUNDS = 2;

/** The label of each node, and the node of each label. */
export const LABELS = memory.data(128, 16);
export const NODES = memory.data(128, 16);
const COLOURS = memory.data(128, 16);
const BEFORE = memory.data(128, 16);
const ORDER = memory.data(128, 16);
let used = 0;

export function keepNames(): void {
  for (let node = 0; node < size; node++) {
    set(LABELS, node, node);
    set(NODES, node, node);
  }
}

/** Labels the relays by their own colours. Says whether that settles it: those with equal colours name none and are not named. */
function sort(row: usize): bool {
  let tied = 0;
  for (let node = firstRelay; node < size; node++) {
    const colour = field(get(row, node), COLOUR);
    let place = node;
    for (; place > firstRelay && get(COLOURS, place - 1) > colour; place--) {
      set(COLOURS, place, get(COLOURS, place - 1));
      set(NODES, place, get(NODES, place - 1));
    }
    if (place > firstRelay && get(COLOURS, place - 1) === colour) {
      if (field(get(row, node), NAMED) !== 0) return false;
      tied |= (1 << node) | (1 << get(NODES, place - 1));
    }
    set(COLOURS, place, colour);
    set(NODES, place, node);
  }
  if (tied !== 0) for (let node = 0; node < size; node++) if (field(get(row, node), NAMED) & tied) return false;
  for (let label = firstRelay; label < size; label++) set(LABELS, get(NODES, label), label);
  return true;
}

function give(row: usize, node: i32): void {
  set(LABELS, node, used);
  set(NODES, used++, node);
  labelNamed(row, node);
}

function labelNamed(row: usize, node: i32): void {
  const list = field(get(row, node), NAMES);
  for (let i = list >>> 5, end = i + (list & 31); i < end; i++) if (get(LABELS, listed(i)) < 0) give(row, listed(i));
}

/** Gives each node a hash of its form, and of those around it in the graph of who names whom. Returns those that are named. */
function colour(row: usize): i32 {
  let named = 0;
  let namers = 0;
  for (let node = 0; node < size; node++) {
    const own = field(get(row, node), NAMED);
    set(COLOURS, node, field(get(row, node), COLOUR));
    named |= own;
    namers |= i32(own !== 0) << node;
  }
  for (let round = 0; round < ROUNDS; round++) {
    copy(BEFORE, COLOURS, 4 * size);
    for (let rest = namers; rest !== 0; rest &= rest - 1) {
      const node = ctz(rest);
      const list = field(get(row, node), NAMES);
      for (let i = 0; i < (list & 31); i++) {
        const other = listed((list >>> 5) + i);
        set(COLOURS, node, get(COLOURS, node) + mix(get(BEFORE, other), 2 * i + 2));
        set(COLOURS, other, get(COLOURS, other) + mix(get(BEFORE, node), 2 * i + 3));
      }
    }
  }
  return named;
}

function refine(row: usize): void {
  const named = colour(row);
  for (let node = firstRelay; node < size; node++) {
    // Those that nobody names come first, and pass labels on to those that they name.
    const rank = (get(COLOURS, node) >>> 2) | (((named >> node) & 1) << 30);
    let place = node;
    set(COLOURS, node, rank);
    for (; place > firstRelay && get(COLOURS, get(ORDER, place - 1)) > rank; place--)
      set(ORDER, place, get(ORDER, place - 1));
    set(ORDER, place, node);
    set(LABELS, node, -1);
  }
  used = firstRelay;
  for (let node = 0; node < firstRelay; node++) labelNamed(row, node);
  for (let i = firstRelay; i < size; i++) if (get(LABELS, get(ORDER, i)) < 0) give(row, get(ORDER, i));
}

/** A state's form, and the labels of those that it names. A form fixes how many these are, so no two packings meet. */
function wordOf(state: i32): i32 {
  const count = field(state, NAMES) & 31;
  const first = field(state, NAMES) >>> 5;
  let word = field(state, FORM);
  if (count <= 2 && word < 1 << 20) {
    word <<= 10;
    if (count > 0) word |= get(LABELS, listed(first));
    if (count > 1) word |= get(LABELS, listed(first + 1)) << 5;
    return word;
  }
  for (let i = 0, packed = 0; i < count; i++) {
    packed = (packed << 5) | get(LABELS, listed(first + i));
    if (i % 6 < 5 && i < count - 1) continue;
    word = longWord(word, i < 6 ? ~packed : packed);
    packed = 0;
  }
  return ~(count === 0 ? longWord(word, -1) : word);
}

/** Labels the nodes of a row, and writes an integer for each label into `key`. */
export function label(row: usize, keepsNames: bool, key: usize): void {
  if (!(options & WITH_SYMMETRY)) {
    copy(key, row, 4 * size);
    return;
  }
  if (keepsNames) keepNames();
  else if (!sort(row)) refine(row);
  for (let place = 0; place < size; place++) set(key, place, wordOf(get(row, get(NODES, place))));
}
