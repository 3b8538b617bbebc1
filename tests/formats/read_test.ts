import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { parseModel, readModel } from "../../mod.ts";
import { contentOf } from "../support/arbitraries.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";
import { fixture } from "../support/exact_cases.ts";
import { optimumOf } from "../support/files.ts";

const SAMPLES = {
  "graph.txt": "4 3\n1 2 1.5\n2 3 -2\n1 3 0.001\n",
  "matrix.sparse": "3 3\n1 1 1.5\n1 2 -2\n2 3 0.001\n",
  "problem.qubo": "c a comment\np qubo 0 4 1 2\n0 0 1.5\n0 1 -2\n1 2 0.001\n",
  "model.coo": "# vartype=BINARY\n0 0 1.5\n0 7 -2\n7 3 0.001\n",
  "edges.csv": "Zoë Bär 1.5\nBär x -2\nx x 0.001\n",
  "ising.qh": "3 3\n0 0 1.5\n0 1 -2\n1 2 0.001\n",
  "problem.qs": "# ObjectiveOffset 7\n3 3\n1 1 1.5\n1 2 -2\n2 3 0.001\n",
  "square.txt": "1.5 -2 0 0\n0 0 0.001 0\n0 0 1 2\n0 3 0 0\n",
  "library.txt": "2\n2 2\n1 1 1.5\n1 2 0.001\n3 1\n2 3 -2\n",
  "pairs.txt": "# A graph\n0 1\n1 2\n2 7\n",
  "weighted.wcnf": "p wcnf 3 2 9\n9 1 -2 0\n2 3 -1 0\n",
  "formula.cnf": "c a comment\np cnf 3 2\n1 -2 0\n2 3 -1 0\n",
};

