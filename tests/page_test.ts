// Pages as text. tests/integration/browser_test.ts opens them.
import * as Plot from "@observablehq/plot";
import fc from "fast-check";
import { decode } from "fast-png";
import { parseHTML } from "linkedom";
import { join } from "node:path";
import { fromBase64 } from "../lib/base/bytes.ts";
import { curvePanel } from "../lib/figures/curves.ts";
import { stack } from "../lib/figures/figure.ts";
import { explore, figure } from "../lib/figures/mod.ts";
import { inlineFigure } from "../lib/figures/page/inline_figure.ts";
import { markup, scriptJson } from "../lib/figures/page/markup.ts";
import { pngOf } from "../lib/figures/png.ts";
import { pageOf } from "../lib/study/page.ts";
import { reportedIn } from "../lib/study/stored.ts";
import {
  parseModel,
  perceptron,
  polynomial,
  potts,
  pSpin,
  quantum,
  randomSat,
  robust,
} from "../mod.ts";
import { assert, assertRefuses } from "./support/assert.ts";
import { ROOT } from "./support/command.ts";

const HOSTILE = `</script><!--panel--></svg><img src=x onerror="alert('$&')">&lt;`;
const documentOf = (html) => parseHTML(html).document;
const textsOf = (document, selector) =>
  [...document.querySelectorAll(selector)].map((node) => node.textContent);
const offerOf = (html) => JSON.parse(documentOf(html).getElementById("offer").textContent);

Deno.test("any text stays text in markup, in an attribute and in a script", () => {
  const pieces = fc.constantFrom(
    "<",
    ">",
    "&",
    '"',
    "'",
    "</script>",
    "<!--",
    "&amp;",
    "a",
    "$&",
    "\\",
  );
  fc.assert(
    fc.property(fc.array(pieces, { minLength: 1 }).map((parts) => parts.join("")), (text) => {
      const { html } = markup`<p title="${text}">${[text, false, undefined]}</p><script>${
        scriptJson(text)
      }</script>`;
      const document = documentOf(`<html><body>${html}</body></html>`),
        [p, script] = document.body.children;
      assert.deepEqual([p.textContent, p.children.length, JSON.parse(script.textContent)], [
        text,
        0,
        text,
      ]);
      assert.doesNotMatch(/title="(.*?)">/.exec(html)[1], /["<]/);
    }),
    { seed: 1 },
  );
});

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

Deno.test("explore's page holds the model, and opens on its ensemble", () => {
  const model = polynomial([[[0, 1], 0.1], [[1], -3]], { vartype: "binary", labels: [HOSTILE, 7] });
  const { html } = explore(robust(model, { gamma: 2.5, replicas: 4 }), {
    beta: 0.123,
    title: HOSTILE,
    seed: 5,
  });
  const { own: { content, scenes }, chosen, seed } = offerOf(html),
    copy = parseModel(fromBase64(content));
  assert.deepEqual([[...copy.terms()], copy.labels, copy.vartype], [
    [...model.terms()],
    model.labels,
    "binary",
  ]);
  assert.deepEqual([scenes[chosen].values, seed], [{ beta: 0.123, gamma: 2.5, replicas: 4 }, 5]);
  assert.deepEqual(textsOf(documentOf(html), "h1, img"), [HOSTILE]);
  const long = randomSat({ size: 30, clauses: 9, order: 12 });
  assert.deepEqual(
    parseModel(fromBase64(offerOf(explore(long).html).own.content)).formula.clauses,
    long.formula.clauses,
  );
});

Deno.test("explore refuses what a page cannot run", async () => {
  const cubic = pSpin({ size: 6, order: 3, degree: 1 });
  const refusals = [
    [perceptron({ size: 5, patterns: 2 }), {}, /only a polynomial/],
    [potts({ size: 2, states: 3, couplings: [[0, 1, 1]] }), {}, /only a polynomial/],
    [quantum(cubic, { transverseField: 1 }), {}, /fields and pairs/],
    [robust(cubic, { gamma: 1, replicas: 2 }), { beta: 0 }, /beta above 0/],
    [cubic, { sweeps: 1 }, /"sweeps" is unknown/],
    [undefined, {}, /Cannot explore/],
  ];
  for (const [system, options, pattern] of refusals) {
    await assertRefuses(() => explore(system, options), pattern);
  }
});

Deno.test("the results page has every claim and figure, in under 3 MB, and loads nothing", () => {
  const studies = reportedIn(join(ROOT, "results")),
    html = pageOf(studies),
    document = documentOf(html);
  assert.ok(new TextEncoder().encode(html).length < 3e6);
  const claims = studies.flatMap(({ claims }) => claims);
  assert.deepEqual(textsOf(document, ".claim > b"), claims.map(({ claim }) => String(claim)));
  const verdicts = textsOf(document, ".claim:not(.answer) > .verdict").map((text) => text.slice(2));
  assert.deepEqual(
    verdicts,
    claims.filter(({ source }) => source === "paper").map(({ verdict }) => verdict),
  );
  assert.equal(
    textsOf(document, "figure .panel:first-child").length,
    studies.flatMap(({ manifest }) => manifest.figures).length,
  );
  assert.equal(
    textsOf(document, "p").filter((text) => text.startsWith("When a spin model is cold")).length,
    1,
  );
  assert.match(textsOf(document, "header > h1 + #lead figcaption")[0], /^Quantum SK/);
  assert.equal(textsOf(document, ".verdicts td:last-child").length, claims.length);
  for (const link of document.querySelectorAll("a[href^='#']")) {
    assert.ok(document.getElementById(link.getAttribute("href").slice(1)), link.outerHTML);
  }
  assert.equal(document.querySelectorAll("[src], link:not([href^='data:'])").length, 0);
  assert.match(textsOf(document, "footer pre")[0], /@observablehq\/plot\n\nCopyright/);
});

Deno.test("results of earlier releases get a page, with their figures as they are", () => {
  for (const folder of ["v1/results", "release-0.1.0"]) {
    const studies = reportedIn(join(ROOT, "tests/fixtures", folder)),
      document = documentOf(pageOf(studies));
    assert.ok(studies.length > 0);
    assert.equal(
      textsOf(document, ".method > p").filter((text) => /An earlier release/.test(text)).length,
      studies.length,
    );
  }
  assert.match(
    inlineFigure("<svg><script/></svg>", "old").html,
    /^<figure><img alt="old" src="data:image\/svg\+xml;base64,[\w+/=]+">/,
  );
});
