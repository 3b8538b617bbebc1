/** A binary heap of a time per move, in which any move's time can be changed. */
export class TimeHeap {
  readonly #times: Float64Array;
  readonly #heap: Int32Array;
  readonly #places: Int32Array;

  constructor(moves: number) {
    this.#times = new Float64Array(moves).fill(Infinity);
    this.#heap = new Int32Array(moves).map((_, move) => move);
    this.#places = this.#heap.slice();
  }

  get earliestMove(): number {
    return this.#heap[0];
  }

  get earliestTime(): number {
    return this.#times[this.#heap[0]];
  }

  set(move: number, time: number): void {
    const times = this.#times, heap = this.#heap;
    let place = this.#places[move];
    const pullFrom = (other: number): void => {
      this.#places[heap[place] = heap[other]] = place;
      place = other;
    };
    while (place > 0 && times[heap[place - 1 >> 1]] > time) pullFrom(place - 1 >> 1);
    for (let child = 2 * place + 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && times[heap[child + 1]] < times[heap[child]]) child++;
      if (times[heap[child]] >= time) break;
      pullFrom(child);
    }
    times[move] = time;
    this.#places[heap[place] = move] = place;
  }
}