const onData = (change) => (text) => text.replace(/^[^#cp].*$/gm, change);
const SAVINGS = {
  "a BOM": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16, big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "tabs": (text) => text.replaceAll(" ", "\t"),
  "commas": onData((line) => line.replaceAll(" ", ",")),
  "commas and spaces": onData((line) => line.replaceAll(" ", ", ")),
  "quoted cells": onData((line) => `"${line.replaceAll(" ", '","')}"`),
  "semicolons and decimal commas": onData((line) => line.replaceAll(" ", ";").replaceAll(".", ",")),
  "a spreadsheet's padding": (text) => `${text.replaceAll(" ", ";").replaceAll("\n", ";;\n")};;;\n`,
  "a title": (text) => `My favourite instance, saved today\n${text}`,
  "blank rows": (text) => `\n${text.replaceAll("\n", "\n \n")}`,
  "upper case": (text) => text.replace(/^[#cp].*$/gm, (line) => line.toUpperCase()),
  "numpy's numbers": onData((line) =>
    line.replace(/-?[\d.]+/g, (number) => Number(number).toExponential(18))
  ),
  "Fortran's numbers": (text) => text.replace("0.001", "1D-3"),
  "gzip": (text) => gzipSync(text),
};

Deno.test("each format means what its makers mean", () => {
  const read = (name) => {
    const model = parseModel(SAMPLES[name], { name });
    return [model.source.format, model.vartype, model.objective, model.labels, ...model.terms()];
  };
  assert.deepEqual(read("graph.txt"), ["rudy", "spin", "cut", [1, 2, 3, 4], [[0, 1], 1.5], [
    [1, 2],
    -2,
  ], [[0, 2], 0.001]]);
  assert.deepEqual(read("matrix.sparse"), ["biqmac", "binary", "energy", [1, 2, 3], [[0], 1.5], [[
    0,
    1,
  ], -4], [[1, 2], 0.002]]);
  assert.deepEqual(read("problem.qubo"), ["qbsolv", "binary", "energy", [0, 1, 2, 3], [[0], 1.5], [[
    0,
    1,
  ], -2], [[1, 2], 0.001]]);
  assert.deepEqual(read("model.coo"), ["coo", "binary", "energy", [0, 3, 7], [[0], 1.5], [
    [0, 2],
    -2,
  ], [[1, 2], 0.001]]);
  assert.deepEqual(read("edges.csv"), [
    "csv",
    "spin",
    "energy",
    ["Zoë", "Bär", "x"],
    [[0, 1], 1.5],
    [[1, 2], -2],
    [[2], 0.001],
  ]);
  const formula = parseModel(`${SAMPLES["formula.cnf"]}%\n0\n`);
  assert.deepEqual([
    formula.objective,
    formula.energy(Int8Array.of(-1, 1, 1)),
    formula.energy(Int8Array.of(1, 1, 1)),
  ], ["violated clauses", 1, 0]);
});

for (const [saving, save] of Object.entries(SAVINGS)) {
  Deno.test(`a file saved with ${saving} gives the same model`, () => {
    for (const [name, text] of Object.entries(SAMPLES)) {
      assert.deepEqual(
        contentOf(parseModel(save(text), { name })),
        contentOf(parseModel(text, { name })),
        name,
      );
    }
  });
}

Deno.test("headers, index columns and repeated pairs in edge lists", () => {
  const expected = contentOf(parseModel("0 1 3\n1 2 -1\n"));
  const tables = [
    "i,j,w\n0,1,3\n1,2,-1",
    "i,j,w,note\n0,1,3,ok\n1,2,-1,",
    "J,i,j\n3,0,1\n-1,1,2",
    "Source,Target,Type,Label,Weight\n0,1,Undirected,,3\n1,2,Undirected,,-1",
    ",u,v,bias\n0,0,1,3\n1,1,2,-1",
    "weight,source,target\n3,0,1\n-1,1,2",
    "0 1 1\n1 2 -1\n1 0 2 # again",
  ];
  for (const table of tables) assert.deepEqual(contentOf(parseModel(table)), expected, table);
  assert.match(parseModel(tables[0]).source.notes.join(), /line 1 taken as a header/);
  assert.deepEqual(parseModel('New York\tSan José\t1\n"a\tb"\tNew York\t2').labels, [
    "New York",
    "San José",
    "a\tb",
  ]);
});

Deno.test("settings are read wherever they stand, and padded numbers are names", () => {
  const { vartype, offset, labels } = parseModel("# vartype=BINARY offset=10\n007 7 1\n");
  assert.deepEqual([vartype, offset, labels], ["binary", 10, ["007", 7]]);
  assert.equal(parseModel("# offset=10\n2 1\n1 1 -1\n", { name: "a.sparse" }).offset, 10);
});

Deno.test("a guess is shown, with the flag that overrides it", () => {
  const text = SAMPLES["matrix.sparse"];
  assert.match(parseModel(text).source.notes.join(), /Biq Mac.*--format rudy/);
  assert.equal(parseModel(text, { format: "rudy" }).objective, "cut");
  assert.match(parseModel("0 1 1").source.notes.join(), /--vartype binary/);
  assert.equal(parseModel("0 1 1", { vartype: "binary" }).vartype, "binary");
});

Deno.test("no line is skipped: each fault gets the file, the line and the cause", async () => {
  const faults = [
    ["a.coo", "0 1 1\n1 2\n", /a\.coo, line 2: expected 3/],
    ["a.coo", "0 1\n1 2 1\n", /line 1: expected 3/],
    ["a.coo", "0 1 1\n1 2 1 9\n", /line 2: expected 3/],
    ["a.txt", "0 1 x\n1 2 1\n", /line 1: the weight .* "x"/],
    ["a.csv", "a,b,oops\nb,c,1\n", /line 1: the weight/],
    ["a.csv", "a,b,NaN\nc,d,1\n", /line 1: the weight/],
    ["a.csv", "a,b,1\nc,,1\n", /line 2: a label is missing/],
    ["a.coo", "0 1 1\n\n1 2 nan\n", /line 3: the weight/],
    ["a.coo", "0 1 1e999\n", /line 1: the weight/],
    ["a.coo", "0 1 0x10\n", /line 1: the weight/],
    ["a.coo", "0.5 1 2\n", /line 1: a label must be/],
    ["a.coo", "# vartype=ternary\n0 1 1\n", /line 1: vartype/],
    ["a.txt", "Ising model 3\n0 1 1\n", /line 1: .*title.*--format coo/],
    ["a.tsv", "0\t1\t1,234\n", /line 1: .*thousands/],
    ["a.csv", "0;1;1.234\n1;2;0,5\n", /line 2: .*line 1 has a decimal point/],
    ["a.txt", "3 2\n1 2 1\n", /line 1: the header promises 2 lines, and the file has 1/],
    ["a.txt", "3 1\n1 2 1\n2 3 1\n", /promises 1 lines, and the file has 2/],
    ["a.rudy", "3 1\n0 2 1\n", /line 2: an index .* from 1 to 3/],
    ["a.txt", "3 2\n1 3 1\n0 2 1\n", /line 3: an index .* from 1 to 3/],
    ["a.txt", "3 2\nsome words here\n1 2 1\n", /line/],
    ["a.txt", "100000000000 1\n1 2 1\n", /line 1: the number of variables .* 16777216/],
    ["a.qubo", "p qubo 0 2 1 1\n0 1 1\n", /line 1: .*1 diagonal lines/],
    ["a.cnf", "p cnf 2 1\n1 3 0\n", /line 2: a literal/],
    ["a.cnf", "p cnf 2 1\n1 2\n", /line 2: .*does not end in 0/],
    ["a.cnf", "p cnf 2 2\n1 2 0\n", /promises 2 clauses/],
    ["a.json", '{\n"offset": NaN}', /line 2: it is not valid JSON/],
    ["a.json", '{"type": "Other"}', /at type/],
    ["a.coo", "", /empty/],
    ["a.csv", "a,b,1.O\nc,d,1\n", /line 1: the weight .* start it with #/],
    ["a.csv", "x0,x1,\nx2,x3,1\n", /line 1: the weight is missing/],
    ["a.csv", "source,target\n0,1,2\n", /line 2: expected 2/],
    ["a.csv", "i,j,k,w\n0,1,2,1\n", /line 2: expected 3/],
    ["a.mtx", "%%MatrixMarket matrix\n3 3 1\n2 1 1\n", /Matrix Market/],
    ["a.qubo", "3 1\n1 2 1\n", /--format biqmac/],
    ["a.rudy", "# offset=1\n3 1\n1 2 1\n", /offset/],
    ["a.rudy", "# vartype=BINARY\n3 1\n1 2 1\n", /spin, and not binary/],
    ["a.csv", "#REF!,1,1\n1,2,1\n", /line 1: a label is missing/],
    ["a.csv", '"a\nb",c,1\n', /line 1: a quotation mark/],
    ["a.coo", "just some words\n", /line 1/],
    ["a.xlsx", Uint8Array.of(80, 75, 3, 4, 0, 0, 0, 9), /not text/],
    ["a.gz", gzipSync("0 1 1\n").subarray(0, 15), /unzip/],
  ];
  for (const [name, content, pattern] of faults) {
    await assertRefuses(() => parseModel(content, { name }), pattern);
  }
  await assertRefuses(
    () => parseModel(SAMPLES["model.coo"], { vartype: "spin" }),
    /binary, and not spin/,
  );
  await assertRefuses(() => readModel("no-such-file"), /no-such-file/);
});

Deno.test("a version 1 model file opens", () => {
  const model = parseModel(Deno.readFileSync(fixture("v1/model.rrr")));
  assert.deepEqual([model.labels, model.vartype, model.offset, ...model.terms()], [
    [[0, 1], "a", 4],
    "binary",
    10,
    [[0, 1, 2], 1.5],
    [[1], -2],
  ]);
});

Deno.test("binary files, as NumPy, SciPy, dimod and xz wrote them, hold one model", () => {
  for (const { name } of Deno.readDirSync(fixture("binary"))) {
    const model = parseModel(Deno.readFileSync(fixture(`binary/${name}`)));
    assert.deepEqual([model.size, model.vartype], [4, "binary"], name);
    assertClose(optimumOf(model), name.endsWith(".bqm") ? 5 : -5, 0, name);
  }
});

Deno.test("no damaged byte of an xz file changes its model", () => {
  const whole = Deno.readFileSync(fixture("binary/two-streams.txt.xz"));
  const terms = [...parseModel(whole).terms()];
  let refused = 0;
  whole.forEach((byte, at) => {
    try {
      assert.deepEqual([...parseModel(whole.with(at, byte ^ 1 << at % 8)).terms()], terms);
    } catch (error) {
      if (error.name !== "InputError") throw error;
      refused++;
    }
  });
  // Only the index, which follows the content, may be damaged without harm.
  assert.ok(refused > 0.8 * whole.length);
});
