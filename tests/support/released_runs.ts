// The runs whose checkpoints, as release f875e22 wrote them, are in fixtures/v2. `rrr` is the library.
export function releasedRuns(rrr) {
  const square = (couplings) => (seed) => rrr.lattice({ length: 3, dimension: 2, couplings, seed });
  const glass = rrr.regularGraph({ size: 8, degree: 3, couplings: "gaussian", seed: 1 });
  const withFreeSpin = rrr.polynomial([...glass.terms()], { size: 9 });
  const sampling = (model, options) => (more) =>
    rrr.sample(model, { beta: 1.5, chains: 2, burnIn: 50, jobs: 1, ...options, ...more });
  const scanning = (model, options) => (more) =>
    rrr.scan(model, { betas: [0.4, 1.5], jobs: 1, ...options, ...more });
  return {
    "sample-tempering": sampling(glass, { sampler: "tempering" }),
    "sample-rrr": sampling(withFreeSpin, {
      sampler: "rrr",
      observables: { first: (s) => s[0] * s[1] },
    }),
    "scan-multi-spin": scanning(square("binary"), { instances: 8 }),
    "scan-simd": scanning(glass, { freeEnergy: true, chains: 2 }),
    "scan-cluster": scanning(square("ferromagnetic")(0), { chains: 2 }),
  };
}

/** What that release stored of a perceptron, as fixtures/v2/perceptron-NAME.json. */
export function releasedPerceptronRuns(rrr) {
  const instance = (seed) => rrr.perceptron({ size: 9, patterns: 6, seed });
  const replicated = rrr.robust(instance(1), { gamma: 1, replicas: 3 });
  return {
    instance,
    replicated,
    chain: () => rrr.createChain(replicated, { beta: 1, sampler: "rrr", seed: 1 }),
    sample: (more, model = instance(1)) =>
      rrr.sample(model, { beta: 1, chains: 2, burnIn: 50, seed: 1, ...more }),
    scan: (more, models = instance) =>
      rrr.scan(models, { betas: [0.4, 1.5], instances: 2, seed: 1, ...more }),
  };
}
