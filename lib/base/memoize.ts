/** Caches a function's result for each object, until that object is garbage-collected. */
export function memoize<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}

/** The same for an object and a number. Once an object has `most` results, they are dropped. */
export function memoizeAt<Key extends object, Value>(
  compute: (key: Key, at: number) => Value,
  { most }: { most: number },
): (key: Key, at: number) => Value {
  const resultsOf = memoize((_: Key) => new Map<number, Value>());
  return (key, at) => {
    const known = resultsOf(key);
    if (known.has(at)) return known.get(at)!;
    if (known.size >= most) known.clear();
    return known.set(at, compute(key, at)).get(at)!;
  };
}
