// The race behind the page, without a browser.
import { MarkovChain } from "../lib/chains/markov_chain.ts";
import { racePanels } from "../lib/figures/race.ts";
import { viewOf } from "../lib/live/pictures.ts";
import { Race } from "../lib/live/race.ts";
import { NO_SLICES, PRESETS, sceneAt } from "../lib/live/scenes.ts";
import { Session } from "../lib/live/session.ts";
import { GENERATORS, scenesOf, systemOf } from "../lib/live/systems.ts";
import { kindOf } from "../lib/systems/system.ts";
import { exact, parseModel, polynomial, quantum, regularGraph } from "../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "./support/assert.ts";

/** On a clock that counts attempts at the given price, a race is the same every time. */
function withPricedClock(priceOf, body) {
  const { now } = performance, { advanceSlice } = MarkovChain.prototype;
  performance.now = () => 0;
  MarkovChain.prototype.advanceSlice = function (attempts) {
    const price = priceOf(this), made = advanceSlice.call(this, Math.min(attempts, 200));
    this.seconds += made * price;
    return made;
  };
  try {
    return body();
  } finally {
    [performance.now, MarkovChain.prototype.advanceSlice] = [now, advanceSlice];
  }
}

function raced(base, scene, { seconds, priceOf = () => 1e-6 }) {
  return withPricedClock(priceOf, () => {
    const race = new Race(base, { ...scene, seed: 1 });
    race.run({ seconds, within: Infinity });
    return race.frame();
  });
}

const [SPARSE, QUANTUM, ROBUST, MAGNET] = PRESETS;

Deno.test("in every kind of scene, each sampler's energy agrees with the exact one", () => {
  const cases = [
    [SPARSE, { beta: 0.75, size: 16 }, 4],
    [QUANTUM, { beta: 1, transverseField: 1, replicas: 4, size: 6 }, 3],
    [QUANTUM, { beta: 1, transverseField: 1, replicas: NO_SLICES, size: 6 }, 2],
    [ROBUST, { beta: 0.4, gamma: 1, replicas: 3, size: 12 }, 3],
    [MAGNET, { beta: 0.3, size: 16 }, 4],
  ];
  for (const [preset, values, racers] of cases) {
    const scene = sceneAt(preset, values), base = GENERATORS[scene.model](values.size);
    const frame = raced(base, scene, { seconds: 0.4 });
    const expected = exact(systemOf(base, scene), { beta: values.beta }).energy / base.size;
    assert.deepEqual([frame.exact, frame.standings.length], [expected, racers]);
    for (const { sampler, energy } of frame.standings) {
      assertAgrees(energy, expected, `${scene.label} ${sampler}`);
      assert.ok(energy.error < 0.05);
    }
  }
});

Deno.test("time is shared evenly, and states that are dear to sample count no more", () => {
  const pair = polynomial([[[0, 1], -1]]), scene = sceneAt(scenesOf(pair)[0], { beta: 0.5 });
  const priceOf = ({ energy }) => energy < 0 ? 4e-6 : 1e-6;
  const { standings, seconds } = raced(pair, scene, { seconds: 1, priceOf });
  assertClose(seconds, 1, 1e-3);
  for (const { sampler, energy, trace } of standings) {
    assertAgrees(energy, -Math.tanh(0.5) / 2, sampler);
    assertClose(Math.log10(trace.at(-1).seconds), 0, 0.2, sampler);
  }
  // Metropolis passes every flip downhill, and as many uphill.
  const [{ acceptance, movesPerSecond }] = raced(pair, scene, { seconds: 0.4 }).standings;
  assertClose(acceptance, 2 / (1 + Math.E), 0.01);
  assertClose(movesPerSecond, 1e6 * acceptance, 1);
});

Deno.test("a frozen or empty model races on, with axes that can be drawn", () => {
  for (const model of [polynomial([[[0], 1e6]]), polynomial([])]) {
    const race = new Race(model, { ...sceneAt(scenesOf(model)[0], { beta: 1 }), seed: 1 });
    race.run({ seconds: 0.02, within: Infinity });
    const frame = race.frame();
    for (const { energy } of frame.standings) assertClose(energy.mean, frame.exact, 1e-3);
    for (const { y: { domain: [low, high] } } of racePanels(frame)) {
      assert.ok(low < high && high < Infinity);
    }
  }
});

