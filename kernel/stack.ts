// The stack of the depth-first search: the states on the path, and above each its successors that still wait.
import { ROW } from '../src/search/lazy/layout';
import { allocate, release } from './host';
import { readsBytes, rowBytes, size } from './network';
import { copy, get, rounded, set } from './words';

/** The integers before a row: its entry in the visited set while it is on the path, and else 0; and two flags. */
export const ENTRY = 0;
export const IS_UNJUDGED = 1;
export const HAS_TWINS = 2;
const HEAD_BYTES = 16;
const FIRST_BYTES = 1 << 13;

/** Places count bytes from the bottom, since the stack moves when it grows. `top` is negative if it is empty. */
export let top = 0;
export let depth = 0;
let stack: usize = 0;
let stackBytes = 0;
/** For each state on the path: its labels, its twins, and what had been read for its parent before it. */
let frames: usize = 0;
let framesBytes = 0;
let frameBytes = 0;

export function closeStack(): void {
  if (stack !== 0) release(stack);
  if (frames !== 0) release(frames);
  stack = frames = 0;
}

export function openStack(): void {
  stackBytes = framesBytes = FIRST_BYTES;
  stack = allocate(FIRST_BYTES);
  frames = allocate(FIRST_BYTES);
  frameBytes = 2 * rounded(4 * size) + readsBytes;
  top = -(HEAD_BYTES + rowBytes);
  depth = 0;
}

function doubled(address: usize, bytes: i32): usize {
  const larger = allocate(2 * bytes);
  memory.copy(larger, address, bytes);
  release(address);
  return larger;
}

export function headAt(place: i32): usize {
  return stack + place;
}

export function rowAt(place: i32): usize {
  return stack + place + HEAD_BYTES;
}

/** Pushes `ROW`. */
export function push(isUnjudged: bool): void {
  top += HEAD_BYTES + rowBytes;
  if (top + HEAD_BYTES + rowBytes > stackBytes) {
    stack = doubled(stack, stackBytes);
    stackBytes *= 2;
  }
  set(headAt(top), ENTRY, 0);
  set(headAt(top), IS_UNJUDGED, i32(isUnjudged));
  copy(rowAt(top), ROW, rowBytes);
}

export function pop(): void {
  top -= HEAD_BYTES + rowBytes;
}

/** The address of the frame of a state that joins the path. */
export function descend(): usize {
  if (++depth * frameBytes > framesBytes) {
    frames = doubled(frames, framesBytes);
    framesBytes *= 2;
  }
  return frames + (depth - 1) * frameBytes;
}

/** The same for one that leaves it. */
export function ascend(): usize {
  return frames + --depth * frameBytes;
}

/** The row of the next state on the path, from the bottom with 0, or 0 if there is none. */
export function onPathAfter(row: usize): usize {
  const step = HEAD_BYTES + rowBytes;
  for (let place = row === 0 ? 0 : i32(row - rowAt(0)) + step; place <= top; place += step)
    if (get(headAt(place), ENTRY) !== 0) return rowAt(place);
  return 0;
}
