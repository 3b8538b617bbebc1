import { create, the } from "../singleton";
import { size, spins } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { Matrix } from "./matrix";

/**
 * A longer list saves more rows, but every cost must go through it. A larger model has longer rows
 * and more excitations at a time, so the list grows with it, between these lengths.
 */
const FEWEST_PENDING = 8, MOST_PENDING = 64;
const SITES_PER_PENDING = 200;

/** For each pending spin: its site, the address of its row, and its change, which is ±2. */
const SITES = changetype<Vector<i32>>(memory.data(4 * MOST_PENDING, 64));
const ROWS = changetype<Vector<usize>>(memory.data(4 * MOST_PENDING, 64));
const CHANGES = changetype<Vector<f64>>(memory.data(8 * MOST_PENDING, 64));

/**
 * A `Matrix` for one cold replica, in which most flips are soon undone. A flipped spin is first
 * only pending: its row is not yet in the cached fields, and each cost adds its one entry instead.
 * Flipping it back cancels that. Only a spin that drops off the list adds its whole row.
 */
@final
export class LazyMatrix<Weight, Field> {
  /** The pending spins are listed from the oldest to the newest. */
  private count: i32;
  private capacity: i32 = min(max(size / SITES_PER_PENDING, FEWEST_PENDING), MOST_PENDING);
  private isPending: Vector<bool> = vector<bool>(size);

  constructor() {
    create<Matrix<Weight, Field>>();
  }

  @inline
  cost(site: i32, _replica: i32): f64 {
    let field: f64 = 0;
    for (let k = 0, count = this.count; k < count; k++) {
      field += CHANGES[k] * <f64> vectorAt<Weight>(ROWS[k])[site];
    }
    return the<Matrix<Weight, Field>>().cost(site, 0) - field * <f64> <i32> spins[site];
  }

  @inline
  private remove(place: i32): void {
    this.isPending[SITES[place]] = false;
    for (const last = --this.count; place < last; place++) {
      SITES[place] = SITES[place + 1];
      ROWS[place] = ROWS[place + 1];
      CHANGES[place] = CHANGES[place + 1];
    }
  }

  @inline
  flip<Listener>(site: i32, _replica: i32): void {
    const matrix = the<Matrix<Weight, Field>>(), value = -spins[site];
    spins[site] = value;
    if (this.isPending[site]) {
      let place = this.count - 1;
      while (SITES[place] != site) place--;
      return this.remove(place);
    }
    if (this.count == this.capacity) {
      matrix.addRow(SITES[0], 0, <i32> CHANGES[0]);
      this.remove(0);
    }
    const place = this.count++;
    this.isPending[site] = true;
    SITES[place] = site;
    ROWS[place] = matrix.row(site);
    CHANGES[place] = 2 * value;
  }

  rebuild(): void {
    while (this.count > 0) this.remove(this.count - 1);
    the<Matrix<Weight, Field>>().rebuild();
  }
}
