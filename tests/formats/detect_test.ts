// What each kind of file means, what tells the kinds apart, and how each is refused.
import { exact, parseModel } from "../../mod.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";
import { fixture } from "../support/exact_cases.ts";
import { optimumOf, parseLines } from "../support/files.ts";

const SQUARE = "-2,2,0,0 / 2,-3,1,0 / 0,1,-1,1 / 0,0,1,-2";
const TRIANGLE = "0 1 1 / 1 0 1 / 1 1 0";
const QUBO = "p qubo 0 2 2 1 / 0 0 -1 / 1 1 -2 / 0 1 5";
const MARKET = "%%MatrixMarket matrix";
const RING = Array.from({ length: 12 }, (_, k) => `${k + 1} ${(k + 1) % 12 + 1}`).join(" / ");
const BQPJSON = JSON.stringify({
  variable_ids: [6, 2],
  variable_domain: "spin",
  scale: 2,
  offset: 1,
  linear_terms: [{ id: 2, coeff: 3 }],
  quadratic_terms: [{ id_tail: 2, id_head: 6, coeff: -1 }],
});

/** The name, the content, the format, the number of variables, the optimum, and any options. */
const MEANINGS = [
  ["a.qs", "# maximize / # ObjectiveOffset 10 / 2 3 / 1 1 1 / 1 2 -2 / 2 2 1", "qs", 2, 8],
  ["a", "# ObjectiveOffset -3 / 2 1 / 1 2 -2", "qs", 2, -7],
  ["a.qh", "4 3 / 1 1 1 / 1 2 -2 / 2 2 0.5", "qubist", 4, -3.5],
  ["a", "4 3 / 1 1 1 / 1 2 -2 / 2 2 0.5", "qubist", 4, -3.5, { vartype: "spin" }],
  ["a", "3 3 / 1 1 1 / 1 2 -2 / 0 0 0.5", "qubist", 3, -3.5],
  ["a", "3 3 / 1 1 1 / 1 2 -2 / 2 2 0.5", "biqmac", 3, -2.5],
  ["a", "3 2 / 0 1 2 / 1 2 3", "rudy", 3, 5, { maxCut: true }],
  ["a", "3 2 / 1 1 9 / 1 2 3", "rudy", 3, 3, { maxCut: true }],
  ["a", "2 / 2 3 / 1 1 4 / 2 2 3 / 1 2 -1 / 3 1 / 1 3 6", "orlib", 2, 5],
  ["a", "2 / 2 3 / 1 1 4 / 2 2 3 / 1 2 -1 / 3 1 / 1 3 6", "orlib", 3, 12, { problem: 2 }],
  ["a.json", BQPJSON, "bqpjson", 2, -6],
  ["a.qubo", `c scale : 2.5 / c offset : 1 / ${QUBO}`, "qbsolv", 2, -2.5],
  [
    "a.qubo",
    `c scale : large / c description : offset : 5 / c note: the offset: 5 / ${QUBO}`,
    "qbsolv",
    2,
    -2,
  ],
  [
    "a.qubo",
    `c scale: 10 nodes per unit / c offset: 3 were removed / c offset: none / ${QUBO}`,
    "qbsolv",
    2,
    -2,
  ],
  ["a.coo", "# vartype=Vartype.BINARY / # offset=10 (a constant) / 0 1 -1", "coo", 2, 9],
  ["m.csv", SQUARE, "matrix", 4, -5],
  ["m.csv", SQUARE, "matrix", 4, -10, { vartype: "spin" }],
  ["m.csv", SQUARE, "matrix", 4, 4, { maxCut: true }],
  ["m.txt", `4 / ${SQUARE}`, "matrix", 4, -5],
  ["m.csv", `0,1,2,3 / ${SQUARE}`, "matrix", 4, -5],
  ["m.csv", `a,b,c,d / ${SQUARE}`, "matrix", 4, -5],
  ["m.csv", "0,1,2,3 / 0,-1,0,0 / 0,0,-1,0 / 0,0,0,-1", "matrix", 4, -3],
  ["m.csv", ",0,1,2,3 / 0,-2,2,0,0 / 1,2,-3,1,0 / 2,0,1,-1,1 / 3,0,0,1,-2", "matrix", 4, -5],
  ["m.csv", ",a,b,w / a,-2,2,0 / b,2,-3,1 / w,0,1,-1", "matrix", 3, -3],
  ["m.tsv", "\ta\tb / a\t1\t-3 / b\t0\t1", "matrix", 2, -1],
  ["m.csv", "-2,2,0 / 2,-3,1 / 0,1,-1", "matrix", 3, -3, { format: "matrix" }],
  ["m.csv", "-2.5,2,0 / 0,-3,1 / 0,0,-1", "matrix", 3, -3.5],
  ["m.txt", "-1 3 / 0 -2", "matrix", 2, -2],
  ["a", "0 1 1 / 1 2 1 / 0 2 1", "coo", 3, -1],
  ["a", "-1 0 1 / 0 1 1 / -1 1 1", "coo", 3, -1],
  ["a.csv", ",0,1,2 / 0,0,1,1 / 1,1,2,1 / 2,0,2,1", "csv", 3, -1],
  ["a.csv", "i,j,time,weight / 0,1,7,1 / 1,2,7,1 / 0,2,7,1 / 0,3,7,1", "csv", 4, -2],
  ["a.csv", "id,u,v,w / 0,a,2,-1 / 1,1,1,3 / 2,1,1,0 / 3,2,1,-2.5 / 4,2,1,3", "csv", 3, -4.5],
  ["a.csv", ",0,1,2 / 0,a,b,1 / 1,b,c,1", "csv", 3, -2],
  ["a.csv", "a,a,1 / a,1,2 / 1,2,1", "csv", 3, -4],
  ["a.csv", "u,v,weight (2020) / u,v,1 / v,c,1", "csv", 3, -2],
  ["a.csv", "node 1,node 2,weight 1 / a,b,1 / b,c,1", "csv", 3, -2],
  ["a.csv", "a,b,2 / b,c,-1 / c,c,5", "csv", 3, 2, { maxCut: true }],
  ["a", "{(0, 0): -1, (0, 1): 2, (1, 0): -4, (1, 1): 0.5,}", "dict", 2, -2.5],
  [
    "a.py",
    "# A QUBO / Q = {('a, b', \"it's\"): -1e0,  # why /  (('x', 0), ('x', 0)): -2}",
    "dict",
    3,
    -3,
  ],
  ["a", "defaultdict(<class 'int'>, {(np.int64(0), 1): np.float64(-1.5)})", "dict", 2, -1.5],
  ["a", "({('a', 'b'): -1}, 4.0)", "dict", 2, 3],
  ["a", "{(0, 1): 2, (1, 0): 2, (1, 2): 1}", "dict", 3, 3, { maxCut: true }],
  ["soft.wcnf", "4 1 0 / 3 -1 0 / 5 -2 0", "wcnf", 2, 3],
  ["a", "4 1 0 / 3 -1 0 / 5 -2 0", "wcnf", 2, 3],
  ["a", "c new / h 1 2 0 / 3 -1 0 / 5 -2 0", "wcnf", 2, 3],
  ["a", `${"1 1 0 / ".repeat(300)}h -1 0`, "wcnf", 1, 300],
  ["a", `${"1 1 0 / ".repeat(300)}1 2 -1`, "coo", 2, -1],
  ["a", "p wcnf 3 4 4 / 4 1 0 / 3 -1 0 / 3 -1 / 0 / 3 -1 0", "wcnf", 3, 9],
  ["a", "p wcnf 1 3 / 4 1 0 / 3 -1 0 / 3 -1 0", "wcnf", 1, 4],
  ["a", "# Nodes: 3 / 0\t1 / 1\t0 / 1\t2 / 2\t2", "coo", 3, 2],
  ["a.csv", "source,target / New York,San José / San José,Oslo", "csv", 3, 2],
  ["a.csv", ",source,target / 0,1,2 / 1,2,3", "csv", 3, 2],
  ["a.csv", "Source,Target,Type / 1,2,Undirected / 2,3,Undirected", "csv", 3, 2],
  ["a", "u v / v w", "coo", 3, 2],
  [
    "a",
    "0 1 {'weight': 4} / 1 2 {} / 2 1 {} / 2 3 {'a': {'weight': 9}, 'b': '}', 'weight': 0.5}",
    "coo",
    4,
    5.5,
  ],
  ["a", "c A graph / p edge 4 4 / e 1 2 / e 2 1 / e 2 3 / e 3 2", "dimacs-graph", 4, 2],
  ["a", "p edge 3 2 / e 1 2 5 / e 2 3 -1", "dimacs-graph", 3, 5],
  ["a", "4 / 2 / 0 1 0.5 / 1 2 2", "rudy", 4, 2.5],
  ["a", "3 / 1 2 / 2 3", "rudy", 3, 2],
  ["a", `13 12 / ${RING}`, "rudy", 13, 12],
  ["a", `${MARKET} coordinate pattern symmetric / % / 3 3 2 / 2 1 / 3 2`, "mtx", 3, 2],
  ["a", `${MARKET} coordinate integer general / 3 3 3 / 2 1 4 / 1 2 4 / 3 2 1`, "mtx", 3, 5],
  ["a", `${MARKET} coordinate real symmetric / 2 2 2 / 1 1 1 / 2 1 -2`, "mtx", 2, -3],
  ["a", `${MARKET} coordinate real general / 2 2 2 / 1 1 1 / 2 1 -2`, "mtx", 2, -1],
  ["a", `${MARKET} array real symmetric / 2 2 / 1 / -2 / 0.5`, "mtx", 2, -2.5],
  ["a", "2 / 0 0 1 / 0 1 -1", "qubist", 2, -2, { vartype: "spin" }],
  ["a", "# vartype=SPIN / 2 / 2 / 0 0 1 / 0 1 -1", "qubist", 2, -2],
  ["a", "2 / 0 0 1 / 0 1 1", "rudy", 2, 1, { maxCut: true }],
  ["a", "2 / 1 1 0 / 1 2 1", "rudy", 2, 1],
  ["a", "2 / 1 1 -1 / 2 2 -1 / 2 1 3", "coo", 2, -1, { vartype: "binary" }],
  ["a", "2 / 0 0 1 / 0 1 -3", "coo", 2, -2, { vartype: "binary" }],
  ["a.mc", "2 2 / 1 1 1 / 1 2 -1", "qubist", 2, -2, { vartype: "spin" }],
  ["a.mc", "2 2 / 1 1 1 / 1 2 1", "rudy", 2, 1],
  ["a", "0 0 {'weight': 1} / 0 1 {'weight': -1}", "coo", 2, -2, { vartype: "spin" }],
  ["a", "0 0 {'weight': 1} / 0 1 {'weight': -3}", "coo", 2, -2, { vartype: "binary" }],
  ["a", "0 0 {'weight': 5} / 0 1 {'weight': 1}", "coo", 2, 1],
  ["m.csv", ",0,1,2 / 0,0.0,1.0,1.0 / 1,1.0,0.0,1.0 / 2,1.0,1.0,0.0", "matrix", 3, 2, {
    maxCut: true,
  }],
  ["m.csv", ",1,2,3 / 1,4,1,1 / 2,1,0,1 / 3,2,1,-1", "matrix", 3, -1],
  ["m.csv", ",0,1 / 0,0.0,2.0 / 1,2.0,0.0", "matrix", 2, 2, { maxCut: true }],
  ["a", `3 / ${TRIANGLE}`, "matrix", 3, 2, { format: "matrix", maxCut: true }],
  ["a", "1 2 3 / 2 3 1 / 3 1 2", "coo", 3, -4],
  ["a", "3 3 / 1 2 3 / 2 3 1 / 3 1 2", "rudy", 3, 5],
  ["m.csv", `Q,,,, / ,${SQUARE.replaceAll(" / ", " / ,")}`, "matrix", 4, -5],
  ["a", `${MARKET} coordinate unsigned-integer symmetric / 3 3 2 / 2 1 4 / 3 2 1`, "mtx", 3, 5],
  ["a", "(0, 0) (1, 0) {} / (0, 0) (0, 1) {}", "coo", 3, 2],
  ["a", "(0, 0) (1, 0) / (0, 0) (0, 1)", "coo", 3, 2],
  ["a", "(0, 0) (1, 0) 2.5 / (0, 0) (0, 1) 1", "coo", 3, -3.5],
  ["a.csv", "((0, 0), 'a'),(1, 0),{'weight': 4} / (1, 0),(0, 1),{'weight': 1}", "csv", 3, 5],
  ["a", "{(0, 1, 2): -3, (0,): 1, (1,): 1, (): 2}", "dict", 3, 1],
  ["a", "{(0, 1, 2): -3, (0,): 1, (1,): 1, (): 2}", "dict", 3, -3, { vartype: "spin" }],
  ["a", "({(9,): 5, (7, 7): -1, (9, 8, 7): -3, (8, 7): -2}, 10)", "dict", 3, 7],
  ["a", "Minimize / 0 1 1 / 1 2 1", "coo", 3, -2],
];

