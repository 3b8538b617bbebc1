import { join } from "node:path";
import { parseCsv } from "../../lib/base/csv.ts";
import { exists } from "../../lib/base/files.ts";
import { assert, assertAgrees, assertClose } from "../support/assert.ts";
import { ok, outcome, ROOT, RRR, rrr, run, start, testInFolder } from "../support/command.ts";

const TRIANGLE = join(ROOT, "tests/fixtures/exact/triangle-fields.coo");
const json = async (folder, ...args) => JSON.parse(await ok(rrr(folder, ...args, "--json")));
const assertKeys = (object, keys) =>
  assert.deepEqual(keys.split(" ").filter((key) => !(key in object)), []);

testInFolder("sample and exact print the promised keys, and agree", async (folder) => {
  for (
    const ensemble of [[], ["--transverse-field", "1.5"], [
      "--transverse-field",
      "1.5",
      "--replicas",
      "3",
    ], [
      "--gamma",
      "0.8",
      "--replicas",
      "3",
    ]]
  ) {
    const flags = [TRIANGLE, "--beta", "1", ...ensemble];
    const exact = await json(folder, "exact", ...flags);
    const sampled = await json(folder, "sample", ...flags, "--seed", "1");
    assertKeys(exact, "energy magnetization logZ groundEnergy");
    assertKeys(
      sampled,
      "energy magnetization acceptance attempts moves seconds converged sampler seed",
    );
    assertKeys(sampled.magnetization, "mean error tau");
    assertAgrees(sampled.energy, exact.energy);
  }
});

testInFolder("solve prints the promised keys, the same in two processes", async (folder) => {
  await ok(
    rrr(
      folder,
      "generate",
      "regular",
      "--size",
      "300",
      "--degree",
      "3",
      "--couplings",
      "gaussian",
      "--out",
      "a.coo",
    ),
  );
  const solve = () =>
    json(
      folder,
      "solve",
      "a.coo",
      "--seed",
      "0",
      "--reads",
      "5",
      "--sweeps",
      "50",
      "--beta-range",
      "0.5,5",
    );
  const [first, second] = [await solve(), await solve()];
  assertKeys(first, "objective state objectives seconds sweeps method seed");
  assert.deepEqual({ ...first, seconds: 0 }, { ...second, seconds: 0 });
  assert.deepEqual([new Set(first.objectives).size, first.schedule.betaRange], [5, [0.5, 5]]);
});

testInFolder(
  "tables show the guessed format; traces are saved, with the file's name as text",
  async (folder) => {
    const name = Deno.build.os === "windows" ? "a&b.txt" : "<b>&.txt";
    Deno.writeTextFileSync(join(folder, name), "3 2\n1 2 1\n2 3 1\n");
    const table = await ok(
      rrr(
        folder,
        "sample",
        name,
        "--beta",
        "1",
        "--sweeps",
        "500",
        "--trace",
        "t.csv",
        "--plot",
        "t.svg",
      ),
    );
    assert.match(table, /rudy, 3 variables \(±1\), objective: cut[\s\S]*energy +-1\.\d+ ± /);
    assert.equal(parseCsv(Deno.readTextFileSync(join(folder, "t.csv"))).length, 2000);
    assert.ok(!Deno.readTextFileSync(join(folder, "t.svg")).includes(name));
  },
);

testInFolder(
  "generate and convert keep labels, variables and offset, or refuse",
  async (folder) => {
    assert.match(
      await ok(rrr(folder, "generate", "sat", "--size", "5", "--clauses", "3")),
      /^p cnf 5 3\n/,
    );
    Deno.writeTextFileSync(join(folder, "a.coo"), "# offset=10\nx y 1\n");
    await ok(rrr(folder, "convert", "a.coo", "b.json"));
    const { objective, state } = await json(folder, "solve", "b.json");
    assert.deepEqual([objective, Object.keys(state)], [9, ["x", "y"]]);
    assert.equal((await rrr(folder, "convert", "b.json", "c.coo")).code, 2);
    assert.ok(!exists(join(folder, "c.coo")));
  },
);

testInFolder("every command reads a generated perceptron", async (folder) => {
  await ok(rrr(folder, ..."generate perceptron --size 10 --patterns 9 --out a.rrr".split(" ")));
  await ok(rrr(folder, "convert", "a.rrr", "p.rrr.gz"));
  const run = (command, ...flags) => json(folder, command, "p.rrr.gz", "--seed", "1", ...flags);
  const { energy, groundEnergy, model } = await run("exact", "--beta", "1");
  assert.equal(model.objective, "misclassified patterns");
  assertAgrees((await run("sample", "--beta", "1")).energy, energy);
  assertAgrees((await run("scan", "--betas", "0.5,1")).points[1].energy, energy);
  assert.equal((await run("solve")).objective, groundEnergy);
  await ok(rrr(folder, "explore", "p.rrr.gz", "--out", "p.html"));
  const { code, stderr } = await rrr(folder, "convert", "a.rrr", "a.coo");
  assert.match(`${code} ${stderr}`, /^2 .*cannot hold a perceptron/);
});

