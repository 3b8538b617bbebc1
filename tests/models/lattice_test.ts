import fc from "fast-check";
import { modelChunks } from "../../lib/formats/write.ts";
import { exact, lattice, parseModel, polynomial, sherringtonKirkpatrick } from "../../mod.ts";
import { PROPERTY } from "../support/arbitraries.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";

const couplings = "ferromagnetic";
/** Where each site of a cell lies, in units of the cell's two edges, and the length of a bond. */
const POSITIONS = {
  cubic: [[[0, 0]], 1],
  triangular: [[[0, 0]], 1],
  honeycomb: [[[0, 0], [1 / 3, 1 / 3]], Math.sqrt(1 / 3)],
  kagome: [[[0, 0], [0.5, 0], [0, 0.5]], 0.5],
};

/** The ferromagnet that couples all sites which are one bond apart in the plane. */
function fromPositions(geometry, [width, height], boundary) {
  const [basis, bond] = POSITIONS[geometry], cosine = geometry === "cubic" ? 0 : 0.5;
  const places = Array.from(
    { length: width * height },
    (_, cell) => basis.map(([x, y]) => [x + cell % width, y + Math.floor(cell / width)]),
  ).flat();
  const images = boundary === "open" ? [0] : [-1, 0, 1], terms = [];
  places.forEach(([x, y], i) =>
    places.slice(0, i).forEach(([u, v], j) => {
      for (const across of images) {
        for (const up of images) {
          const a = x - u + across * width, b = y - v + up * height;
          const distance = Math.sqrt(a * a + b * b + 2 * cosine * a * b);
          if (Math.abs(distance - bond) < 1e-9) terms.push([[j, i], -1]);
        }
      }
    })
  );
  return polynomial(terms, { size: places.length });
}

const sortedTerms = (model) => [...model.terms()].map(String).sort();

Deno.test("each geometry couples the nearest neighbours in the plane, at any lengths and boundary", () => {
  const length = fc.integer({ min: 2, max: 5 });
  for (const geometry of Object.keys(POSITIONS)) {
    fc.assert(
      fc.property(
        fc.tuple(length, length),
        fc.constantFrom("open", "periodic"),
        (length, boundary) => {
          const model = lattice({ geometry, length, boundary, couplings });
          const wanted = fromPositions(geometry, length, boundary);
          assert.deepEqual([model.size, sortedTerms(model)], [wanted.size, sortedTerms(wanted)]);
        },
      ),
      { ...PROPERTY, numRuns: 20 },
    );
  }
  const box = lattice({ length: [2, 3, 4], boundary: "open" });
  assert.deepEqual([box.size, [...box.terms()].length], [24, 12 + 16 + 18]);
});

Deno.test("by enumeration, the three geometries obey the star–triangle and decoration relations", () => {
  const logZ = (geometry, length, beta) =>
    exact(lattice({ geometry, length, couplings }), { beta }).logZ;
  // Summing out a spin that has three bonds K leaves a triangle of bonds, and a factor.
  const triangleOf = (K) => Math.log(Math.cosh(3 * K) / Math.cosh(K)) / 4;
  const factorOf = (K) => Math.log(2) + Math.log(Math.cosh(3 * K) * Math.cosh(K) ** 3) / 4;
  // Summing out a spin that has two bonds K leaves one bond, and a factor of 2 exp(that bond).
  const bondOf = (K) => Math.log(Math.cosh(2 * K)) / 2;
  for (const K of [0.3, 0.9]) {
    assertClose(
      logZ("honeycomb", 3, K),
      9 * factorOf(K) + logZ("triangular", 3, triangleOf(K)),
      1e-9,
    );
    // Both of these are the honeycomb lattice with a further spin on each bond.
    assertClose(
      18 * (Math.LN2 + bondOf(K)) + logZ("honeycomb", [3, 2], bondOf(K)),
      12 * factorOf(K) + logZ("kagome", [3, 2], triangleOf(K)),
      1e-9,
    );
  }
});

Deno.test("by enumeration, antiferromagnets have their ground energies, and an open chain its free energy", () => {
  const perSite = { cubic: -2, triangular: -1, honeycomb: -1.5, kagome: -2 / 3 };
  for (const [geometry, energy] of Object.entries(perSite)) {
    const length =
      { cubic: [4, 4], triangular: [3, 6], honeycomb: [3, 3], kagome: [3, 2] }[geometry];
    const model = lattice({ geometry, length, couplings: "antiferromagnetic" });
    assertClose(exact(model, { beta: 1 }).groundEnergy / model.size, energy, 1e-12, geometry);
  }
  const chain = lattice({ length: [10], boundary: "open", seed: 3 });
  assertClose(exact(chain, { beta: 0.7 }).logZ, Math.LN2 + 9 * Math.log(2 * Math.cosh(0.7)), 1e-12);
  const weights = [...sherringtonKirkpatrick({ size: 4, couplings: "antiferromagnetic" }).terms()];
  assert.deepEqual(new Set(weights.map(([, weight]) => weight)), new Set([0.25]));
});

