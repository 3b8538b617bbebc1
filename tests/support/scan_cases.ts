// What a scan should find, by summing over all states and all pairs of them.
import { exact } from "../../mod.ts";

/** In place. It turns a convolution over XOR into a product. */
function walsh(values) {
  for (let half = 1; half < values.length; half *= 2) {
    for (let k = 0; k < values.length; k++) {
      if (k & half) continue;
      [values[k], values[k + half]] = [values[k] + values[k + half], values[k] - values[k + half]];
    }
  }
  return values;
}

/** The structure factor at the smallest wave vectors, with each site at its cell. */
export function wavePower(spins, { lengths }) {
  const longest = Math.max(...lengths), powers = [];
  let stride = lengths.reduce((sites, length) => sites / length, spins.length);
  for (const length of lengths) {
    const angleAt = (site) => 2 * Math.PI * Math.floor(site / stride) / length;
    const part = (wave) => spins.reduce((sum, spin, site) => sum + spin * wave(angleAt(site)), 0);
    if (length === longest) powers.push(part(Math.cos) ** 2 + part(Math.sin) ** 2);
    stride *= length;
  }
  return powers.reduce((a, b) => a + b) / powers.length / spins.length ** 2;
}

/** The thermal moments of one model. */
function momentsOf(model, beta) {
  const { size } = model, { lattice } = model.data ?? {}, values = exact(model, { beta });
  const states = Array.from(
    { length: 2 ** size },
    (_, code) => new Int8Array(size).map((_, site) => code >> site & 1 ? -1 : 1),
  );
  const single = states.map((spins) => Math.exp(-beta * model.energy(spins) - values.logZ));
  const product = walsh(walsh(single.slice()).map((x) => x * x)).map((x) => x / 2 ** size);
  const sums = states.map((spins) => spins.reduce((a, b) => a + b) / size);
  const power = (weights, exponent) =>
    weights.reduce((sum, weight, k) => sum + weight * sums[k] ** exponent, 0);
  const weights = lattice?.couplings === "ferromagnetic" ? single : product;
  return {
    ...values,
    ...{
      m2: power(single, 2),
      m4: power(single, 4),
      overlap: power(product, 2),
      q4: power(product, 4),
    },
    constant: power(weights, 2),
    wave: lattice
      ? weights.reduce((sum, weight, k) => sum + weight * wavePower(states[k], lattice), 0)
      : 1,
  };
}

/** Every quantity, averaged over the models as a scan averages. */
export function expectedOf(models, beta) {
  const all = models.map((model) => momentsOf(model, beta));
  const { geometry, lengths = [] } = models[0].data?.lattice ?? {};
  const x = Object.fromEntries(
    Object.keys(all[0]).map((
      key,
    ) => [key, all.reduce((sum, each) => sum + each[key], 0) / all.length]),
  );
  return {
    ...x,
    binder: 1 - x.m4 / x.m2 ** 2 / 3,
    overlapBinder: (3 - x.q4 / x.overlap ** 2) / 2,
    correlationLength: (geometry === "cubic" ? 1 : Math.sqrt(3) / 2) *
      Math.sqrt(Math.max(0, x.constant / x.wave - 1)) / 2 /
      Math.sin(Math.PI / Math.max(...lengths)),
  };
}

export const estimatesIn = (point) =>
  Object.entries(point).filter(([, value]) => value?.error !== undefined);
