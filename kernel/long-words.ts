// Numbers pairs of integers in the order in which they are first seen. Chained, it numbers sequences.
import { allocate, release } from './host';
import { get, set } from './words';

/** An entry is a number from 1, and its pair. */
const ENTRY_BYTES = 12;
let table: usize = 0;
let bits = 5;
let count = 0;

function find(a: i32, b: i32): usize {
  let slot = (((a * -2048144789) ^ b) * -1640531535) >>> (32 - bits);
  let entry = table + slot * ENTRY_BYTES;
  while (get(entry, 0) !== 0 && (get(entry, 1) !== a || get(entry, 2) !== b)) {
    slot = (slot + 1) & ((1 << bits) - 1);
    entry = table + slot * ENTRY_BYTES;
  }
  return entry;
}

function grow(): void {
  const old = table;
  table = allocate(ENTRY_BYTES << (bits + 1));
  const end = old + (ENTRY_BYTES << bits++);
  if (old === 0) return;
  for (let entry = old; entry < end; entry += ENTRY_BYTES)
    if (get(entry, 0) !== 0) memory.copy(find(get(entry, 1), get(entry, 2)), entry, ENTRY_BYTES);
  release(old);
}

export function longWord(a: i32, b: i32): i32 {
  if (table === 0 || 2 * count >= 1 << bits) grow();
  const entry = find(a, b);
  if (get(entry, 0) === 0) {
    set(entry, 0, ++count);
    set(entry, 1, a);
    set(entry, 2, b);
  }
  return get(entry, 0);
}