Deno.test("the energy axis shows where every sampler is, whatever the offset", () => {
  const rangeOf = (...curves) =>
    racePanels({
      seconds: 1,
      standings: curves.map((energies) => ({
        sampler: "rrr",
        trace: energies.map((energy, k) => ({ seconds: (k + 1) / 4, energy, acceptance: 1 })),
      })),
    })[0].y.domain;
  const [low, high] = rangeOf([-9, -6, -4], [-8, -0.5, -0.6]);
  assert.ok(low > -8 && low < -4 && high > -0.5);
  const [plain, offset] = [0, 1e5].map((shift) => rangeOf([3, 2, 1].map((y) => y + shift)));
  assertClose(offset[1] - offset[0], plain[1] - plain[0], 1e-9);
});

Deno.test("a part of a sweep of clusters has no acceptance", () => {
  const scene = sceneAt(QUANTUM, { replicas: NO_SLICES }), base = GENERATORS.sparse(2000);
  const { trace, acceptance } = raced(base, scene, { seconds: 0.05 }).standings[1];
  assert.ok(acceptance > 0 && acceptance < 1);
  assert.deepEqual(trace.filter((point) => point.acceptance > 1), []);
  // These 64 attempts hold the moves of the whole first sweep.
  assert.equal(raced(base, scene, { seconds: 5e-5 }).standings[1].acceptance, NaN);
});

Deno.test("a formula's sliders follow its soft weights, however long or hard its clauses", () => {
  const betaOf = (text) => scenesOf(parseModel(text, { format: "wcnf" }))[0].values.beta;
  const texts = ["1000 1 2 0\n", "1000 1 2 3 4 5 6 7 0\n", `${"1000 1 2 0\n".repeat(99)}h -1 0\n`];
  assert.deepEqual(texts.map(betaOf), [0.002, 0.002, 0.002]);
});

Deno.test("every slider starts on a stop, and a model's sliders follow its scale", () => {
  const ring = (weight) => polynomial([0, 1, 2].map((i) => [[i, (i + 1) % 3], weight]));
  for (
    const { values, stops } of [
      ...PRESETS,
      ...[1e-9, 1, 7, 1e80].flatMap((w) => scenesOf(ring(w))),
    ]
  ) {
    assert.deepEqual(Object.keys(values).sort(), Object.keys(stops).sort());
    for (const name in values) assert.ok(stops[name].includes(values[name]), name);
  }
  const [plain, heavy] = [1, 1000].map((weight) => scenesOf(ring(weight))[1].values);
  assertClose(plain.beta / heavy.beta, 1000, 1e-9);
  assertClose(heavy.transverseField / plain.transverseField, 1000, 1e-9);
  assert.deepEqual(sceneAt(QUANTUM, { replicas: 500 }).stops.replicas.slice(-3), [
    128,
    500,
    NO_SLICES,
  ]);
});

Deno.test("a picture has a row per slice, and keeps its sign only where that is free", () => {
  const graph = regularGraph({ size: 100, degree: 3 });
  const { picture } = viewOf(kindOf(quantum(graph, { transverseField: 1, replicas: 2 })));
  const spins = new Int8Array(200).fill(1).fill(-1, 101, 150), first = picture(spins);
  assert.deepEqual([first.width, first.height, ...first.spins.slice(47, 50)], [48, 2, 1, 1, -1]);
  assert.deepEqual(picture(spins.map((spin) => -spin), first), first);
  const tilted = viewOf(kindOf(polynomial([[[0], 1], [[1, 2], 1]])));
  const up = tilted.picture(Int8Array.of(1, 1, 1));
  assert.deepEqual([...tilted.picture(Int8Array.of(-1, -1, -1), up).spins], [-1, -1, -1, 0]);
});

Deno.test("a session keeps its model when a file is bad, and stops a search with what it has", async () => {
  const session = new Session(), open = (text) => session.open(new File([text], "m.csv"), {});
  await assertRefuses(() => session.solve({ time: 1 }), /no model yet/);
  assert.match((await open("<a>,b,-2\nb,c,1\n")).description, /^m\.csv: csv, 3 variables/);
  await assertRefuses(() => open("a,b,1\nb,c,x\n"), /^Cannot read m\.csv, line 2/);
  await assertRefuses(
    () => session.open({ name: "big", size: 2e9 }, {}),
    /^Cannot read big: .*1000 MB/,
  );
  const folder = { name: "d", size: 0, arrayBuffer: () => Promise.reject(new DOMException()) };
  await assertRefuses(() => session.open(folder, {}), /^Cannot read d: it is a folder/);
  const pending = session.solve({ time: 1000, maximize: true });
  setTimeout(() => session.stop(), 50);
  const { html, json } = await pending;
  assert.equal(JSON.parse(json).objective, 3);
  assert.match(html, /&#60;a&#62;=/);
});
