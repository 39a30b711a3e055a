// Arrays of integers in the memory, and masks with a bit for each node.

export function get(array: usize, i: i32): i32 {
  return load<i32>(array + (i << 2));
}

export function set(array: usize, i: i32, value: i32): void {
  store<i32>(array + (i << 2), value);
}

export function setBits(array: usize, i: i32, bits: i32): void {
  set(array, i, get(array, i) | bits);
}

export function has(mask: i32, node: i32): bool {
  return ((mask >> node) & 1) !== 0;
}

/** These three work 16 bytes at a time, so every array has room up to such a boundary. */
export function copy(to: usize, from: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 16) v128.store(to + at, v128.load(from + at));
}

export function clear(array: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 16) v128.store(array + at, i32x4.splat(0));
}

export function unite(into: usize, from: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 16) v128.store(into + at, v128.or(v128.load(into + at), v128.load(from + at)));
}

export function rounded(bytes: i32): i32 {
  return (bytes + 15) & ~15;
}

export function mix(a: i32, b: i32): i32 {
  return ((a ^ (a >>> 15)) + b) * -1640531535;
}