Deno.test("each kind of file has its makers' meaning", () => {
  for (const [name, text, format, size, optimum, options] of MEANINGS) {
    const model = parseLines(name, text, options);
    assert.deepEqual(
      [model.source.format, model.size, optimumOf(model)],
      [format, size, optimum],
      text,
    );
  }
});

Deno.test("a field under a lone count keeps its thermal energy", () => {
  const model = parseLines("a", "2 / 0 0 1 / 0 1 -1", { vartype: "spin" });
  assertClose(exact(model, { beta: 1 }).energy, -2 * Math.tanh(1), 1e-12);
});

Deno.test("a tie names the flags that decide it, and a broken file is refused in its own terms", async () => {
  const faults = [
    ["m.csv", "-2,2,0 / 2,-3,1 / 0,1,-1", /--format matrix or --format csv/],
    ["a", "1 2 3 0 / 4 5 6 0 / 1 1 1 0 / 2 2 2 0", /--format wcnf or --format matrix/],
    ["a", "4 3 / 1 2 / 2 3 / 3 4", /line 1: .*--format coo .*--format rudy/],
    ["a", `13 40 / ${RING}`, /line 1: .*promise 40 edges, where 12 follow/],
    ["w.csv", "a,b,about 5 / b,c,1", /line 1: the weight/],
    ["a", "a b about 5 / b c 1", /line 1: the weight/],
    ["a", "0 1 / 1 2 / 2 3 1", /line 1: expected 3/],
    ["a", "0 1 / 1 -1 / 2 1", /line 2: expected 3/],
    ["a", "u v weight / 0 1 / 1 2", /line 2: expected 3/],
    ["a", "0 1 {'weight': 2} / 1 2", /line 2: expected a dict/],
    ["a", "0 1 {'weight': 'heavy'}", /line 1: the weight must be/],
    ["a", "0 1 {'weight': nan}", /line 1: .*finite number/],
    ["m.csv", SQUARE.slice(0, -11), /square: this has 3 rows of 4/],
    ["m.csv", `${SQUARE} / 1,1,1,1`, /line 5: a matrix must be square/],
    ["m.csv", SQUARE.replace("-1,1", "-1"), /line 3: expected 4 values \(a row of the matrix/],
    ["m.csv", SQUARE.replace("-3", "x"), /line 2: the weight/],
    [
      "m.csv",
      ",a,b,c,d / a,1,0,0,0 / c,0,1,0,0 / b,0,0,1,0 / d,0,0,0,1",
      /line 3: .*same for rows and columns/,
    ],
    ["m.csv", SQUARE.replace("2,-3", "7,-3"), /symmetric.* weighs 2 and 7/, { maxCut: true }],
    ["m.csv", SQUARE.replace("-2", "NaN"), /line 1: the weight/],
    ["m.csv", ",a,b,c,d / a,x,0,0,0 / b,0,1,0,0 / c,0,0,1,0 / d,0,0,0,1", /line 2: the weight/],
    ["a.csv", 'a,b / b,"c / d",e', /line 2: a quotation mark/],
    ["a.qh", "3 1 / 1 3 1", /line 2: an index .* from 0 to 2/],
    ["a.qs", "# ObjectiveOffset 1x / 2 1 / 1 1 1", /line 1: the offset/],
    ["a", "2 / 2 1 / 1 1 4", /line 1: the header promises 2 problems, and the file has 1/],
    ["a", "1 / 2 1 / 1 1 4", /no problem 2, as it holds 1/, { problem: 2 }],
    ["a", "0 1 1", /no problem 2/, { problem: 2 }],
    ["a", "3 / 2 / 0 1 1", /line 2: the header promises 2 lines/],
    ["a.qubo", QUBO, /drop --max-cut/, { maxCut: true }],
    ["a", "h 1 2 0 / 3 -1 0 / 5 -2 / 1 1 0", /line 3: the clause does not end in 0/],
    ["a.wcnf", "-3 1 0", /line 1: a clause's weight/],
    ["a", "p wcnf 2 2 9 / 9 1 0", /promises 2 clauses/],
    ["a", "p edge 2 1 / e 1 3", /line 2: a vertex .* from 1 to 2/],
    ["a", "p edge 3 2 / e 1 3", /promises 2 edges/],
    ["a", `${MARKET} coordinate complex general / 1 1 1 / 1 1 1 1`, /Matrix Market .* complex/],
    ["a", `${MARKET} coordinate real general / 2 3 0`, /line 2: a matrix must be square/],
    ["a", `${MARKET} coordinate real general / 2 2 2 / 1 1 1`, /promises 2 entries/],
    ["a", "{(0, 1): 1, / (0, 1): 2}", /the key \[ 0, 1 \] comes twice/],
    ["a", "{(0, 1): __import__('os')}", /Python dict, expected a finite number/],
    ["a", "{(0, 1): 1", /expected ",", and found the end/],
    ["a", "{(0, 1): 1}, 5", /expected the end/],
    ["a", "{(1, '1'): 1}", /Two variables have the label/],
    ["a", BQPJSON.replace("[6,2]", "[6]"), /the id 2, which is not among/],
    ["a", BQPJSON.replace('"scale":2,', ""), /at scale/],
    [
      "a",
      BQPJSON.replace('"coeff":3', '"coeff":"3"'),
      /at linear_terms.0: expected a finite coeff/,
    ],
    ["a", BQPJSON.slice(0, -9), /not valid JSON: it is cut short/],
    ["a.rrr", '{"format": "rrr-model", "version": 4}', /may need a newer one/],
    ["a", "2 / 0 0 1 / 0 1 -1", /--vartype spin .*--vartype binary .*--max-cut/],
    ["a", "2 / 1 1 -1 / 2 2 -1 / 2 1 3", /--vartype spin .*--vartype binary .*--max-cut/],
    ["a", "2 2 / 1 1 1 / 1 2 -1", /drop the weighted loops/, { format: "rudy", vartype: "spin" }],
    ["a", "p edge 2 2 / e 1 1 5 / e 1 2 1", /drop the weighted loops/, { vartype: "spin" }],
    ["a", "0 0 {'weight': 1} / 0 1 {}", /drop the weighted loops/, { vartype: "spin" }],
    ["a", TRIANGLE, /--format matrix or --format coo/, { maxCut: true }],
    ["a", "0 1 1 / 0 0 1 / 0 0 0", /--format matrix or --format coo/],
    ["a", "0 5 / 5 0", /--format matrix or --format coo/],
    ["a", `3 / ${TRIANGLE}`, /--format matrix or --format rudy/],
    ["a", `3 3 / ${TRIANGLE}`, /--format matrix or --format rudy/, { maxCut: true }],
    ["m.csv", ",0,1,2 / 0,1,2,0 / 1,2,3,1 / 2,0,1,1", /--format matrix or --format csv/],
    ["m.csv", SQUARE.slice(2), /line 1: column 1 of the matrix is empty/],
    [
      "m.csv",
      ",2.5,1,0 / 0,-3,1.5,0 / 0,0,-1,1 / 0,0,0,-2",
      /line 1: column 1 of the matrix is empty/,
    ],
    [
      "m.tsv",
      SQUARE.slice(2).replaceAll(",", "\t"),
      /line 1: expected 4 values \(a row of the matrix/,
    ],
    ["m.csv", SQUARE.replace("-3", ""), /line 2: column 2 of the matrix is empty/],
    ["a", "(0, 1) 5 / (1, 2) -1", /line 1: a tuple is read as a label only if/],
    ["a", "(0, 0) (1, 0) {} / a (0, 1) {}", /line 2: a tuple is read as a label only if/],
    ["a", "{(0, 1, 2): 1, (0, 1, 2): 2}", /the key \[ ?0, ?1, ?2 ?\] comes twice/],
    ["a", "{(0, 1, 2): 1, (0, 0): 2}", /repeats a spin/, { vartype: "spin" }],
    ["a", "{(0, 1): 1, (0,): 2}", /must be a pair .*--max-cut/, { maxCut: true }],
    ["a", "{0: 1.5}", /line 1: .*each key must be a tuple/],
    [
      "a",
      "Minimize / obj: - x - y + [ 6 x * y ]/2 / Binary / x y / End",
      /an LP file.*dimod.lp.load/,
    ],
    ["a.lp", "\\ Model / Maximize /   x + 2 y / Subject To /  c: x + y <= 1 / End", /an LP file/],
    ["a", "NAME m / ROWS /  N obj / COLUMNS /  x obj 1 / ENDATA", /an MPS file/],
    ["a", "graph [ / node [ / id 0 / ] / ]", /GML.*read_gml/],
    ["a", '<?xml version="1.0"?> / <graphml> / <graph/> / </graphml>', /GraphML.*read_graphml/],
    ["a.npy", "0 1 1", /no NumPy array/],
  ];
  for (const [name, text, pattern, options] of faults) {
    await assertRefuses(() => parseLines(name, text, options), pattern);
  }
  const patched = (name, from, to) =>
    Uint8Array.from(
      String.fromCharCode(...Deno.readFileSync(fixture(`binary/${name}`))).replace(from, to),
      (letter) => letter.charCodeAt(0),
    );
  const binary = [
    [patched("plain.npy", "'<f8'", "'|O' "), /never unpickled/],
    [patched("plain.npy", "(4, 4)", "(2, 8)"), /square: its shape is \(2, 8\)/],
    [patched("plain.npy", /[^]$/, ""), /cut short/],
    [patched("stored.npz", "\0\0\0\0\0\0\0\xc0", "\0\0\0\0\0\0\0\x40"), /cannot unzip it: .*CRC/],
    [patched("labelled.bqm", /VARS[^]*/, ""), /labels are missing/],
    [patched("two-streams.txt.xz", /[^]{9}$/, ""), /cannot unzip it: it is cut short/],
  ];
  for (const [bytes, pattern] of binary) await assertRefuses(() => parseModel(bytes), pattern);
});

Deno.test("what was assumed is shown", () => {
  const assumptions = [
    [SQUARE, /QUBO.*--vartype spin.*--max-cut/],
    ["3 1 / 0 1 1", /Qubist.*--max-cut/],
    ["2 / 1 1 / 1 1 4 / 1 1 / 1 1 5", /first of 2 problems.*--problem/],
    ["0 1 / 1 2", /edges weigh 1/],
    ["Bob,bob,1", /"Bob" and "bob" are two variables/],
    ["caf\u00e9,a,1 / b,cafe\u0301,1", /two Unicode spellings/],
    [`c offset: 3 were removed / ${QUBO}`, /line 1 .* sets no offset/],
    ["# scale=2 / 0 1 1", /line 1 .* sets no scale/],
  ];
  for (const [text, pattern] of assumptions) {
    assert.match(parseLines("a", text).source.notes.join(), pattern);
  }
});
