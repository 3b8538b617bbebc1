import type { Random } from "../base/random.ts";

/**
 * A binary tree whose leaves are rates and whose nodes are sums: O(log N) for any rates. It is the
 * table of section 4 (eq. 22), with the sums of both children kept.
 */
export class SumTree {
  readonly #leaves: number;
  readonly #sums: Float64Array;

  constructor(moves: number) {
    this.#leaves = 2 ** Math.ceil(Math.log2(Math.max(1, moves)));
    this.#sums = new Float64Array(2 * this.#leaves);
  }

  get total(): number {
    return this.#sums[1];
  }

  get(move: number): number {
    return this.#sums[this.#leaves + move];
  }

  set(move: number, rate: number): void {
    const sums = this.#sums;
    let node = this.#leaves + move;
    sums[node] = rate;
    // Each sum is taken afresh from its children, so it cannot drift.
    while ((node >>= 1) > 0) sums[node] = sums[2 * node] + sums[2 * node + 1];
  }

  pick(random: Random): number {
    const sums = this.#sums;
    let point = random.uniform() * this.total, node = 1;
    while (node < this.#leaves) {
      node *= 2;
      // Rounding must not lead into a branch of weight zero.
      if (point >= sums[node] && sums[node + 1] > 0) point -= sums[node++];
    }
    return node - this.#leaves;
  }
}
