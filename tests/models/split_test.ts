import {
  createChain,
  polynomial,
  regularGraph,
  robust,
  sherringtonKirkpatrick,
  solve,
} from "../../mod.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";

const size = 20, sparse = regularGraph({ size, degree: 3 });
const dense = polynomial(sherringtonKirkpatrick({ size }).terms(), { offset: 2 });

/** A model of one's own that counts the costs which are computed from scratch. */
function counted(parts, more = {}) {
  const calls = { flipCost: 0 };
  const model = {
    size,
    energy: (spins) => parts.reduce((sum, part) => sum + part.energy(spins), 0),
    flipCost(spins, site) {
      calls.flipCost++;
      return parts.reduce((sum, part) => sum + part.flipCost(spins, site), 0);
    },
    ...more,
  };
  return { model, calls };
}

Deno.test("a split into two polynomials runs on the kernels, as their sum would", () => {
  const { model } = counted([sparse, dense], { split: { sparse, dense } });
  const sum = polynomial([...dense.terms(), ...sparse.terms()], { offset: 2 });
  const [own, built] = [model, sum].map((system) => {
    const chain = createChain(system, { beta: 1, sampler: "metropolis", seed: 1 });
    chain.advance(2000);
    return [chain.moves, chain.energy];
  });
  assert.deepEqual(own, built);
});

Deno.test("parts that leave out a constant still give the model's own energies", () => {
  const constant = polynomial([], { size, offset: 7 });
  const { model } = counted([sparse, dense, constant], { split: { sparse, dense } });
  const chain = createChain(model, { beta: 1, seed: 1 });
  chain.advance(500);
  assertClose(chain.energy, model.energy(chain.spins), 1e-9);
});

Deno.test("a split model uses its parts' trackers, alone, in an ensemble and in solve", async () => {
  const part = counted([dense], { track: (spins) => dense.track(spins) });
  const whole = counted([sparse, dense], { split: { sparse, dense: part.model } });
  for (const system of [whole.model, robust(whole.model, { gamma: 1, replicas: 3 })]) {
    for (const sampler of ["metropolis", "bkl", "rrr", "heat-bath"]) {
      const chain = createChain(system, { beta: 1, sampler, seed: 1 });
      chain.advance(600);
      assert.ok(chain.moves > 0);
    }
  }
  await solve(whole.model, { sweeps: 5, reads: 1, seed: 1 });
  assert.deepEqual([whole.calls.flipCost, part.calls.flipCost], [0, 0]);
});

Deno.test("a model's own tracker serves the samplers that have no use for its split", () => {
  const sum = polynomial([...dense.terms(), ...sparse.terms()]), part = counted([dense]);
  const { model } = counted([sparse, dense], {
    split: { sparse, dense: part.model },
    track: (spins) => sum.track(spins),
  });
  createChain(model, { beta: 1, sampler: "metropolis" }).advance(100);
  assert.equal(part.calls.flipCost, 0);
});

Deno.test("a part that is no model, or has another size, is refused", async () => {
  const refuses = (split, reason) =>
    assertRefuses(() => createChain(counted([sparse], { split }).model, { beta: 1 }), reason);
  await refuses({ sparse }, /with split\.dense as it needs a model of spins/);
  await refuses({ sparse, dense: polynomial([[[0, 1], 1]]) }, /split\.dense must have .* 20 spins/);
});
