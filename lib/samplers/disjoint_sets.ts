/** Things numbered from 0, each alone in a set until it is joined to another. */
export class DisjointSets {
  readonly #parents: number[] = [];

  constructor(count: number) {
    for (let member = 0; member < count; member++) this.#parents.push(member);
  }

  /** The member that stands for this one's set. */
  root(member: number): number {
    const parents = this.#parents;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    this.#parents[this.root(a)] = this.root(b);
  }
}
