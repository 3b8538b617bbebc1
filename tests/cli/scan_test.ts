import { join } from "node:path";
import { parseCsv } from "../../lib/base/csv.ts";
import { scan } from "../../mod.ts";
import { assert, assertAgrees } from "../support/assert.ts";
import { ok, rrr, testInFolder } from "../support/command.ts";
import { timeless } from "../support/runs.ts";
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

testInFolder(
  "several lengths give each one's scan, their crossings and one figure",
  async (folder) => {
    const flags =
      "--generate lattice --dimension 2 --couplings ferromagnetic --temperatures 1.7:2.9:5";
    const run = (more) =>
      rrr(folder, "scan", ...`${flags} --sweeps 600 --seed 1 ${more}`.split(" "));
    const json = JSON.parse(await ok(run("--length 8,4 --json --out s.csv --plot s.svg")));
    const single = JSON.parse(await ok(run("--length 8 --json")));
    assert.deepEqual(timeless(json.scans[1]), timeless(single));
    assert.ok(!("lattice" in single || "errorCorrelations" in single));
    const crossing = json.crossings.find(({ quantity }) => quantity === "correlationLength");
    assert.deepEqual(crossing.lengths, [4, 8]);
    assertAgrees(crossing.temperature, 2.269);
    const rows = parseCsv(Deno.readTextFileSync(join(folder, "s.csv")));
    assert.deepEqual(rows.map(({ length }) => length).join(""), "4444488888");
    const svg = Deno.readTextFileSync(join(folder, "s.svg"));
    assert.ok(svg.includes("L = 4 and 8 cross at") && !/NaN|undefined/.test(svg));
    const mistakes = [["4,8,4", /4 is there twice/], ["4x2,8x8", /same proportions/], [
      "4,1",
      /--length must be/,
    ], ["4,", /such as 8x4/]];
    for (const [lengths, pattern] of mistakes) {
      const { code, stderr } = await run(`--length ${lengths}`);
      assert.equal(code, 2);
      assert.match(stderr, pattern);
    }
  },
);
