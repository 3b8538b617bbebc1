import * as Plot from "@observablehq/plot";
import { decode } from "fast-png";
import { fromBase64 } from "../../lib/base/bytes.ts";
import { curvePanel } from "../../lib/figures/curves.ts";
import { stack } from "../../lib/figures/figure.ts";
import { figure } from "../../lib/figures/mod.ts";
import { inlineFigure } from "../../lib/figures/page/inline_figure.ts";
import { pngOf } from "../../lib/figures/png.ts";
import { assert } from "../support/assert.ts";
import { documentOf, HOSTILE, textsOf } from "../support/pages.ts";

const curve = (label, ys) => ({
  style: { label, color: "red" },
  points: ys.map((y, x) => ({ x, y, spread: 0.25 })),
});

Deno.test("a figure comes apart into its heading, keys and panels, with a tooltip for each point", () => {
  const panel = curvePanel([curve(HOSTILE, [-1, 2])], {
    x: { label: "x", names: ["a", "b"] },
    y: { label: HOSTILE },
  });
  const draw = () =>
    figure([panel, panel, panel], { title: HOSTILE, legend: [{ label: HOSTILE, color: "red" }] });
  const { svg } = stack([draw(), figure({ marks: [Plot.lineY([1, 2])] })]);
  const document = documentOf(`<html><body>${inlineFigure(svg, "name").html}</body></html>`);
  assert.deepEqual([textsOf(document, "figcaption"), textsOf(document, "li")], [[HOSTILE, ""], [
    HOSTILE,
  ]]);
  const panels = document.querySelectorAll(".panel");
  assert.deepEqual([panels.length, document.querySelectorAll("img").length], [4, 0]);
  assert.equal(JSON.parse(panels[0].getAttribute("data-axes"))[1].label, HOSTILE);
  assert.match(svg, /<title>&lt;\/script[^<]*\nx: a\n[^<]*: −1\.00 ± 0\.25<\/title>/);
  // Plot's own ids would count on.
  assert.equal(draw().svg, draw().svg);
});

Deno.test("ticks stay short or get room, and a constant has an axis around it", () => {
  const drawn = (ys) => {
    const points = ys.map((y, x) => ({ x, y, spread: 0 }));
    const axes = { x: { label: "x", names: ["a", "b"] }, y: { label: "y" } };
    const { svg } = figure(curvePanel([{ ...curve("a", []), points }], axes));
    const document = documentOf(`<html><body>${inlineFigure(svg, "name").html}</body></html>`);
    const [x, y] = JSON.parse(document.querySelector(".panel").getAttribute("data-axes"));
    assert.deepEqual(x.names, ["a", "b"]);
    return [textsOf(document, '[aria-label="y-axis tick label"] text')[1], x.range[0], y.domain];
  };
  const [, left] = drawn([1, 5]);
  assert.deepEqual(drawn([1e9, 5e9]), ["2e+9", left, [1e9, 5e9]]);
  assert.deepEqual(drawn([-5e-12, -1e-12])[0], "−4e-12");
  assert.deepEqual(drawn([0, 0]), ["−0.5", left, [-1, 1]]);
  const [tick, wider] = drawn([33332.1, 33332.5]);
  assert.deepEqual([tick, wider > left], ["33,332.2", true]);
});

Deno.test("a figure holds no character that XML forbids", () => {
  const name = "a\x01b\x1b\uffff\ud800😀";
  const panel = curvePanel([curve(name, [1, 2, 3])], { x: { label: name }, y: { label: name } });
  const { svg } = figure({ ...panel, title: name }, {
    title: name,
    legend: [{ label: name, color: "red" }],
  });
  assert.ok(svg.includes("a\ufffdb\ufffd\ufffd\ufffd😀"));
  assert.doesNotMatch(svg, /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u);
});

Deno.test("a curve that runs far out of its frame takes nothing else from a PNG", async () => {
  const axes = { x: { label: "x" }, y: { label: "y", domain: [0, 1] } };
  const redIn = async (...curves) => {
    const one = figure(curvePanel(curves, axes));
    const { data, palette } = decode(fromBase64(await pngOf(stack([one, one]).svg)));
    return data.filter((index) => palette[index][0] > 240 && palette[index][1] < 60).length;
  };
  const inside = curve("a", [0.9, 0.1, 0.5]), alone = await redIn(inside);
  assert.ok(alone > 1000);
  for (const far of [20, -1e4]) {
    assert.equal(await redIn(inside, curve("b", [far, far, far])), alone);
  }
});