Deno.test("a field favours +1, and random fields have their deviation and follow the seed", () => {
  const ring = lattice({ length: [12], couplings, field: 0.3 }), beta = 0.8;
  // The two eigenvalues of the transfer matrix.
  const root = Math.sqrt(Math.sinh(0.3 * beta) ** 2 + Math.exp(-4 * beta));
  const powers = [root, -root].map((each) =>
    (Math.exp(beta) * (Math.cosh(0.3 * beta) + each)) ** 12
  );
  const { logZ, magnetization } = exact(ring, { beta });
  assertClose(logZ, Math.log(powers[0] + powers[1]), 1e-10);
  assert.ok(magnetization > 0.5);
  const fields = (seed) =>
    [...lattice({ length: [70, 70], couplings, field: 0.5, randomField: 2, seed }).terms()]
      .flatMap(([sites, weight]) => sites.length === 1 ? [-weight] : []);
  const mean = (value) => fields(1).reduce((sum, h) => sum + value(h), 0) / 4900;
  assertAgrees({ mean: mean((h) => h), error: 2 / 70 }, 0.5);
  assertAgrees({ mean: mean((h) => (h - 0.5) ** 2), error: 4 * Math.SQRT2 / 70 }, 4);
  assert.notDeepEqual(fields(1), fields(2));
});

Deno.test("a seed keeps its couplings when defaults are spelt out, a field is added or the edges are opened", () => {
  const given = { couplings: "gaussian", seed: 5 }, plain = { length: 4, dimension: 2, ...given };
  const released = sortedTerms(lattice(plain));
  const defaults = { geometry: "cubic", boundary: "periodic", field: 0, randomField: 0 };
  assert.deepEqual(sortedTerms(lattice({ length: [4, 4], ...defaults, ...given })), released);
  const shared = (more) =>
    sortedTerms(lattice({ ...plain, ...more })).filter((term) => released.includes(term));
  assert.deepEqual([shared({ randomField: 1 }).length, shared({ boundary: "open" }).length], [
    32,
    24,
  ]);
});

Deno.test("a .rrr file remembers its lattice, and one that contradicts itself is refused", async () => {
  const model = lattice({ geometry: "kagome", length: [3, 2], boundary: "open", randomField: 0.5 });
  const text = [...modelChunks(model, { format: "rrr", notes: [] })].join(""),
    file = JSON.parse(text);
  assert.deepEqual([file.version, parseModel(text).data.lattice], [3, model.data.lattice]);
  const changes = [
    [{ lengths: [3, 3] }, /27 sites, but there are 18/],
    [{ lengths: [6] }, /needs 2 lengths/],
    [{ lengths: [6, 1] }, /lattice.lengths/],
    [{ geometry: "pyrochlore" }, /lattice.geometry/],
  ];
  for (const [change, pattern] of changes) {
    const edited = JSON.stringify({ ...file, lattice: { ...file.lattice, ...change } });
    await assertRefuses(() => parseModel(edited), pattern);
  }
});

const fileOf = (options) =>
  JSON.parse([...modelChunks(lattice(options), { format: "rrr", notes: [] })].join(""));

Deno.test("a .rrr file whose terms were edited into another model forgets its lattice, and says so", () => {
  const file = fileOf({ length: [4, 3], boundary: "open", couplings });
  const read = (terms) => parseModel(JSON.stringify({ ...file, terms }));
  const cases = [
    [[...file.terms, [[0, 5], -1]], /sites 0 and 5 share no bond/],
    [[...file.terms, [[0, 3], -1]], /sites 0 and 3 share no bond/],
    [[...file.terms, [[0, 1, 2], -1]], /term of 3 spins/],
    [[...file.terms, [[7], 0.5]], /site 7 has a field/],
    [file.terms.map(([sites, weight]) => [sites, -weight]), /not ferromagnetic/],
  ];
  for (const [terms, pattern] of cases) {
    const { data, source } = read(terms);
    assert.equal(data.lattice, undefined);
    assert.match(source.notes.join(), pattern);
  }
  const diluted = read(file.terms.slice(3).map(([sites], k) => [sites, -1 - k]));
  assert.deepEqual([diluted.data.lattice, diluted.source.notes], [file.lattice, []]);
});

Deno.test("every lattice that is generated survives its .rrr file", () => {
  const options = fc.record({
    geometry: fc.constantFrom(...Object.keys(POSITIONS)),
    length: fc.tuple(fc.integer({ min: 2, max: 4 }), fc.integer({ min: 2, max: 4 })),
    boundary: fc.constantFrom("periodic", "open"),
    couplings: fc.constantFrom("binary", "gaussian", "ferromagnetic", "antiferromagnetic"),
    field: fc.constantFrom(0, -0.5),
    randomField: fc.constantFrom(0, 1),
  });
  fc.assert(
    fc.property(options, (given) => {
      const { data } = parseModel(JSON.stringify(fileOf(given)));
      assert.deepEqual(data.lattice, lattice(given).data.lattice);
    }),
    PROPERTY,
  );
});

Deno.test("bad lattices are refused with the cause", async () => {
  const cases = [
    [{ length: 4 }, /needs dimension, or a length for each axis/],
    [{ length: [4, 4], dimension: 3 }, /length has 2 axes: dimension is 3/],
    [{ length: 4, geometry: "kagome", dimension: 3 }, /kagome one has 2 axes: dimension is 3/],
    [{ length: [4, 4, 4], geometry: "honeycomb" }, /2 axes: length has 3/],
    [{ length: [4, 1] }, /at least 2/],
    [{ length: [] }, /at least 2/],
    [{ length: 2, dimension: 1e9 }, /at most \d+ sites/],
    [{ length: 1e5, geometry: "kagome" }, /at most \d+ sites.*lower length/],
    [{ length: [4], randomField: -1 }, /randomField is -1/],
    [{ length: [4], field: 1e200 }, /weight must be within/],
    [{ length: [4], boundary: "free" }, /periodic, open/],
  ];
  for (const [options, pattern] of cases) await assertRefuses(() => lattice(options), pattern);
});
