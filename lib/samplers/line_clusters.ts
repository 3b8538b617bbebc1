import { DisjointSets } from "./disjoint_sets.ts";
import { drawSign } from "./heat_bath.ts";
import { cut, eachOverlap, mend, type World } from "./world_lines.ts";

/**
 * Rieger and Kawashima's clusters. All lines are cut up, and two segments that satisfy their
 * coupling J for a time t are joined with probability 1 − exp(−2β|J|t). Each cluster then feels only
 * the sites' own fields, and is turned over or not by a heat-bath. Returns how many lines changed.
 */
export function flipClusters(world: World): number {
  const { pairs: { linear, first, entries, weights }, lines, tuning, random } = world;
  const cutLines = lines.map((line) => cut(line, world));
  let count = 0;
  const origins = cutLines.map(({ length }) => (count += length) - length);
  const clusters = new DisjointSets(count);
  cutLines.forEach((own, site) => {
    clusters.join(origins[site], origins[site] + own.length - 1);
    for (let entry = first[site]; entry < first[site + 1]; entry++) {
      const partner = entries[entry], other = cutLines[partner];
      if (partner < site) continue;
      eachOverlap([own, other], (i, j, length) => {
        const action = -2 * tuning.scale * weights[entry] * own[i].spin * other[j].spin * length;
        if (action > 0 && random.exponential() < action) {
          clusters.join(origins[site] + i, origins[partner] + j);
        }
      });
    }
  });

  const energies = new Array<number>(count).fill(0);
  cutLines.forEach((own, site) =>
    own.forEach(({ start, end, spin }, k) => {
      energies[clusters.root(origins[site] + k)] += linear[site] * spin * (end - start);
    })
  );
  const turns = energies.map((energy, member) =>
    clusters.root(member) === member ? drawSign(-2 * tuning.scale * energy, random) : 0
  );
  let changed = 0;
  cutLines.forEach((own, site) => {
    const spins = own.map(({ spin }, k) => spin * turns[clusters.root(origins[site] + k)]);
    lines[site] = mend(own, spins);
    changed += Number(own.some(({ spin }, k) => spin !== spins[k]));
  });
  return changed;
}
