import { linear, replicas, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { sumPairEnergies } from "./shared";

/** Rows are padded to a multiple of this many entries, as MATRIX_BLOCK in ../../layout.ts. */
const ROW_BLOCK = 32;

/**
 * A dense coupling matrix with every local field cached, so a cost is one load and a flip adds a
 * row to the fields. Either the weights are i8 and the fields i16, or both are f64.
 */
@final
export class Matrix<Weight, Field> {
  private stride: i32 = size + ROW_BLOCK - 1 & -ROW_BLOCK;
  private fields: Vector<Field> = vector<Field>(this.stride * replicas);

  @inline
  cost(site: i32, replica: i32): f64 {
    const field = this.fields[replica * this.stride + site];
    const spin = <i32> spins[replica * size + site];
    return isFloat<Field>() ? <f64> field * -spin : <f64> (<i32> field * -spin);
  }

  @inline
  weight(site: i32, neighbor: i32): f64 {
    return <f64> vectorAt<Weight>(weights)[site * this.stride + neighbor];
  }

  /** The address of a site's row of weights. */
  @inline
  row(site: i32): usize {
    return vectorAt<Weight>(weights).address(site * this.stride);
  }

  /** Adds the `part`th vector of weights at `row`, times `factor`, to the fields at `target`. */
  @inline
  private addVector(target: usize, row: usize, factor: v128, part: usize): void {
    const address = target + 16 * part, fields = v128.load(address);
    const added = isInteger<Weight>() ? v128.load8x8_s(row + 8 * part) : v128.load(row + 16 * part);
    v128.store(address, v128.add<Field>(fields, v128.mul<Field>(added, factor)));
  }

  /** Adds `times` the site's row to a replica's fields, four SIMD vectors (64 bytes) at a time. */
  addRow(site: i32, replica: i32, times: i32): void {
    const factor = v128.splat<Field>(<Field> times), stride = this.stride;
    let row = this.row(site);
    let target = this.fields.address(replica * stride);
    for (const end = this.fields.address((replica + 1) * stride); target < end; target += 64) {
      this.addVector(target, row, factor, 0);
      this.addVector(target, row, factor, 1);
      this.addVector(target, row, factor, 2);
      this.addVector(target, row, factor, 3);
      row += 64 / sizeof<Field>() * sizeof<Weight>();
    }
  }

  @inline
  flip<Listener>(site: i32, replica: i32): void {
    const spin = replica * size + site, value = -spins[spin];
    spins[spin] = value;
    this.addRow(site, replica, 2 * value);
  }

  rebuild(): void {
    for (let replica = 0; replica < replicas; replica++) {
      for (let site = 0; site < size; site++) {
        this.fields[replica * this.stride + site] = <Field> linear[site];
      }
      for (let site = 0; site < size; site++) {
        this.addRow(site, replica, spins[replica * size + site]);
      }
    }
    sumPairEnergies(this);
  }
}
