import { join } from "node:path";
import { parseCsv } from "../../lib/base/csv.ts";
import { scan } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { ok, rrr, testInFolder } from "../support/command.ts";
import { cube } from "../support/scan_models.ts";

testInFolder("rrr scan gives the library's numbers as JSON, CSV and a figure", async (folder) => {
  const flags = "--generate lattice --length 3 --dimension 3 --instances 8 --sweeps 200 --seed 4";
  const outputs = "--temperatures 2:1:3 --json --out s.csv --plot s.svg";
  const json = JSON.parse(await ok(rrr(folder, "scan", ...`${flags} ${outputs}`.split(" "))));
  const { points } = await scan(cube("binary"), {
    temperatures: [2, 1.5, 1],
    instances: 8,
    sweeps: 200,
    seed: 4,
  });
  assert.deepEqual(json.points, JSON.parse(JSON.stringify(points)));
  const rows = parseCsv(Deno.readTextFileSync(join(folder, "s.csv")));
  assert.deepEqual(
    rows.map((row) => [row.temperature, row.overlapError]),
    points.map((point) => [point.temperature, point.overlap.error]),
  );
  const svg = Deno.readTextFileSync(join(folder, "s.svg"));
  assert.ok(svg.includes("Correlation length") && !/NaN|undefined/.test(svg));

  Deno.writeTextFileSync(join(folder, "m.coo"), "0 1 1\n");
  const mistakes = [
    ["m.coo --betas 1:2", /FROM:TO:COUNT/],
    ["m.coo --betas 1:2:1e9", /COUNT must be/],
    ["m.coo --betas 1 --length 3", /--length needs --generate/],
    ["m.coo --betas 1 --out m.coo", /named twice/],
    ["--betas 1", /either a file or --generate/],
  ];
  for (const [line, pattern] of mistakes) {
    const { code, stderr } = await rrr(folder, "scan", ...line.split(" "));
    assert.equal(code, 2);
    assert.match(stderr, pattern);
  }
});
