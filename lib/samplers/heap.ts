/** A binary min-heap with a key for each item, in which any item's key can be changed. */
export class IndexedHeap {
  readonly #keys: Float64Array;
  readonly #heap: Int32Array;
  readonly #places: Int32Array;

  constructor(items: number) {
    this.#keys = new Float64Array(items).fill(Infinity);
    this.#heap = new Int32Array(items).map((_, item) => item);
    this.#places = this.#heap.slice();
  }

  /**
   * The item at a place in the heap. Place 0 has the smallest key; the rest are only partly sorted.
   */
  itemAt(place: number): number {
    return this.#heap[place];
  }

  get smallestKey(): number {
    return this.#keys[this.#heap[0]];
  }

  set(item: number, key: number): void {
    const keys = this.#keys, heap = this.#heap;
    let place = this.#places[item];
    const pullFrom = (other: number): void => {
      this.#places[heap[place] = heap[other]] = place;
      place = other;
    };
    while (place > 0 && keys[heap[place - 1 >> 1]] > key) pullFrom(place - 1 >> 1);
    for (let child = 2 * place + 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && keys[heap[child + 1]] < keys[heap[child]]) child++;
      if (keys[heap[child]] >= key) break;
      pullFrom(child);
    }
    keys[item] = key;
    this.#places[heap[place] = item] = place;
  }
}
