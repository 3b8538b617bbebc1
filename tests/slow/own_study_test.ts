// A study of one's own: what it gets, and what its mistakes get.
import fc from "fast-check";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import cooling from "../../experiments/cooling.ts";
import { parseCsv } from "../../lib/base/csv.ts";
import { exists } from "../../lib/base/files.ts";
import { overridesOf } from "../../lib/cli/overrides.ts";
import { runStudy, study } from "../../lib/study/mod.ts";
import { contextOf, runsOf } from "../../lib/study/runs.ts";
import { submissionScript } from "../../lib/study/slurm.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import {
  cachedRuns,
  ok,
  outcome,
  RRR,
  rrr,
  run,
  startRrr,
  testInFolder,
  tracesOf,
  until,
} from "../support/command.ts";

const write = (folder, name, text) => Deno.writeTextFileSync(join(folder, name), text);
const read = (...path) => Deno.readTextFileSync(join(...path));

/** A script whose `measure` has this body, starting on line 7, and notes each call in a file. */
const script = (body, head = "") =>
  `import { study } from "@rrr/monte-carlo/study";${head}
export default study({
  name: "mine",
  parameters: { x: [1, 2, 3], instances: 2 },
  measure({ x }, { instance }) {
    Deno.writeTextFileSync("calls", ".", { append: true });
    ${body}
  },
});
`;

async function callsOf(folder, ...args) {
  write(folder, "calls", "");
  const output = await ok(rrr(folder, "exp", "mine.ts", ...args));
  return [read(folder, "calls").length, output];
}

const inline = (measure, more = {}) =>
  study({ name: "mine", parameters: { x: [1, 2], instances: 2 }, measure, ...more });

testInFolder(
  "the example gives the exact energy of a hot graph, the same on any threads",
  async (folder) => {
    const set = { size: 256, beta: [0.2, 0.4], instances: 4 };
    const { summary, figures, manifest } = await runStudy(cooling, { out: folder, set, jobs: 2 });
    assert.deepEqual(Object.keys(summary[0]), [
      "size",
      "beta",
      "degree",
      "instances",
      "energy",
      "energyError",
      "unconverged",
    ]);
    for (const { beta, energy, energyError } of summary) {
      assertAgrees({ mean: energy, error: energyError }, -1.5 * Math.tanh(beta));
    }
    assert.deepEqual([figures.figure.svg, manifest.set], [read(folder, "cooling/figure.svg"), set]);
    await runStudy({ ...cooling }, { out: join(folder, "one"), set, jobs: 1 });
    assert.equal(tracesOf(join(folder, "one"), "cooling"), tracesOf(folder, "cooling"));
  },
);

testInFolder(
  "the summary has the mean and error over instances, of a trace's last row",
  async (out) => {
    const traced = inline((
      { x },
      { instance },
    ) => [{ step: 1, y: 0, seconds: 1 }, { step: 5, y: 1e9 * x + 2 * instance, seconds: 3 }]);
    const { summary, traces, timings, figures } = await runStudy(traced, { out, jobs: 1 });
    assert.deepEqual(
      [...summary],
      [1, 2].map((x) => ({
        x,
        instances: 2,
        y: 1e9 * x + 1,
        yError: 1,
        seconds: 3,
        secondsError: 0,
      })),
    );
    assert.deepEqual([traces[1], timings[1]], [{ run: "1/0", step: 5, y: 1e9 }, {
      run: "1/0",
      step: 5,
      seconds: 3,
    }]);
    assert.deepEqual([parseCsv(read(out, "mine/summary.csv")), Object.keys(figures)], [
      [...summary],
      ["figure", "traces"],
    ]);
  },
);

Deno.test("an instance's seed depends on its number alone, and a run's is its own", () => {
  const axis = fc.uniqueArray(fc.oneof(fc.integer(), fc.stringMatching(/^[a/%]{1,3}$/)), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(axis, axis, fc.nat(), (a, b, seed) => {
      const runs = runsOf(cooling, { a, b, instances: 3 }),
        contexts = runs.map((run) => contextOf(run, seed));
      const count = (values) => new Set(values).size;
      assert.deepEqual(
        [
          count(runs.map(({ id }) => id)),
          count(contexts.map(({ seed }) => seed)),
          count(contexts.map(({ instanceSeed }) => instanceSeed)),
        ],
        [3 * a.length * b.length, runs.length, 3],
      );
      const [alone] = runsOf(cooling, { b: b[0], a: a[0], instances: 1 });
      assert.deepEqual(contextOf(alone, seed), contexts[0]);
      assert.notEqual(contextOf(alone, seed + 1).instanceSeed, contexts[0].instanceSeed);
    }),
    { seed: 1, numRuns: 50 },
  );
});

