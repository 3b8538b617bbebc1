// docs/convergence.md states what these print.
import { assert } from "../support/assert.ts";
import { ALL_SORTS, EASY, verdictsOn } from "../support/verdicts.ts";

Deno.test("under 1% of runs called converged are off by more than 4 errors", async () => {
  const cases = await verdictsOn(ALL_SORTS), converged = cases.filter((each) => each.converged);
  const wrong = (some) => some.filter(({ off }) => off.length > 0).length;
  console.log(
    `${converged.length} of ${cases.length} converged; ${wrong(converged)} of those are off, and ${
      wrong(cases)
    } of all`,
  );
  assert.ok(wrong(converged) < 0.01 * converged.length);
  // Neither verdict could pass by being given always.
  assert.ok(converged.length > cases.length / 2 && wrong(cases) > 0.01 * cases.length);
});

Deno.test("under 5% of long runs on easy models are flagged", async () => {
  const cases = await verdictsOn(EASY), flagged = cases.filter(({ converged }) => !converged);
  console.log(`${flagged.length} of ${cases.length} flagged`);
  assert.ok(flagged.length < 0.05 * cases.length);
});
