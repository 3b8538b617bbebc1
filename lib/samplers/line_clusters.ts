// The kernel in kernels/assembly/world_lines/clusters.ts runs in its place.
import { DisjointSets } from "./disjoint_sets.ts";
import { drawSign } from "./heat_bath.ts";
import { cutLine, eachOverlap, mergeSegments, type World } from "./world_lines.ts";

/**
 * Rieger and Kawashima's cluster update. All lines are cut into segments, and two segments that
 * satisfy their coupling J for a time t are joined with probability 1 − exp(−2β|J|t). Each cluster
 * then feels only the sites' own fields, and is flipped by the heat-bath rule. Returns how many
 * lines changed.
 */
export function flipClusters(world: World): number {
  const { pairs: { linear, first, entries, weights }, lines, tuning, random } = world;
  const segmented = lines.map((line) => cutLine(line, world));
  let count = 0;
  const origins = segmented.map(({ length }) => (count += length) - length);
  const clusters = new DisjointSets(count);
  segmented.forEach((own, site) => {
    clusters.join(origins[site], origins[site] + own.length - 1);
    for (let entry = first[site]; entry < first[site + 1]; entry++) {
      const neighbor = entries[entry], other = segmented[neighbor];
      if (neighbor < site) continue;
      eachOverlap([own, other], (i, j, length) => {
        const action = -2 * tuning.beta * weights[entry] * own[i].spin * other[j].spin * length;
        if (action > 0 && random.exponential() < action) {
          clusters.join(origins[site] + i, origins[neighbor] + j);
        }
      });
    }
  });

  const energies = new Array<number>(count).fill(0);
  segmented.forEach((own, site) =>
    own.forEach(({ start, end, spin }, k) => {
      energies[clusters.root(origins[site] + k)] += linear[site] * spin * (end - start);
    })
  );
  const clusterSigns = energies.map((energy, member) =>
    clusters.root(member) === member ? drawSign(-2 * tuning.beta * energy, random) : 0
  );
  let changed = 0;
  segmented.forEach((own, site) => {
    const spins = own.map(({ spin }, k) => spin * clusterSigns[clusters.root(origins[site] + k)]);
    lines[site] = mergeSegments(own, spins);
    changed += Number(own.some(({ spin }, k) => spin !== spins[k]));
  });
  return changed;
}
