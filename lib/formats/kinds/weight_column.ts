import { requireCells, type Row } from "../rows.ts";

/** Checks that either every edge of a graph has a weight, or none has. */
export class WeightColumn {
  readonly #unweightedCells: number;
  #first?: Row;

  /** `shape` names the cells of an edge without a weight. */
  constructor(readonly shape: string) {
    this.#unweightedCells = shape.split(" ").length;
  }

  hasWeight(row: Row): boolean {
    const first = this.#first ??= row, unweighted = this.#unweightedCells;
    if (row.cells.length === unweighted && first.cells.length === unweighted) return false;
    // The error blames the line without a weight, even if that line came first.
    for (const each of row.cells.length === unweighted + 1 ? [first] : [row, first]) {
      requireCells(each, unweighted + 1, `${this.shape} weight`);
    }
    return true;
  }
}