testInFolder("bad input gets one line and status 2, before any work", async (folder) => {
  Deno.writeTextFileSync(join(folder, "bad.coo"), "0 1 1\n1 2 oops\n");
  Deno.mkdirSync(join(folder, "folder.coo"));
  const sample = ["sample", TRIANGLE];
  const cases = [
    [["sample", "bad.coo", "--beta", "1"], /bad\.coo, line 2: the weight/],
    [["solve", "missing.txt", "--json"], /missing\.txt/],
    [[...sample], /--beta/],
    [[...sample, "--beta", "-1"], /--beta is -1/],
    [[...sample, "--beta", "NaN"], /must be a number/],
    [[...sample, "--beta", "0", "--gamma", "1", "--replicas", "3"], /--beta is 0/],
    [
      [...sample, "--beta", "1", "--transverse-field", "-1", "--replicas", "3"],
      /--transverse-field is -1/,
    ],
    [[...sample, "--beta", "1", "--transverse-field", "1", "--replicas", "0"], /--replicas is 0/],
    [[...sample, "--beta", "1", "--replicas", "3"], /needs --transverse-field or --gamma/],
    [[...sample, "--beta", "1", "--sweps", "3"], /--sweps/],
    [[...sample, "--beta", "1", "--sweeps", "1e9", "--trace", "no/such/t.csv"], /Cannot write/],
    [["sample", "bad.coo", "--beta", "1", "--trace", "bad.coo"], /named twice/],
    [["explore", "bad.coo", "--out", "bad.coo"], /must end in \.html/],
    [["explore", "bad.coo", "--out", "no/such/p.html"], /Cannot write/],
    [["solve", "."], /: Is a directory/],
    [["convert", TRIANGLE, "folder.coo"], /Cannot write .*: Is a directory/],
    [["generate", "sk", "--size", "4", "--degree", "3"], /"--degree" is unknown/],
    [[...sample, "--beta", "1", "--temperature", "1"], /either --beta or --temperature/],
    [[...sample, "--beta", "1", "--split", "1", "--sampler", "bkl"], /--split .* --sampler is bkl/],
    [["exact", TRIANGLE, "--temperature", "-1"], /--temperature is -1/],
    [["exact", TRIANGLE, "--beta", "1", "--transverse-field", "1e160"], /--transverse-field must/],
    [
      "generate p-spin --size 1e6 --order 1e6 --degree 1e3".split(" "),
      /--degree can be at most 1:/,
    ],
    [["solve", TRIANGLE, "--beta-range", "2,1"], /--beta-range must/],
    [["exp", "quantum", "--out", "bad.coo/results"], /Cannot create/],
    [["exp", "quantum", "--shard", "2/2"], /I\/N/],
    [["exp", "classical"], /no study named/],
    [["frobnicate"], /frobnicate/],
  ];
  for (const [args, pattern] of cases) {
    const { code, stdout, stderr } = await rrr(folder, ...args);
    assert.deepEqual(
      [code, stdout, stderr.trimEnd().split("\n").length],
      [2, "", 1],
      `${args}: ${stderr}`,
    );
    assert.match(stderr, pattern);
  }
});

/** Without a terminal, the first line of progress is due after ten seconds. */
const FAST_CLOCK = join(ROOT, "tests/support/fast_clock.ts");

testInFolder("Ctrl-C prints the result so far, with status 130", async (folder) => {
  for (
    const args of [["solve", TRIANGLE], [
      "sample",
      TRIANGLE,
      "--beta",
      "1",
      "--checkpoint",
      "saved.json",
    ]]
  ) {
    const child = start(Deno.execPath(), [
      ...RRR.toSpliced(1, 0, "--preload", FAST_CLOCK),
      ...args,
      "--sweeps",
      "1e11",
      "--json",
    ], { cwd: folder });
    const reader = child.stderr.getReader();
    // The first line of progress shows that the work is under way.
    assert.match(new TextDecoder().decode((await reader.read()).value), /left/);
    reader.releaseLock();
    child.kill("SIGINT");
    const { code, stdout } = await outcome(child);
    assert.deepEqual([code, JSON.parse(stdout).stopped], [130, true]);
  }
  assert.ok(exists(join(folder, "saved.json")));
}, { ignore: Deno.build.os === "windows" });

Deno.test("the task takes paths from where the user stands", async () => {
  const options = {
    cwd: join(ROOT, "tests/fixtures/exact"),
    env: { INIT_CWD: join(ROOT, "tests/fixtures/exact") },
  };
  const output = await ok(
    run(
      Deno.execPath(),
      ["task", "-q", "rrr", "exact", "sk-binary.coo", "--beta", "1", "--json"],
      options,
    ),
  );
  assertClose(JSON.parse(output).energy, -1.22371131322, 1e-9);
});

Deno.test("every command has help with an example", async () => {
  for (const command of ["sample", "solve", "exact", "generate", "convert", "exp", "verify"]) {
    assert.match(
      await ok(rrr(ROOT, command, "--help")),
      new RegExp(`Examples?:\n  rrr ${command}`),
    );
  }
});
