import { entries, first, size } from "../state";
import { Vector, vector } from "../vector";

/**
 * An order of the sites in which a sweep gives exactly what it gives in their own order, only
 * sooner. Updates of sites that are not neighbours commute, as long as each site keeps its own
 * random number. In their own order each site of a lattice waits for the one before. Here a site's
 * level is one more than that of its latest earlier neighbour, and the sites go level by level, so
 * the processor can work on several at once. They are sorted within blocks of `blockSize`.
 */
export function visitingOrder(blockSize: i32): Vector<i32> {
  const order = vector<i32>(size), levels = vector<i32>(blockSize);
  const starts = vector<i32>(blockSize + 1);
  for (let from = 0; from < size; from += blockSize) {
    const to = min(size, from + blockSize);
    for (let level = 0; level <= blockSize; level++) starts[level] = 0;
    for (let site = from; site < to; site++) {
      let level = 0;
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const neighbor = entries[entry];
        if (neighbor >= from && neighbor < site) level = max(level, levels[neighbor - from] + 1);
      }
      levels[site - from] = level;
      starts[level + 1] += 1;
    }
    for (let level = 0; level < blockSize; level++) starts[level + 1] += starts[level];
    for (let site = from; site < to; site++) {
      const level = levels[site - from];
      order[from + starts[level]] = site;
      starts[level] += 1;
    }
  }
  return order;
}
