/** An index twice as large, with the same entries. Each is a hash and a value that is not 0, under open addressing. */
export function doubledIndex(old: Int32Array): Int32Array<ArrayBuffer> {
  const index = new Int32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from]! << 1) & (index.length - 1);
    while (index[slot + 1] !== 0) slot = (slot + 2) & (index.length - 1);
    index[slot] = old[from]!;
    index[slot + 1] = old[from + 1]!;
  }
  return index;
}
