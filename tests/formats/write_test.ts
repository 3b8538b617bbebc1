import fc from "fast-check";
import { join } from "node:path";
import { parseModel, polynomial, randomSat, readModel, solve, writeModel } from "../../mod.ts";
import { contentOf, models, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import { ok, run, testInFolder } from "../support/command.ts";
import { parseLines, textOf } from "../support/files.ts";

Deno.test("clauses of any length are read, solved and written back", async () => {
  const text = textOf(randomSat({ size: 300, clauses: 50, order: 200 }), "cnf");
  const model = parseModel(text);
  assert.deepEqual([
    textOf(parseModel(textOf(model, "rrr")), "cnf"),
    (await solve(model, { time: 1000 })).objective,
  ], [text, 0]);
});

testInFolder("writing follows a link, keeps permissions, and feeds a pipe", async (folder) => {
  const [real, link, pipe] = ["real.coo", "link.coo", "pipe.coo"].map((name) => join(folder, name));
  const model = parseModel("0 1 1"), text = textOf(model, "coo");
  Deno.writeTextFileSync(real, "old", { mode: 0o600 });
  await ok(run("ln", ["-s", real, link]));
  await writeModel(link, model);
  assert.deepEqual([
    Deno.lstatSync(link).isSymlink,
    Deno.readTextFileSync(real),
    Deno.statSync(real).mode & 0o777,
  ], [true, text, 0o600]);
  await ok(run("mkfifo", [pipe]));
  const reader = run("cat", [pipe]);
  await writeModel(pipe, model);
  assert.deepEqual([await ok(reader), Deno.statSync(pipe).isFifo], [text, true]);
}, { ignore: Deno.build.os === "windows" });

const label = fc.oneof(
  fc.integer(),
  fc.string({ unit: "grapheme", maxLength: 4 }),
  fc.string({ maxLength: 5 }),
  fc.constantFrom("=1+1", "#1", "c", "p", "a,b", 'say "x"', "weight"),
  fc.array(fc.nat(3), { maxLength: 2 }),
);
const labelled = (size) => ({
  labels: fc.uniqueArray(label, {
    minLength: size,
    maxLength: size,
    selector: (each) => typeof each === "string" ? each : JSON.stringify(each),
  }),
  offset: fc.constantFrom(0, 0, 0, 10, -0.1),
});

Deno.test("JSON formats hold every model whole", () => {
  for (const [format, order] of [["dimod", 2], ["rrr", 4]]) {
    fc.assert(
      fc.property(models({ order, options: labelled }), (model) => {
        const copy = parseModel(textOf(model, format));
        assert.deepEqual([contentOf(copy), copy.labels], [contentOf(model), model.labels]);
      }),
      PROPERTY,
    );
  }
});

Deno.test("text formats hold a model whole, or refuse it", () => {
  const fromOne = (size) => ({
    labels: fc.constant(Array.from({ length: size }, (_, site) => site + 1)),
  });
  const cases = {
    coo: labelled,
    csv: labelled,
    qbsolv: undefined,
    biqmac: fromOne,
    rudy: fromOne,
    matrix: undefined,
    mtx: fromOne,
  };
  for (const [format, options] of Object.entries(cases)) {
    let held = 0;
    fc.assert(
      fc.property(models({ options }), (model) => {
        let text;
        try {
          text = textOf(model, format);
        } catch (error) {
          return assert.match(error.message, /cannot hold/);
        }
        held++;
        assert.deepEqual(
          contentOf(
            parseModel(text, {
              name: `a.${{ biqmac: "sparse", qbsolv: "qubo" }[format] ?? format}`,
            }),
          ),
          contentOf(model),
        );
      }),
      { ...PROPERTY, numRuns: 1500 },
    );
    assert.ok(held > 50, `${format} held only ${held}`);
  }
});

testInFolder(
  "files are written by their extension, and a refusal leaves the old one",
  async (folder) => {
    const formula = randomSat({ size: 8, clauses: 20 });
    for (const name of ["a.cnf", "a.rrr", "a.CNF.gz"]) {
      await writeModel(join(folder, name), formula);
      assert.deepEqual(
        (await readModel(join(folder, name))).formula.clauses,
        formula.formula.clauses,
      );
    }
    const path = join(folder, "a.coo");
    Deno.writeTextFileSync(path, "old");
    await assertRefuses(
      () => writeModel(path, polynomial([[[0, 1], 1]], { offset: 10 })),
      /offset 10/,
    );
    await assertRefuses(() => writeModel(join(folder, "a.xyz"), formula), /from its name/);
    assert.deepEqual([Deno.readTextFileSync(path), [...Deno.readDirSync(folder)].length], [
      "old",
      4,
    ]);
  },
);

Deno.test("a label that looks like a formula stays text in a CSV", () => {
  assert.match(
    textOf(polynomial([[[0, 1], 1]], { labels: ["=1+1", "@x"] }), "csv"),
    /^'=1\+1,'@x,1$/m,
  );
});

Deno.test("two Unicode spellings are one label in a table, and two in JSON", () => {
  assert.deepEqual(parseLines("a", "cafe\u0301,a,1 / b,caf\u00e9,1").labels, [
    "cafe\u0301",
    "a",
    "b",
  ]);
  const both = parseLines("a", "{('cafe\\u0301', 'caf\\xe9'): 1}");
  assert.deepEqual(parseModel(textOf(both, "dimod")).labels, ["cafe\u0301", "caf\u00e9"]);
  assert.throws(() => textOf(both, "csv"), /Unicode spelling/);
});

Deno.test("a cut, a profit and weighted clauses survive the formats that can hold them", () => {
  const cases = [
    ["3 2 / 1 2 2 / 2 3 -1", ["mtx", "rudy", "rrr"]],
    ["1 / 2 2 / 1 1 4 / 1 2 -1", ["rrr"]],
    ["p wcnf 9 3 50 / 50 1 2 0 / 0.5 -1 0 / 7 -2 0", ["wcnf", "rrr"]],
  ];
  for (const [text, formats] of cases) {
    const described = (model) => [model.objective, model.labels, model.formula, ...model.terms()];
    for (const format of formats) {
      const model = parseLines("a", text);
      assert.deepEqual(described(parseModel(textOf(model, format))), described(model), format);
    }
  }
  assert.throws(() => textOf(parseLines("a", "h 1 0"), "cnf"), /hard clauses: use .wcnf/);
  assert.equal(JSON.parse(textOf(parseLines("a", "0 1 1"), "rrr")).version, 1);
});
