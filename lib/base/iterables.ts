// Substitutes for the iterator methods `map`, `drop` and `take`, which Node 20 and some browsers
// lack.

export function* mapped<From, To>(
  items: Iterable<From>,
  convert: (item: From, index: number) => To,
): Generator<To> {
  let index = 0;
  for (const item of items) yield convert(item, index++);
}

/** Skips the first `count` items. */
export function* after<T>(items: Iterable<T>, count: number): Generator<T> {
  for (const item of items) if (count-- <= 0) yield item;
}

/** The first `count` items, where `count` is at least 1. No further item is consumed. */
export function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}
