import { join } from "node:path";
import { parseCsv } from "../../lib/base/csv.ts";
import { assert, assertAgrees } from "../support/assert.ts";
import { ok, rrr, testInFolder } from "../support/command.ts";
import { RING } from "../support/sample_cases.ts";

testInFolder("the command writes a ring's states with their Boltzmann weights", async (folder) => {
  await ok(
    rrr(
      folder,
      ..."generate lattice --length 4 --dimension 1 --couplings ferromagnetic --out ring.coo".split(
        " ",
      ),
    ),
  );
  const flags =
    "sample ring.coo --beta 0.5 --seed 1 --sweeps 20000 --every 10 --samples s.csv --correlations";
  assert.match(await ok(rrr(folder, ...flags.split(" "))), /β = 0.5[^]*⟨0 × 1⟩/);
  const rows = parseCsv(Deno.readTextFileSync(join(folder, "s.csv")));
  assert.deepEqual([rows.length, rows[5].chain, rows[5].sweep], [8000, 1, 20]);
  const share = (holds, expected) =>
    assertAgrees(
      { mean: rows.filter(holds).length / 8000, error: 0.5 / Math.sqrt(8000) },
      expected,
    );
  share((row) => row[0] + row[1] + row[2] + row[3] === 4, 0.273);
  share((row) => row[0] === row[2], (1 + 0.4085) / 2);
  for (const row of rows) {
    assert.equal(row.energy, RING.energy(Int8Array.of(row[0], row[1], row[2], row[3])) + 0);
  }
});
