// What a user's program gets from the packed library. It must be the same in every runtime.
import * as rrr from "@rrr/monte-carlo";

/** `files` has each file's bytes, by name. */
export async function outcomes(files, saved) {
  const glass = rrr.regularGraph({ size: 60, degree: 3, seed: 3 }),
    small = rrr.sherringtonKirkpatrick({ size: 8 });
  const formula = rrr.randomSat({ size: 40, clauses: 160, seed: 2 }), found = {};
  const run = { beta: 0.7, sweeps: 200, burnIn: 20, seed: 5 };
  const keep = (name, { energy, moves, overlap }) => found[name] = { energy, moves, overlap };
  for (const sampler of ["metropolis", "bkl", "wtm", "rrr", "heat-bath", "cluster", "tempering"]) {
    keep(sampler, await rrr.sample(glass, { ...run, sampler }));
  }
  const systems = {
    sliced: rrr.quantum(small, { transverseField: 0.5, replicas: 4 }),
    continuous: rrr.quantum(small, { transverseField: 0.5 }),
    robust: rrr.robust(small, { gamma: 1, replicas: 3 }),
    potts: rrr.potts({ size: 3, states: 3, couplings: [[0, 1, -1], [1, 2, 1]] }),
    perceptron: rrr.perceptron({ size: 9, patterns: 4 }),
    gaussian: rrr.lattice({ length: 3, dimension: 2, couplings: "gaussian" }),
  };
  for (const [name, system] of Object.entries(systems)) {
    keep(name, await rrr.sample(system, run));
    found[name].exact = rrr.exact(system, { beta: 0.7 }).logZ;
  }
  for (
    const method of [
      "auto",
      "sa",
      "sqa",
      "robust",
      "tempering",
      "extremal",
      "tabu",
      "k-opt",
      "walk",
    ]
  ) {
    const { objectives, state } = await rrr.solve(method === "walk" ? formula : glass, {
      method,
      sweeps: 20,
      seed: 5,
    });
    found[`solve ${method}`] = { objectives, state };
  }
  const { points } = await rrr.scan(glass, { betas: [0.3, 0.6, 0.9], sweeps: 400, seed: 5 });
  found.scan = points.map(({ energy, overlap }) => ({ energy, overlap }));
  for (const [name, bytes] of Object.entries(files)) {
    const model = rrr.parseModel(Uint8Array.from(bytes), { name });
    found[name] = [model.source, model.labels, [...model.terms()]];
  }
  const chain = saved
    ? rrr.restoreChain(glass, saved)
    : rrr.createChain(glass, { beta: 1, seed: 5 });
  if (!saved) chain.advance(5000);
  const halfway = chain.save();
  chain.advance(5000);
  found.chain = [...chain.spins];
  found.refusal = await rrr.sample(glass, { beta: [1, { a: "b" }] }).catch(({ message }) =>
    message
  );
  return JSON.stringify({ found, saved: halfway });
}
