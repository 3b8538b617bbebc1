/** A union-find structure over the numbers from 0 to `count` − 1, each at first in its own set. */
export class DisjointSets {
  readonly #parents: number[] = [];

  constructor(count: number) {
    for (let member = 0; member < count; member++) this.#parents.push(member);
  }

  /** The representative of this member's set, found with path halving. */
  root(member: number): number {
    const parents = this.#parents;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    this.#parents[this.root(a)] = this.root(b);
  }
}
