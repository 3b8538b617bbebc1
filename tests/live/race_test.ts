// The race behind the page, without a browser.
import { sparsePlusDense } from "../../experiments/paper/long_range_models.ts";
import { MarkovChain } from "../../lib/chains/markov_chain.ts";
import { viewOf } from "../../lib/live/pictures.ts";
import { Race } from "../../lib/live/race.ts";
import { NO_SLICES, PRESETS, sceneAt } from "../../lib/live/scenes.ts";
import { GENERATORS, scenesOf, systemOf } from "../../lib/live/systems.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { exact, polynomial, quantum, regularGraph } from "../../mod.ts";
import { assert, assertAgrees, assertClose } from "../support/assert.ts";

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

Deno.test("a part of a sweep of clusters has no acceptance", () => {
  const scene = sceneAt(QUANTUM, { replicas: NO_SLICES }), base = GENERATORS.sparse(2000);
  const { trace, acceptance } = raced(base, scene, { seconds: 0.05 }).standings[1];
  assert.ok(acceptance > 0 && acceptance < 1);
  assert.deepEqual(trace.filter((point) => point.acceptance > 1), []);
  // These 64 attempts hold the moves of the whole first sweep.
  assert.equal(raced(base, scene, { seconds: 5e-5 }).standings[1].acceptance, NaN);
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

Deno.test("in a race, RRR takes the split that is given, or else that of auto", () => {
  const model = sparsePlusDense({ size: 100, strength: 0.1, seed: 1 });
  const splitsIn = (beta, split) =>
    raced(model, { ...SPARSE, values: { beta }, split }, { seconds: 0 }).standings
      .map((standing) => standing.split);
  assert.deepEqual(splitsIn(1, 0.25), [0, 0, 0, 0.25]);
  assert.deepEqual(splitsIn(2.5), [0, 0, 0, 0.5]);
  assert.deepEqual(splitsIn(1), [0, 0, 0, 0]);
});
