import * as Plot from "@observablehq/plot";
import { figure } from "../lib/figures/mod.ts";
import { exact, polynomial, sample, solve } from "../mod.ts";
import { faultsOf } from "../notebooks/faults.ts";
import { assert, assertRefuses } from "./support/assert.ts";

const shown = (value) => value[Symbol.for("Jupyter.display")]();

Deno.test("a figure is one standalone SVG, in which text stays text", async () => {
  const hostile = "<script>&";
  const panel = { title: hostile, x: { label: hostile }, marks: [Plot.lineY([1, 2])] };
  const drawn = figure([panel, panel], {
    title: hostile,
    legend: [{ label: hostile, color: '"><script>' }],
  });
  assert.match(drawn.svg, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[\s\S]*fill="white"/);
  assert.doesNotMatch(drawn.svg, /<script/);
  assert.equal(shown(drawn)["image/svg+xml"], drawn.svg);
  await assertRefuses(
    () => figure({ color: { legend: true }, marks: [Plot.dot([[1, 1]], { fill: () => "a" })] }),
    /legend option/,
  );
});

Deno.test("results show themselves as tables, in which labels stay text", async () => {
  const model = polynomial([[[0, 1], 1]], { labels: ["<img>", "b"] });
  for (
    const value of [
      model,
      exact(model, { beta: 1 }),
      await sample(model, { beta: 1, sweeps: 100 }),
      await solve(model),
    ]
  ) {
    assert.match(shown(value)["text/html"], /<table>/);
    assert.doesNotMatch(shown(value)["text/html"], /<img|Int8Array/);
    assert.equal(String(value), shown(value)["text/plain"]);
  }
});

Deno.test("an error, a warning, a local path or a large size fails a notebook", () => {
  const notebook = (output) => JSON.stringify({ cells: [{ outputs: [output] }] });
  const svg = (text) => ({ output_type: "display_data", data: { "image/svg+xml": text } });
  assert.deepEqual(faultsOf(notebook(svg("<svg/>"))), []);
  const faulty = [
    { output_type: "error" },
    { output_type: "stream", name: "stderr" },
    svg("⚠️"),
    svg("file:///home"),
    svg("x".repeat(1e6)),
  ];
  for (const output of faulty) assert.equal(faultsOf(notebook(output)).length, 1);
});
