import type { Random } from "../base/random.ts";

interface RateClass {
  readonly rate: number;
  readonly members: number[];
}

/**
 * Moves grouped by equal rate (eqs. 15 to 18, and section 4). With few distinct rates, every
 * operation is O(1).
 */
export class ClassLists {
  readonly #byRate = new Map<number, RateClass>();
  readonly #classOf: RateClass[];
  readonly #places: Int32Array;
  /** Kept until a rate changes, which a rejected attempt need not do. */
  #total?: number;

  constructor(moves: number) {
    this.#classOf = new Array(moves);
    this.#places = new Int32Array(moves);
  }

  /** The total rate. It is recomputed from the classes' sizes, so rounding cannot build up. */
  get total(): number {
    if (this.#total !== undefined) return this.#total;
    let total = 0;
    for (const { rate, members } of this.#byRate.values()) total += rate * members.length;
    return this.#total = total;
  }

  get(move: number): number {
    return this.#classOf[move].rate;
  }

  set(move: number, rate: number): void {
    const old = this.#classOf[move];
    if (old?.rate === rate) return;
    this.#total = undefined;
    if (old) {
      // The class's last member fills the gap that this move leaves.
      const last = old.members.pop()!;
      if (last !== move) old.members[this.#places[last] = this.#places[move]] = last;
      // Rounding in cached costs creates classes of almost equal rates, so empty ones are deleted.
      if (old.members.length === 0) this.#byRate.delete(old.rate);
    }
    let joined = this.#byRate.get(rate);
    if (!joined) this.#byRate.set(rate, joined = { rate, members: [] });
    this.#classOf[move] = joined;
    this.#places[move] = joined.members.push(move) - 1;
  }

  pick(random: Random): number {
    let point = random.uniform() * this.total;
    let chosen: number[] = [];
    for (const { rate, members } of this.#byRate.values()) {
      if (rate > 0) chosen = members;
      if ((point -= rate * members.length) < 0) break;
    }
    return chosen[random.below(chosen.length)];
  }
}
