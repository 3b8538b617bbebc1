// Any bytes give a model or an InputError.
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { stream } from "../../lib/base/random.ts";
import { FORMAT_NAMES } from "../../lib/formats/detect.ts";
import { readMembers } from "../../lib/formats/json_stream.ts";
import { linesOf } from "../../lib/formats/lines.ts";
import { InputError, parseModel } from "../../mod.ts";
import { PROPERTY } from "../support/arbitraries.ts";
import { assert } from "../support/assert.ts";
import { fixture } from "../support/exact_cases.ts";
import { lines, textOf } from "../support/files.ts";

const TEXTS = {
  "graph.txt": "4 3 / 1 2 1.5 / 2 3 -2 / 1 3 0.001",
  "matrix.sparse": "3 3 / 1 1 1.5 / 1 2 -2 / 2 3 0.001",
  "a.qh": "3 2 / 0 0 1.5 / 1 2 -2",
  "a.qs": "# ObjectiveOffset 4 / 3 2 / 1 1 1.5 / 1 2 -2",
  "library": "2 / 2 1 / 1 1 4 / 3 1 / 1 3 6",
  "sizes": "4 / 2 / 0 1 0.5 / 1 2 2",
  "problem.qubo": "c scale : 2 / p qubo 0 4 1 2 / 0 0 1.5 / 0 1 -2 / 1 2 0.001",
  "model.coo": "# vartype=BINARY / 0 0 1.5 / 0 7 -2 / 7 3 0.001",
  "edges.csv": "Zoë Bär 1.5 / Bär x -2 / x x 0.001",
  "pairs.csv": "source,target / 0,1 / 1,2 / 2,3",
  "a.edgelist": "0 1 {'weight': 4, 'c': 'x'} / 1 2 {}",
  "a.col": "p edge 3 2 / e 1 2 / e 2 3",
  "square": "-2,2,0,0 / 2,-3,1,0 / 0,1,-1,1 / 0,0,1,-2",
  "labelled": ",a,b,c / a,-2,2,0 / b,2,-3,1 / c,0,1,-1",
  "a.mtx": "%%MatrixMarket matrix coordinate real symmetric / 2 2 2 / 1 1 1 / 2 1 -2",
  "dense.mtx": "%%MatrixMarket matrix array real general / 2 2 / 1 / 2 / 3 / 4",
  "dict": "Q = {(0, 'a\\x41'): -1, ((1, 2), 0): np.float64(2)}",
  "formula.cnf": "c a comment / p cnf 3 2 / 1 -2 0 / 2 3 -1 0",
  "old.wcnf": "p wcnf 3 2 9 / 9 1 -2 0 / 2 3 -1 0",
  "new": "h 1 -2 0 / 2 3 -1 0",
  "bqp.json": '{"variable_ids":[2,6],"variable_domain":"spin","scale":2,"offset":1,' +
    '"linear_terms":[{"id":2,"coeff":3}],"quadratic_terms":[{"id_tail":2,"id_head":6,"coeff":-1}]}',
};
const converted = (name, format) => Buffer.from(textOf(parseModel(lines(TEXTS[name])), format));
const SEEDS = [
  ...Object.entries(TEXTS).map(([name, text]) => [name, Buffer.from(lines(text))]),
  ["a.json", converted("model.coo", "dimod")],
  ["a.rrr", converted("model.coo", "rrr")],
  ["b.rrr", converted("new", "rrr")],
  ["a.gz", gzipSync(TEXTS.dict)],
  ...[...Deno.readDirSync(fixture("binary"))].map(({ name }) => name).sort()
    .map((name) => [name, Buffer.from(Deno.readFileSync(fixture(`binary/${name}`)))]),
];
const SPLINTERS = [..."\n \t,;\"'-09.#%ph[]{}():\\\0é", "1e400", "99999999999", "c ", "null"];

Deno.test("every mutated file ends in a model or a clear error", () => {
  const random = stream("fuzz"), outcomes = { model: 0, error: 0 };
  const any = (items) => items[random.below(items.length)];
  for (let trial = 0; trial < 20_000; trial++) {
    let [name, bytes] = SEEDS[trial % SEEDS.length];
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      const at = random.below(bytes.length + 1);
      const insert = Buffer.from(any(["", [random.below(256)], any(SPLINTERS), any(SPLINTERS)]));
      const removed = any([0, 1, 8, insert.length]);
      bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + removed)]);
    }
    const options = any([{}, {}, {}, { maxCut: true }, { vartype: "spin" }, {
      format: any(FORMAT_NAMES),
    }]);
    try {
      const model = parseModel(bytes, { name, ...options });
      assert.ok(Number.isFinite(model.energy(new Int8Array(model.size).fill(1))));
      outcomes.model++;
    } catch (error) {
      assert.ok(
        error instanceof InputError && error.message.includes(name) &&
          !error.message.includes("\n"),
        `${JSON.stringify([bytes.toString("latin1"), options])}: ${error.stack}`,
      );
      outcomes.error++;
    }
  }
  assert.ok(outcomes.model > 1000 && outcomes.error > 1000);
});

const inPieces = (text, length) => ({
  pieces: () => text.match(new RegExp(`[^]{1,${length}}`, "g")) ?? [],
});

Deno.test("lines do not depend on where the text is cut into pieces", () => {
  const texts = fc.array(fc.constantFrom("a", "a\r", "\n", "a\r\n", "a\r\r\n")).map((parts) =>
    `${parts.join("")}z`
  );
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 5 }), (text, length) => {
      assert.deepEqual([...linesOf(inPieces(text, length))].flat(), text.split(/\r*\n|\r/));
    }),
    PROPERTY,
  );
});

Deno.test("JSON in pieces gives what JSON.parse gives, and is refused where that refuses", () => {
  const objects = fc.dictionary(
    fc.constantFrom("a", "b", '"\\', "[,"),
    fc.oneof(fc.jsonValue(), fc.array(fc.jsonValue())),
  );
  const edit = fc.tuple(fc.nat(), fc.constantFrom("", "", ...',[]{}":\\'));
  const outcome = (read) => {
    try {
      return JSON.stringify(read());
    } catch (error) {
      assert.ok(error instanceof SyntaxError || error instanceof InputError, error.stack);
    }
  };
  fc.assert(
    fc.property(
      objects,
      edit,
      fc.integer({ min: 1, max: 9 }),
      (object, [place, insert], length) => {
        const whole = JSON.stringify(object), at = place % (whole.length + 1);
        const text = whole.slice(0, at) + insert + whole.slice(at);
        const arrays = Object.keys(object).map((key) => [key, []]);
        const sinks = new Map(arrays.map(([key, items]) => [key, (item) => void items.push(item)]));
        const ours = outcome(() => {
          const members = readMembers(inPieces(text, length), sinks);
          for (const [key, items] of arrays) if (items.length > 0) members[key] = items;
          return members;
        });
        const theirs = outcome(() => JSON.parse(text));
        if (insert === "") assert.equal(ours, theirs);
        else assert.equal(ours === undefined, theirs === undefined, text);
      },
    ),
    { ...PROPERTY, numRuns: 2000 },
  );
});
