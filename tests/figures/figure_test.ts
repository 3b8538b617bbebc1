import * as Plot from "@observablehq/plot";
import { decode } from "fast-png";
import { Buffer } from "node:buffer";
import { figure } from "../../lib/figures/mod.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";
import { shown } from "../support/pages.ts";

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
    () => figure({ opacity: { legend: true }, marks: [Plot.dot([[1, 1]], { opacity: () => 1 })] }),
    /legend option/,
  );
});

/** The share of a figure's PNG that has each of these colours. */
async function sharesOf(drawn, ...colors) {
  const { data, palette, width, height } = decode(
    Buffer.from((await shown(drawn))["image/png"], "base64"),
  );
  const counts = colors.map(() => 0);
  for (const [red, green, blue] of Array.from(data, (index) => palette[index])) {
    counts[colors.indexOf(red << 16 | green << 8 | blue)]++;
  }
  return counts.map((count) => count / (width * height));
}

Deno.test("a lattice's spins can be drawn, and the picture reaches a notebook as a PNG", async () => {
  const spins = Int8Array.from({ length: 64 }, (_, site) => site < 16 ? 1 : -1);
  const drawn = figure({
    color: {
      type: "ordinal",
      domain: [-1, 1],
      range: ["#0000ff", "#ff0000"],
      legend: true,
      label: "<b>",
    },
    marks: [Plot.raster(spins, { width: 8, height: 8, imageRendering: "pixelated" })],
  });
  const [down, up] = await sharesOf(drawn, 0x0000ff, 0xff0000);
  assert.ok(down > 0.3);
  assertClose(down / up, 3, 0.1);
  assert.match(drawn.svg, /colour scale[\s\S]*&#60;b&#62;[\s\S]*>−1<[\s\S]*>1</);
});

Deno.test("a symbol legend has each symbol in its colour, and room for its label", () => {
  const rows = ["<a>", "a label that is longer than most"].map((kind, x) => ({ x, kind }));
  const { svg } = figure({
    symbol: { legend: true },
    color: { range: ["#0000ff", "#ff0000"] },
    marks: [Plot.dot(rows, { x: "x", symbol: "kind", fill: "kind" })],
  });
  const key = svg.split('aria-label="symbols"')[1];
  assert.match(key, /#0000ff.*&#60;a&#62;.*#ff0000.*longer than most/s);
  assert.equal(new Set(key.match(/<path d="[^"]+"/g)).size, 2);
  assert.ok(key.match(/<text x="([\d.]+)"/)[1] < 640 - 6 * rows[1].kind.length);
});

Deno.test("a notebook gets a wide figure shrunk to its window, and the file keeps its size", () => {
  const wide = figure({ width: 1636, height: 348, marks: [] });
  assert.match(wide.svg, /^<svg [^>]*width="1660" height="400"/);
  assert.match(
    shown(wide)["image/svg+xml"],
    /^<svg [^>]*width="830" height="200" viewBox="0 0 1660 400"/,
  );
});

Deno.test("an aspect ratio of 1 keeps a lattice square, beside a colour key too", () => {
  const marks = [Plot.raster([1, 2, 3, 4], { width: 2, height: 2 })];
  const { svg } = figure({ aspectRatio: 1, color: { legend: true }, marks });
  const [width, height] = ["width", "height"].map((side) =>
    Number(svg.match(`<image[^>]* ${side}="([^"]+)"`)[1])
  );
  assertClose(width, height, 1);
});

Deno.test("a heat map gets a colour scale that runs from its lowest value up to its highest", async () => {
  const cells = [1, 10, 100, 1000].map((value, x) => ({ x, value }));
  for (const type of ["linear", "log", "sqrt", "symlog", "diverging", "quantile"]) {
    const color = { type, legend: true, ...type === "quantile" ? { n: 2 } : {}, scheme: "greys" };
    const { svg } = figure({ color, marks: [Plot.cell(cells, { x: "x", fill: "value" })] });
    const key = svg.split("colour scale")[1];
    const greys = [...key.matchAll(/fill="(?:rgb\((\d+)|#(\w\w))/g)].map(([, red, hex]) =>
      Number(red ?? `0x${hex}`)
    );
    assert.doesNotMatch(svg, /NaN|undefined/, type);
    assert.ok(type === "quantile" ? greys.length === 2 : greys[0] < 15 && greys.at(-1) > 180, type);
    assert.match(key, type === "quantile" ? /≥ 55/ : /– 1000</, type);
  }
  const [ink] = await sharesOf(figure({ marks: [] }, { title: "⟨H⟩ at β = 10⁻³" }), 0x1a1a1a);
  assert.ok(ink > 0, "text is drawn");
});
