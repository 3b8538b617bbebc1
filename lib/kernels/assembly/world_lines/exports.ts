// The exports for world lines, which ../../kernel_lines.ts calls.
import { LayoutId } from "../choices";
import { Matrix } from "../fields/matrix";
import { size } from "../state";
import { vectorAt } from "../vector";
import { LineClusters } from "./clusters";
import { SampledEnergy } from "./sampled_energy";
import { LineHeatBath, LineUpdater } from "./heat_bath";
import { allocateLines, kinkCounts, kinksOf, kinkTotal, means, setKinks } from "./lines";
import { DenseLineFields, SparseLineFields } from "./line_fields";
import { ends, reserve } from "./segments";

let heatBath: LineUpdater | null;
let clusters: LineClusters | null;
let sampledEnergy: SampledEnergy | null;

/** Creates the kernels, and returns the address of the lines' time averages. */
export function createLines(layout: LayoutId, hasClusters: bool): usize {
  allocateLines();
  if (layout == LayoutId.IntegerMatrix) {
    heatBath = new LineHeatBath<DenseLineFields<Matrix<i8, i16>>>();
  }
  if (layout == LayoutId.RealMatrix) {
    heatBath = new LineHeatBath<DenseLineFields<Matrix<f64, f64>>>();
  }
  if (layout == LayoutId.RealPairs) heatBath = new LineHeatBath<SparseLineFields>();
  if (hasClusters) {
    clusters = new LineClusters();
    sampledEnergy = new SampledEnergy();
  }
  return means.address(0);
}

/** The address of a buffer for `count` times, which the caller fills before `loadKinks`. */
export function kinksAddress(count: i32): usize {
  reserve(count);
  return ends.address(0);
}

/** Reads the buffer, which holds for each line the times of its kinks and then 1. */
export function loadKinks(): void {
  for (let site = 0, at = 0; site < size; site++) {
    const times = vectorAt<f64>(ends.address(at));
    let count = 0;
    while (times[count] < 1) count++;
    setKinks(site, times, count);
    at += count + 1;
  }
  heatBath!.rebuild();
  if (!sampledEnergy) heatBath!.energy = heatBath!.computeEnergy();
}

/** Writes out what `loadKinks` reads, and returns its address. */
export function storeKinks(): usize {
  reserve(size + kinkTotal);
  for (let site = 0, at = 0; site < size; site++) {
    const kinks = kinksOf(site);
    for (let kink = 0; kink <= kinkCounts[site]; kink++) ends[at++] = kinks[kink];
  }
  return ends.address(0);
}

export function redrawLines(from: i32, to: i32): i32 {
  return heatBath!.sweep(from, to);
}

export function flipLineClusters(): i32 {
  return clusters!.sweep();
}

export function kinkCount(): i32 {
  return kinkTotal;
}

/** The heat-bath keeps the energy up to date. With clusters it is estimated on demand. */
export function lineEnergy(): f64 {
  return sampledEnergy ? sampledEnergy!.energy() : heatBath!.energy;
}
