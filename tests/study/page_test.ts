// Pages as text. tests/integration/browser_test.ts opens them.
import { join } from "node:path";
import { inlineFigure } from "../../lib/figures/page/inline_figure.ts";
import { pageOf } from "../../lib/study/page.ts";
import { reportedIn } from "../../lib/study/stored.ts";
import { assert } from "../support/assert.ts";
import { ROOT } from "../support/command.ts";
import { documentOf, textsOf } from "../support/pages.ts";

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
