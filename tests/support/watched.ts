/** The same model, which notes in `paths` where each tracked state began, and what was flipped. */
export function watched(base) {
  const paths = [];
  const model = {
    size: base.size,
    energy: (spins) => base.energy(spins),
    flipCost: (spins, site) => base.flipCost(spins, site),
    track(spins) {
      const flips = [];
      paths.push({ start: spins.slice(), flips });
      return {
        flipCost: (site) => base.flipCost(spins, site),
        flipped: (site) => flips.push(site),
      };
    },
  };
  return { model, paths };
}

/** For each flip of a path: its site, the energy before it, and what every flip would have cost. */
export function stepsOf(base, { start, flips }) {
  const spins = start.slice();
  return flips.map((site) => {
    const costs = Array.from(spins, (_, other) => base.flipCost(spins, other));
    const energy = base.energy(spins);
    spins[site] = -spins[site];
    return { site, energy, costs };
  });
}
