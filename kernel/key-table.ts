// Keys of some integers, each followed by a payload, so that a look-up touches few lines of memory. It compares whole
// keys, never hashes alone. The host takes all its memory back when a search ends.
import { allocate, release } from './host';
import { get, set } from './words';

const FIRST_SLOTS = 256;
const FIRST_BLOCK = 1 << 13;
const LARGEST_BLOCK = 1 << 21;

/** Pairs of a hash and the address of a payload, under open addressing. */
let index: usize = 0;
let mask = 0;
let keys = 0;
let keyWords = 0;
let payloadBytes = 0;
/** What is left of the latest block. Its first integer is the address of the block before. */
let block: usize = 0;
let free: usize = 0;
let end: usize = 0;
let blockBytes = 0;

/** Whether the latest key was new. */
export let isNewKey = false;

export function closeTable(): void {
  if (index !== 0) release(index);
  index = 0;
  while (block !== 0) {
    const earlier = usize(get(block, 0));
    release(block);
    block = earlier;
  }
  free = end = 0;
}

export function openTable(words: i32, payload: i32): void {
  keyWords = words;
  payloadBytes = payload;
  keys = 0;
  mask = FIRST_SLOTS - 1;
  blockBytes = FIRST_BLOCK;
  index = allocate(8 * FIRST_SLOTS);
}

/** Room that is all zeros, and never moves. */
export function reserve(bytes: i32): usize {
  if (free + bytes > end) {
    const next = allocate(blockBytes);
    set(next, 0, i32(block));
    block = next;
    free = next + 4;
    end = next + blockBytes;
    blockBytes = min(2 * blockBytes, LARGEST_BLOCK);
  }
  free += bytes;
  return free - bytes;
}

function growIndex(): void {
  const old = index;
  const oldEnd = old + 8 * usize(mask + 1);
  index = allocate(16 * (mask + 1));
  mask = 2 * mask + 1;
  for (let pair = old; pair < oldEnd; pair += 8) {
    if (get(pair, 1) === 0) continue;
    let slot = get(pair, 0) & mask;
    while (get(index, 2 * slot + 1) !== 0) slot = (slot + 1) & mask;
    store<i64>(index + 8 * slot, load<i64>(pair));
  }
  release(old);
}

/** The address of the key's payload. */
export function add(key: usize): usize {
  const words = keyWords;
  let hash = 0;
  for (let i = 0; i < words; i++) hash = (rotl(hash, 13) ^ get(key, i)) * -1640531535;
  hash ^= hash >>> 15;
  let slot = hash & mask;
  for (; get(index, 2 * slot + 1) !== 0; slot = (slot + 1) & mask) {
    if (get(index, 2 * slot) !== hash) continue;
    const payload = usize(get(index, 2 * slot + 1));
    let differing = 0;
    for (let i = 0; i < words; i++) differing |= get(payload, i - words) ^ get(key, i);
    isNewKey = false;
    if (differing === 0) return payload;
  }
  const payload = reserve(4 * words + payloadBytes) + 4 * words;
  for (let i = 0; i < words; i++) set(payload, i - words, get(key, i));
  set(index, 2 * slot, hash);
  set(index, 2 * slot + 1, i32(payload));
  if (4 * ++keys > 3 * mask) growIndex();
  isNewKey = true;
  return payload;
}
