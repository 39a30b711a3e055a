interface Store<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value of a key, which is made and kept if there is none yet. If `make` throws, nothing is kept. */
export function remembered<K, V>(store: Store<K, V>, key: NoInfer<K>, make: () => NoInfer<V>): V {
  let value = store.get(key);
  if (value === undefined) {
    value = make();
    store.set(key, value);
  }
  return value;
}
