import { stream } from "../../../lib/base/random.ts";
import {
  MultiSpinReplicas,
  SimdReplicas,
} from "../../../lib/equilibrium/tempering/vector_replicas.ts";
import { estimate } from "../../../lib/stats/estimate.ts";
import { lattice, polynomial, sherringtonKirkpatrick } from "../../../mod.ts";
import { assert, assertAgrees, assertClose } from "../../support/assert.ts";
import { expectedOf, wavePower } from "../../support/scan_cases.ts";
import { batchOf, seeded, square } from "../../support/scan_models.ts";

Deno.test("multi-spin coding gives each instance a right chain of its own, whatever the degrees", () => {
  const wheel = (seed) => {
    const random = stream(seed), rim = [1, 2, 3, 4, 5, 6, 7, 8];
    const pairs = rim.flatMap((i) => i < 6 ? [[0, i], [i, i + 1]] : [[0, i]]);
    return polynomial(pairs.map((pair) => [pair, 0.5 * random.sign()]), { size: 10 });
  };
  for (
    const make of [wheel, seeded(lattice, square), seeded(sherringtonKirkpatrick, { size: 8 })]
  ) {
    const { size } = make(0), settings = { size, instances: 128, ladder: [0.6] };
    const replicas = new MultiSpinReplicas(batchOf(make, settings)[0].graph, settings, 128),
      random = stream(1);
    replicas.start(random);
    replicas.reseed(random);
    const [energies, overlaps] = [0, 1].map(() =>
      Array.from({ length: 128 }, () => new Array(40).fill(0))
    );
    for (let round = -20; round < 4000; round++) {
      replicas.sweep(0);
      replicas.measure(0);
      const { energies: found, overlaps: between } = replicas.readings,
        block = Math.floor(round / 100);
      for (let k = 0; round >= 0 && k < 128; k++) {
        energies[k][block] += (found[2 * k] + found[2 * k + 1]) / 200;
        overlaps[k][block] += between[k] ** 2 / 100;
      }
    }
    for (let k = 0; k < 128; k += 3) {
      const expected = expectedOf([make(k)], 0.6);
      assertAgrees(estimate(energies[k]), expected.energy, `energy of ${k}`);
      assertAgrees(estimate(overlaps[k]), expected.overlap, `overlap of ${k}`);
    }
  }
});

/** Replicas of a model on a ladder, with every vector swept and measured a few times. */
function advanced(replicas, ladder, rounds) {
  const random = stream(2);
  replicas.start(random);
  for (let round = 0; round < rounds; round++) {
    replicas.reseed(random);
    for (let vector = 0; vector * replicas.temperaturesPerVector < ladder.length; vector++) {
      replicas.sweep(vector);
      replicas.measure(vector);
    }
  }
  return replicas;
}

Deno.test("the readings are those of the states, whatever the size of the counts", () => {
  const ladder = [0.1, 0.3, 0.5, 0.7, 0.9];
  const shapes = [{ length: [3, 3] }, { length: 7, dimension: 3 }, {
    length: [9, 5],
    geometry: "kagome",
  }, { length: 3, dimension: 4 }];
  for (const shape of shapes) {
    const make = seeded(lattice, shape), { size, data } = make(0);
    const setup = { size, ladder, lattice: data.lattice }, instances = 11;
    const { graph } = batchOf(make, { ...setup, instances })[0];
    const all = [[new MultiSpinReplicas(graph, setup, instances), instances], [
      new SimdReplicas(make(0), setup),
      1,
    ]];
    for (const [replicas, count] of all) {
      const { energies, magnetizations, overlaps, structureFactors } =
        advanced(replicas, ladder, 2).readings;
      overlaps.forEach((overlap, place) => {
        const instance = place % count, t = Math.floor(place / count);
        const states = [0, 1].map((copy) => replicas.stateOf(t, copy, instance));
        states.forEach((state, copy) => {
          assert.equal(energies[2 * place + copy], make(instance).energy(state));
          assertClose(
            magnetizations[2 * place + copy],
            state.reduce((a, b) => a + b) / size,
            1e-12,
          );
        });
        const product = states[0].map((spin, site) => spin * states[1][site]);
        assertClose(overlap, product.reduce((a, b) => a + b) / size, 1e-12);
        assertClose(structureFactors[place], wavePower(product, data.lattice), 1e-12);
      });
    }
  }
});

Deno.test("rough attempts decide exactly as full ones do", () => {
  // A very cold lane makes its whole vector take full attempts, and the lanes are independent.
  const models = [
    lattice({ length: 7, dimension: 3, couplings: "gaussian", randomField: 0.5 }),
    lattice({ length: 15, geometry: "triangular" }),
    sherringtonKirkpatrick({ size: 60, couplings: "gaussian" }),
  ];
  for (const model of models) {
    const [rough, full] = [1.5, 50].map((coldest) => {
      const ladder = [0, 0.4, 1.4, coldest];
      const replicas = advanced(new SimdReplicas(model, { size: model.size, ladder }), ladder, 500);
      return [0, 1, 2].flatMap((t) => [0, 1].map((copy) => replicas.stateOf(t, copy)));
    });
    assert.deepEqual(rough, full);
  }
});