testInFolder(
  "only new runs are computed; an edit says why it recomputes, and loses nothing",
  async (folder) => {
    const scaleBy = (factor) => write(folder, "scale.ts", `export const scale = ${factor};`);
    const values = () => parseCsv(read(folder, "results/mine/summary.csv")).map(({ y }) => y);
    scaleBy(1);
    write(folder, "helper.ts", `export * from "./scale.ts";`);
    write(
      folder,
      "mine.ts",
      script("return { y: scale * x };", `import { scale } from "./helper.ts";`),
    );
    assert.equal((await callsOf(folder))[0], 6);
    assert.equal((await callsOf(folder, "--set", "x=1,2,3,4", "--set", "instances=3"))[0], 6);
    assert.match(
      (await callsOf(folder, "--status"))[1],
      /6 of 6 runs done[\s\S]*x=1,2,3 instances=2/,
    );

    scaleBy(10);
    assert.deepEqual([(await callsOf(folder, "--reuse"))[0], values()], [0, [1, 2, 3]]);
    assert.equal(JSON.parse(read(folder, "results/mine/manifest.json")).reused, 6);
    assert.match(
      (await rrr(folder, "verify", "mine.ts")).stdout,
      /DIFFERS[\s\S]*stored 1, recomputed 10/,
    );
    const [calls, output] = await callsOf(folder);
    assert.deepEqual([calls, values()], [6, [10, 20, 30]]);
    assert.match(output, /6 runs are recomputed because the study's files have changed.*--reuse/);
    assert.match(await ok(rrr(folder, "verify", "mine.ts")), /6 of 6 runs recomputed: the same/);
    scaleBy(1);
    assert.deepEqual([(await callsOf(folder))[0], values()], [0, [1, 2, 3]]);
  },
);

testInFolder(
  "a crash in a worker names the user's line and the run, and finished runs are kept",
  async (folder) => {
    write(folder, "broken", "");
    write(
      folder,
      "mine.ts",
      script(
        `if (x === 3 && instance === 1 && [...Deno.readDirSync(".")].some(({ name }) => name === "broken")) null.y;\nreturn { y: x };`,
      ),
    );
    const { code, stderr } = await rrr(folder, "exp", "mine.ts", "--jobs", "1");
    assert.match(
      stderr,
      /^error: mine\.ts:7: TypeError: .*null.* \(in the run x=3 instance=1\)\n$/,
    );
    assert.deepEqual([code, exists(join(folder, "results/mine"))], [2, false]);
    const paths = cachedRuns(join(folder, "results"), "mine"),
      before = paths.map((path) => read(path));
    Deno.removeSync(join(folder, "broken"));
    assert.deepEqual([(await callsOf(folder))[0], paths.map((path) => read(path))], [1, before]);
    await ok(rrr(folder, "exp", "mine.ts", "--out", "clean"));
    assert.equal(
      tracesOf(join(folder, "results"), "mine"),
      tracesOf(join(folder, "clean"), "mine"),
    );
  },
);

testInFolder("runs that never yield go side by side, and Ctrl-C ends them", async (folder) => {
  write(folder, "calls", "");
  write(folder, "mine.ts", script("for (;;);"));
  const child = startRrr(folder, "exp", "mine.ts", "--jobs", "2");
  await until(() => read(folder, "calls").length === 2);
  child.kill("SIGINT");
  assert.equal((await outcome(child)).code, 130);
}, { ignore: Deno.build.os === "windows" });

testInFolder(
  "a measure that threads cannot load runs once, on one thread, and says so",
  async (folder) => {
    const text = script("return { y: x };").replace("{ study }", "{ runStudy, study }").replace(
      "export default",
      "const mine =",
    );
    write(folder, "mine.ts", `${text}console.log("once");\nawait runStudy(mine, { jobs: 2 });`);
    const { stdout, stderr } = await run(Deno.execPath(), RRR.with(-1, "mine.ts"), { cwd: folder });
    assert.deepEqual([stdout, read(folder, "calls").length], ["once\n", 6]);
    assert.match(stderr, /runs on one thread/);
  },
);

testInFolder("two studies from one factory are not mistaken for each other", async (out) => {
  const library = new URL("../../lib/study/mod.ts", import.meta.url);
  write(
    out,
    "factory.ts",
    `import { study } from "${library}";
    export const make = (y) => study({ name: "made" + y, parameters: { instances: 4 }, measure: () => ({ y }) });
    export default make(1);`,
  );
  const { make, default: first } = await import(pathToFileURL(join(out, "factory.ts")).href);
  const means = [await runStudy(first, { out }), await runStudy(make(2), { out })].map((
    { summary },
  ) => summary[0].y);
  assert.deepEqual(means, [1, 2]);
});

testInFolder("what is no row of numbers is refused, with the place and the run", async (folder) => {
  const cases = [
    [() => ({ y: NaN }), /y is NaN/],
    [() => ({ y: "1" }), /y is "1"/],
    [() => ({ y: { mean: 1 } }), /y is \{ mean: 1 \}/],
    [() => {}, /it returned undefined/],
    [() => 3, /it returned 3/],
    [() => [], /it returned \[\]/],
    [() => ({}), /no values/],
    [() => [{ y: 1 }], /each row a step/],
    [() => [{ step: 1, y: 1 }, { step: 2, z: 1 }], /one row has y, and another has z/],
    [
      ({ x }) => x === 1 ? { y: 1 } : { y: 1, z: 1 },
      /one row has y, and another has y, z \(in the run x=2/,
    ],
    [({ x }) => ({ x }), /"x", which the tables already have/],
    [() => Promise.reject("late"), /late/],
  ];
  for (const [index, [measure, message]] of cases.entries()) {
    const running = runStudy(inline(measure), { out: join(folder, String(index)), jobs: 1 });
    await assertRefuses(() => running, message);
    await assertRefuses(
      () => running,
      /^own_study_test\.ts:\d+: .*\(in the run x=\d instance=0\)$/,
    );
  }
});

testInFolder(
  "a bad study or option is refused before anything runs or is written",
  async (folder) => {
    const never = () => assert.fail("it ran"), out = join(folder, "out");
    const many = Array.from({ length: 1e4 }, (_, k) => k);
    const cases = [
      [{}, { set: { z: 1 } }, /no parameter "z": use x, instances/],
      [{}, { set: { x: ["a"] } }, /x must be a number.*the parameters are x, instances/],
      [{}, { set: { x: [] } }, /no values/],
      [{}, { set: { x: [1, 1] } }, /same value twice/],
      [{}, { set: { x: NaN } }, /finite/],
      [{}, { set: { instances: 1.5 } }, /instances must be one whole number/],
      [{}, { set: { instances: 1e12 } }, /the limit is 1000000/],
      [{}, { profile: "paper" }, /no profile "paper": use default/],
      [{}, { threads: 2 }, /"threads" is unknown/],
      [{ parameters: { a: many, b: many, c: many } }, {}, /1000000000000 runs/],
      [{ parameters: { f: Math.sin } }, {}, /plain data/],
      [{ parameters: { instance: 1 } }, {}, /name of a column/],
      [{ figure: {} }, {}, /"figure" is unknown/],
      [{ figures: { "../x": never } }, {}, /figures must be/],
      ...["../up", "/tmp/x", "a/b", "a\\b", "..", ".cache", ""].map((
        name,
      ) => [{ name }, {}, /name must be/]),
    ];
    for (const [more, options, message] of cases) {
      await assertRefuses(() => runStudy(inline(never, more), { out, ...options }), message);
    }
    assert.ok(!exists(out));
  },
);

testInFolder("a script that is missing, broken or no study gets one line", async (folder) => {
  write(folder, "syntax.ts", "\nexport default {;");
  write(folder, "throws.ts", '\n\nthrow new Error("no luck");');
  write(folder, "empty.ts", "");
  const expected = {
    "absent.ts": /no such file/,
    "syntax.ts": /syntax\.ts:2/,
    "throws.ts": /throws\.ts:3: no luck/,
    "empty.ts": /export default study/,
  };
  for (const [name, message] of Object.entries(expected)) {
    const { code, stderr } = await rrr(folder, "exp", name);
    assert.deepEqual([code, stderr.split("\n").length], [2, 2], stderr);
    assert.match(stderr, message);
  }
});

testInFolder(
  "a user's text stays text in the tables, the figure, the report and the page",
  async (out) => {
    const hostile = "=1+<script>[x](y)|";
    const claims = [{
      id: "Q",
      statement: hostile,
      checks: (tables) => [{ label: hostile, value: tables.estimate(hostile), above: 0 }],
    }];
    const mine = inline((_, { instance }) => ({ [hostile]: 10 + instance }), {
      title: hostile,
      story: [hostile],
      notes: [hostile],
      parameters: { line: [hostile, "b"], kind: [hostile, "c"], instances: 2 },
      claims,
    });
    const results = await runStudy(mine, { out, jobs: 1 });
    assert.deepEqual([results.claims[0].verdict, results.claims[0].source], ["reproduced", "ours"]);
    assertClose(results.summary[0][hostile], 10.5, 0);
    for (const file of ["runs", "traces", "summary", "claims", "bounds"]) {
      assert.doesNotMatch(read(out, `mine/${file}.csv`), /(^|,)"?=/m, file);
    }
    assert.doesNotMatch(read(out, "mine/figure.svg"), /<script/);
    assert.doesNotMatch(read(out, "README.md"), /[^\\]<script|[^\\]\[x/);
    assert.equal(results.page, join(out, "mine", "index.html"));
    for (const page of [read(results.page), read(out, "index.html")]) {
      assert.ok(!page.includes(hostile) && page.includes("<h1>=1+&#60;script&#62;[x](y)|</h1>"));
    }
  },
);

testInFolder(
  "a study beside the paper's has its own page, and the user's page stays",
  async (out) => {
    const mine = inline(() => ({ y: 1 }));
    assert.match(
      await ok(rrr(out, "exp", "spectral", "--profile", "smoke", "--out", ".")),
      /\nPage: index\.html\n$/,
    );
    const papers = read(out, "index.html"), { page } = await runStudy(mine, { out, jobs: 1 });
    assert.equal(read(out, "index.html"), papers);
    assert.doesNotMatch(read(page), /Baldassi|id="(race|worker)"/);
    assert.match(papers, /id="race"/);
    for (const path of ["index.html", "mine/index.html"]) write(out, path, "<p>Mine");
    assert.equal((await runStudy(mine, { out, jobs: 1 })).page, undefined);
    assert.deepEqual([read(out, "index.html"), read(page)], ["<p>Mine", "<p>Mine"]);
  },
);

testInFolder("runs are found by the values that were given, of any kind", async (out) => {
  const parameters = { flag: [true, false], shape: [{ b: 1, a: 2 }, null] };
  const measure = ({ flag, shape }) => ({ y: Number(flag) + (shape?.a ?? 0) });
  const { tables } = await runStudy(study({ name: "kinds", parameters, measure }), {
    out,
    jobs: 1,
  });
  assert.deepEqual(tables.where({ flag: true, shape: { a: 2, b: 1 } }).each("y"), [3]);
  assert.deepEqual(tables.where({ flag: "false", absent: undefined }).each("y"), [2, 0]);
});

testInFolder("a study without parameters draws its one point", async (out) => {
  const bare = study({ name: "bare", parameters: {}, measure: () => ({ y: 1.5 }) });
  const { page } = await runStudy(bare, { out, jobs: 1 });
  assert.match(read(page), /<circle [^>]*cx="\d[^>]*><title>y: 1.5<\/title>/);
});

Deno.test("--set reads text as the kind of value that it replaces", () => {
  const parameters = { n: 1, axis: [1], word: "a", flag: true, shape: { a: 1 } };
  const settings = { n: ".5", axis: "1e3", word: "007,b", flag: "false", shape: '{"a":2,"b":3}' };
  assert.deepEqual(overridesOf({ parameters }, Object.entries(settings)), {
    n: 0.5,
    axis: [1000],
    word: ["007", "b"],
    flag: false,
    shape: { a: 2, b: 3 },
  });
});

testInFolder(
  "only the array is throttled, in any spelling; a script cannot be fresh",
  async (folder) => {
    const submission = {
      name: "x",
      shards: 4,
      command: ["rrr"],
      folder,
      start: folder,
      logs: folder,
    };
    for (const array of [["--array=0-3%2"], ["--array", "0-3%2"], ["-a0-3%2"], ["-a", "0-3%2"]]) {
      const [tasks, gather] = submissionScript({
        ...submission,
        options: [...array, "--account=a"],
      }).match(/sbatch .*/g);
      assert.deepEqual(
        [tasks, gather].map((line) => [line.includes("0-3%2"), line.includes("--account=a")]),
        [[true, true], [false, true]],
      );
    }
    const { code, stderr } = await rrr(
      folder,
      "exp",
      "quantum",
      "--slurm",
      "2",
      "--fresh",
      "--print-script",
    );
    assert.deepEqual([code, /--fresh cannot/.test(stderr)], [2, true]);
  },
);
