// The records of node states and frames, and a cache of the host's reactions.
import { FRAME_BYTES, RECORD_BYTES } from '../src/search/lazy/layout';
import * as host from './host';
import { get, set } from './words';

let records: usize = 0;
let frames: usize = 0;
let lists: usize = 0;

export function setRecords(recordsAt: usize, framesAt: usize, listsAt: usize): void {
  records = recordsAt;
  frames = framesAt;
  lists = listsAt;
}

export function field(state: i32, which: i32): i32 {
  return get(records + state * RECORD_BYTES, which);
}

/** For a field that the host works out when it is first needed. */
export function lateField(state: i32, which: i32): i32 {
  const known = field(state, which);
  return known >= 0 ? known : host.complete(state, which);
}

export function frameField(frame: i32, which: i32): i32 {
  return get(frames + frame * FRAME_BYTES, which);
}

export function eventOf(frame: i32, which: i32): i32 {
  const known = frameField(frame, which);
  return known >= 0 ? known : host.completeFrame(frame, which);
}

/** An integer of the lists of names and of reactions. */
export function listed(i: i32): i32 {
  return get(lists, i);
}

/** An entry is a state plus 1, a question and its answer. A later entry takes the place of an earlier one. */
const ENTRY_BYTES = 12;
const FIRST_BITS = 10;
const MOST_BITS = 19;
let cache: usize = 0;
let bits = 0;
let misses = 0;

function entryOf(state: i32, question: i32): usize {
  return cache + ((((state * -2048144789) ^ question) * -1640531535) >>> (32 - bits)) * ENTRY_BYTES;
}

export function openCache(): void {
  if (cache !== 0) return;
  bits = FIRST_BITS;
  cache = host.allocate(ENTRY_BYTES << bits);
}

function learn(state: i32, question: i32): i32 {
  const answer = question & 1 ? i32(host.wouldIgnore(state, question >> 1)) : host.hear(state, question >> 1);
  if (bits < MOST_BITS && ++misses > 1 << bits) {
    const larger = host.allocate(ENTRY_BYTES << (bits + 3));
    host.release(cache);
    cache = larger;
    bits += 3;
  }
  const entry = entryOf(state, question);
  set(entry, 0, state + 1);
  set(entry, 1, question);
  set(entry, 2, answer);
  return answer;
}

function ask(state: i32, question: i32): i32 {
  const entry = entryOf(state, question);
  return get(entry, 0) === state + 1 && get(entry, 1) === question ? get(entry, 2) : learn(state, question);
}

/** The next state. If the node has a choice or a question, or starts a timer, the complement of a place in the lists. */
export function hear(state: i32, event: i32): i32 {
  return ask(state, 2 * event);
}

export function wouldIgnore(state: i32, event: i32): bool {
  return ask(state, 2 * event + 1) !== 0;
}
