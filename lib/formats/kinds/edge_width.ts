import { requireCells, type Row } from "../rows.ts";

/** Checks that either every edge of a graph has a weight, or none has. */
export class EdgeWidth {
  readonly #bare: number;
  #first?: Row;

  /** `shape` names the cells of an edge without a weight. */
  constructor(readonly shape: string) {
    this.#bare = shape.split(" ").length;
  }

  hasWeight(row: Row): boolean {
    const first = this.#first ??= row, bare = this.#bare;
    if (row.cells.length === bare && first.cells.length === bare) return false;
    // The error blames the line without a weight, even if that line came first.
    for (const each of row.cells.length === bare + 1 ? [first] : [row, first]) {
      requireCells(each, bare + 1, `${this.shape} weight`);
    }
    return true;
  }
}
