import { join } from "node:path";
import { assert } from "../support/assert.ts";
import { ok, ROOT, rrr, run, testInFolder } from "../support/command.ts";

const task = (args, env) => ok(run(Deno.execPath(), ["task", "-q", ...args], { cwd: ROOT, env }));

Deno.test("the committed results are what the code gives", async () => {
  assert.equal((await task(["verify"])).match(/the same, and the claims stand/g).length, 8);
});

testInFolder(
  "the whole of the paper profile, shrunk, runs through to its figures",
  async (folder) => {
    const sizes = {
      quantum: ["size=64"],
      sparse: ["size=200", "sizes=50,100"],
      robust: ["size=64"],
      spectral: ["size=6"],
      remarks: ["size=216", "sites=32"],
      conclusions: ["length=6", "pottsLength=16"],
      annealing: ["size=64", "weights=31"],
      transitions: ["magnetLength=4,8", "glassLength=3,4", "sweeps=64", "disorders=16"],
    };
    for (const [name, own] of Object.entries(sizes)) {
      const time = name === "transitions" ? [] : ["seconds=0.01"];
      const changes = [...own, "instances=2", ...time].flatMap((text) => ["--set", text]);
      const output = await ok(rrr(folder, "exp", name, "--profile", "paper", ...changes));
      const figures = [...output.matchAll(/^Figure: (.*)/gm)].map(([, path]) =>
        Deno.readTextFileSync(join(folder, path))
      );
      assert.ok(figures.length > 0);
      for (const svg of figures) assert.doesNotMatch(svg, /NaN|undefined|⚠/, name);
    }
    await ok(rrr(folder, "verify", "--out", "results/custom"));
  },
);

// These check that the tables get made. What is in them depends on the machine.
Deno.test("the benchmark times 12 kernels, with a C compiler or without", async () => {
  const rows = async (env) =>
    (await task(["bench", "--only", "kernels", "--repeats", "1"], env)).match(
      /^\| .* \| (metropolis|bkl|wtm|rrr) \|.*$/gm,
    );
  const [both, alone] = [await rows({}), await rows({ CC: "no-such-compiler" })];
  assert.deepEqual([
    both.filter((row) => /\d \|$/.test(row)).length,
    alone.filter((row) => /\d \| – \| – \|$/.test(row)).length,
  ], [12, 12]);
});

testInFolder(
  "the benchmark takes instance files, and skips absent peers with a note",
  async (folder) => {
    await ok(
      rrr(folder, "generate", "regular", "--size", "40", "--degree", "3", "--out", "graph.rudy"),
    );
    const output = await task([
      "bench",
      join(folder, "graph.rudy"),
      "--repeats",
      "1",
      "--python",
      "no-such-python",
      "--seconds",
      "0.1",
    ]);
    assert.deepEqual([
      output.match(/^\| graph\.rudy/gm).length,
      output.match(/openjij is skipped/g).length,
    ], [4, 3]);
  },
);
