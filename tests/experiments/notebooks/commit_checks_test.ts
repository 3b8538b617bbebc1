import { faultsOf, withoutBulkyOutputs } from "../../../experiments/notebooks/commit_checks.ts";
import { assert } from "../../support/assert.ts";

Deno.test("an error, a warning, a local path, an SVG alone or a large size fails a notebook", () => {
  const notebook = (output) => JSON.stringify({ cells: [{ outputs: [output] }] });
  const svg = (text) => ({
    output_type: "display_data",
    data: { "image/svg+xml": text, "image/png": text },
  });
  assert.deepEqual(faultsOf(notebook(svg("<svg/>"))), []);
  const faulty = [
    { output_type: "error" },
    { output_type: "stream", name: "stderr" },
    { output_type: "display_data", data: { "image/svg+xml": "<svg/>" } },
    svg("⚠️"),
    svg("file:///home"),
    svg("x".repeat(1e6)),
  ];
  const silent = (source) => faultsOf(JSON.stringify({ cells: [{ source, outputs: [] }] })).length;
  assert.deepEqual([silent("const a = 1;\nfigure({\n});"), silent("const a = 1;")], [1, 0]);
  for (const output of faulty) assert.equal(faultsOf(notebook(output)).length, 1);
});

Deno.test("the committed notebooks are sound and slim, and alone in their folder", () => {
  const folder = new URL("../../../notebooks/", import.meta.url);
  for (const { name } of Deno.readDirSync(folder)) {
    if (name.startsWith(".")) continue;
    assert.match(name, /\.ipynb$/);
    const text = Deno.readTextFileSync(new URL(name, folder));
    assert.deepEqual([
      faultsOf(text),
      withoutBulkyOutputs(text) === text,
      text.includes("image/png"),
    ], [
      [],
      true,
      true,
    ], name);
  }
});
