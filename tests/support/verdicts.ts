// A seeded set of small runs with exact answers, on which the verdict itself is measured.
import { stream } from "../../lib/base/random.ts";
import { kindOf } from "../../lib/systems/system.ts";
import {
  exact,
  lattice,
  polynomial,
  pSpin,
  regularGraph,
  sample,
  sherringtonKirkpatrick,
} from "../../mod.ts";

export function modelsOf(random) {
  const pick = (list) => list[random.below(list.length)], seed = random.below(1e6);
  const couplings = pick(["binary", "gaussian"]);
  const inFields = (model, strength, extra = 0) =>
    polynomial([
      ...model.terms(),
      ...model.labels.map((site) => [[site], strength * random.normal()]),
    ], {
      size: model.size + extra,
    });
  const magnet = () =>
    lattice({
      ...pick([{ length: 3 + random.below(10), dimension: 1 }, {
        length: pick([3, 4]),
        dimension: 2,
      }]),
      couplings: "ferromagnetic",
    });
  const glass = () => regularGraph({ size: pick([6, 8, 10, 12]), degree: 3, couplings, seed });
  const scattered = (vartype) => {
    const size = 2 + random.below(8), site = () => random.below(size);
    const terms = Array.from(
      { length: 1 + random.below(2 * size) },
      () => [
        pick([[site()], [site(), site()], [site(), site()]]),
        Math.round(4 * random.normal()) / 2,
      ],
    );
    return polynomial(terms, { size: size + random.below(3), vartype });
  };
  return {
    magnet,
    "magnet in fields": () => inFields(magnet(), 0.2),
    glass,
    "glass in fields, with free spins": () => inFields(glass(), 0.5, 2),
    SK: () => sherringtonKirkpatrick({ size: 4 + random.below(8), couplings, seed }),
    "3-spin": () => pSpin({ size: 9, order: 3, degree: pick([2, 3]), couplings, seed }),
    "scattered terms": () => scattered("spin"),
    QUBO: () => scattered("binary"),
  };
}

/** Runs `count` cases. Each says whether it was called converged, and whether it is off. */
export async function verdictsOn({ name, count, betas, sweeps, families }) {
  const random = stream(name), pick = (list) => list[random.below(list.length)], cases = [];
  for (let seed = 0; seed < count; seed++) {
    const makers = modelsOf(random), family = pick(families ?? Object.keys(makers));
    const model = makers[family](), beta = pick(betas);
    const sampler = pick([...kindOf(model).samplers, "auto", "tempering"]);
    const result = await sample(model, { beta, sampler, sweeps, seed, jobs: 1 });
    const expected = exact(model, { beta });
    const off = ["energy", "magnetization", "absoluteMagnetization"].filter((key) =>
      !(Math.abs(result[key].mean - expected[key]) <= 4 * result[key].error + 1e-10)
    );
    cases.push({
      family,
      model,
      beta,
      sampler,
      result,
      expected,
      off,
      converged: result.converged,
    });
  }
  return cases;
}

export const ALL_SORTS = {
  name: "all sorts",
  count: 500,
  betas: [0.1, 0.3, 0.6, 1, 1.5, 2, 3, 5, 8],
  sweeps: 10_000,
};
export const EASY = { name: "easy", count: 150, betas: [0.1, 0.3, 0.45, 0.6], sweeps: 20_000 };
