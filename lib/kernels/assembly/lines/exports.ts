// What kernel_lines.ts calls.
import { LayoutId } from "../choices";
import { Matrix } from "../fields/matrix";
import { size } from "../state";
import { vectorAt } from "../vector";
import { LineClusters } from "./clusters";
import { Comb } from "./comb";
import { LineBath, LineHeatBath } from "./heat_bath";
import { allocateLines, kinkCounts, kinksOf, kinkTotal, means, setKinks } from "./lines";
import { DensePartners, SparsePartners } from "./partners";
import { ends, reserve } from "./segments";

let bath: LineBath | null;
let clusters: LineClusters | null;
let comb: Comb | null;

/** Returns the address of the lines' means. */
export function createLines(layout: LayoutId, hasClusters: bool): usize {
  allocateLines();
  if (layout == LayoutId.WholeMatrix) bath = new LineHeatBath<DensePartners<Matrix<i8, i16>>>();
  if (layout == LayoutId.RealMatrix) bath = new LineHeatBath<DensePartners<Matrix<f64, f64>>>();
  if (layout == LayoutId.RealPairs) bath = new LineHeatBath<SparsePartners>();
  if (hasClusters) {
    clusters = new LineClusters();
    comb = new Comb();
  }
  return means.address(0);
}

/** Where so many times may be written for `loadKinks`. */
export function kinksAddress(count: i32): usize {
  reserve(count);
  return ends.address(0);
}

export function loadKinks(): void {
  for (let site = 0, at = 0; site < size; site++) {
    const times = vectorAt<f64>(ends.address(at));
    let count = 0;
    while (times[count] < 1) count++;
    setKinks(site, times, count);
    at += count + 1;
  }
  bath!.rebuild();
  if (!comb) bath!.energy = bath!.countEnergy();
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
  return bath!.sweep(from, to);
}

export function flipLineClusters(): i32 {
  return clusters!.sweep();
}

export function kinkCount(): i32 {
  return kinkTotal;
}

/** The heat-bath follows the energy as it goes. Clusters do not. */
export function lineEnergy(): f64 {
  return comb ? comb!.energy() : bath!.energy;
}
