// The pages in Chromium, offline and from the disk.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseCsv } from "../../lib/base/csv.ts";
import { exact, perceptron, quantum, readModel, regularGraph, writeModel } from "../../mod.ts";
import { assert, assertAgrees, assertClose } from "../support/assert.ts";
import {
  button,
  fixClock,
  numbersIn,
  shoot,
  slide,
  standingsAfter,
  withPage,
} from "../support/browser.ts";
import { ok, ROOT, rrr, testInFolder } from "../support/command.ts";
import { fixture } from "../support/exact_cases.ts";

const RESULTS = pathToFileURL(join(ROOT, "results/index.html"));

async function drop(page, name, bytes, copies = 1) {
  const dataTransfer = await page.evaluateHandle(([name, bytes, copies]) => {
    const transfer = new DataTransfer();
    while (copies-- > 0) transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, [name, [...bytes], copies]);
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

Deno.test("the race waits to be used, follows its sliders by keyboard, and agrees with exact", () =>
  withPage(RESULTS, async (page) => {
    await shoot(page, "page");
    assert.equal(page.workers().length, 0);
    await page.getByRole("radio", { name: "Quantum" }).press("ArrowLeft");
    await button(page, "Pause").waitFor();
    await fixClock(page);
    await slide(page, "N", "16");
    const acceptances = [];
    for (const beta of [0.25, 1]) {
      await slide(page, "β", String(beta));
      const standings = await standingsAfter(page, 0.15);
      const expected = exact(regularGraph({ size: 16, degree: 3 }), { beta }).energy / 16;
      assert.deepEqual(Object.keys(standings), ["metropolis", "bkl", "wtm", "rrr"]);
      for (const [sampler, { energy }] of Object.entries(standings)) {
        assertAgrees(energy, expected, sampler);
        assert.ok(energy.error < 0.05, sampler);
      }
      assertClose(numbersIn(await page.locator("#caption").textContent())[0], expected, 1e-5);
      acceptances.push(standings.metropolis.acceptance);
    }
    assert.ok(acceptances[0] > 2 * acceptances[1]);
    await shoot(page.locator("#race"), "race-exact");

    const paused = await page.locator("#race").innerHTML();
    await page.waitForTimeout(400);
    assert.equal(await page.locator("#race").innerHTML(), paused);
  }));

Deno.test("every scene runs at both ends of its sliders, on a phone and in the dark", () =>
  withPage(RESULTS, async (page) => {
    for (const name of ["Sparse", "Quantum", "Robust", "Ferromagnet"]) {
      await page.getByRole("radio", { name }).click();
      for (const key of ["Home", "End"]) {
        for (const each of await page.getByRole("slider").all()) await each.press(key);
        const standings = Object.values(await standingsAfter(page, 0.003));
        assert.ok(
          standings.length >= 2 && standings.every(({ energy }) => Number.isFinite(energy.mean)),
          name,
        );
        assert.equal(await page.locator("#race-problem").textContent(), "");
      }
    }
    await shoot(page.locator("#race"), "race-phone");
    await page.locator("details").evaluateAll((all) => all.forEach((each) => each.open = true));
    const { width, paper, ink } = await page.locator("figure text").first().evaluate((text) => ({
      width: document.documentElement.scrollWidth,
      paper: getComputedStyle(document.body).backgroundColor,
      ink: getComputedStyle(text).fill,
    }));
    assert.ok(
      width <= 360 && numbersIn(paper)[0] < 50 && numbersIn(ink)[0] > 200,
      `${width} ${paper} ${ink}`,
    );
  }, { viewport: { width: 360, height: 740 }, colorScheme: "dark" }));

Deno.test("every panel has tooltips, by pointer and by keyboard, with the tables' numbers", () =>
  withPage(RESULTS, async (page) => {
    const tooltip = page.locator("#tooltip"), panels = await page.locator("figure .panel").all();
    assert.ok(panels.length > 30);
    for (const panel of panels) {
      await panel.press("ArrowRight");
      assert.match(await tooltip.textContent(), /^.+\n.+: .+\n.+: /);
    }
    const acceptance = page.locator("#lead .panel", { hasText: "Acceptance" });
    await acceptance.locator("circle[data-tip^='Metropolis']").last().hover({ force: true });
    const [, place, value] = (await tooltip.textContent()).split("\n").map(numbersIn);
    const row = parseCsv(Deno.readTextFileSync(join(ROOT, "results/quantum/summary.csv")))
      .find(({ sampler, replicas }) => sampler === "metropolis" && replicas === 64);
    assert.deepEqual(place, [64]);
    assertClose(value[0], row.acceptance, value[1] / 10);
    await shoot(page, "tooltip");

    // Away from any point it reads the axes. This is under the tick of M = 16.
    const tick = await acceptance.getByText("16", { exact: true }).boundingBox();
    await page.mouse.move(tick.x + tick.width / 2, tick.y - 22);
    assertClose(numbersIn(await tooltip.textContent())[0], 16, 0.3);
  }));

testInFolder(
  "a dropped file is solved and sampled, and a bad one gets the command's message",
  (folder) =>
    withPage(RESULTS, async (page) => {
      const answerTo = async (job) => {
        await button(page, job).click();
        await page.locator(`#download[download='${job.toLowerCase()}.json']`).waitFor();
        const [download] = await Promise.all([
          page.waitForEvent("download"),
          page.locator("#download").click(),
        ]);
        return JSON.parse(Deno.readTextFileSync(await download.path()));
      };
      for (const name of ["csr.npz", "two-streams.txt.xz", "labelled.bqm"]) {
        await drop(page, name, Deno.readFileSync(fixture(`binary/${name}`)));
        await page.locator("#description", { hasText: name }).waitFor();
      }
      const name = "<img src=x onerror=alert(1)>.csv", path = join(folder, name);
      Deno.writeTextFileSync(path, "<img src=x onerror=alert(2)>,b,1\nb,c,1\nc,d,-0.5\nd,b,2\n");
      await page.locator("#file").setInputFiles(path);
      await page.locator("#description", { hasText: name }).waitFor();
      const [described] = (await ok(rrr(folder, "exact", name, "--beta", "1"))).split("\n");
      assert.equal(await page.locator("#description").textContent(), described);

      for (
        const [name, text] of [["bad.coo", "0 1 1\n1 2 x\n"], ["empty.txt", ""], [
          "a.json",
          '{"format": [1]}',
        ]]
      ) {
        Deno.writeTextFileSync(join(folder, name), text);
        await drop(page, name, new TextEncoder().encode(text));
        await page.locator("#file-problem", { hasText: name }).waitFor();
        assert.equal(
          await page.locator("#file-problem").textContent(),
          (await rrr(folder, "solve", name)).stderr.trim(),
        );
      }

      await drop(page, "twice.coo", [], 2);
      await page.locator("#file-problem", { hasText: "one file at a time" }).waitFor();

      await slide(page, "β", "0.5");
      const expected = exact(await readModel(path), { beta: 0.5 });
      assert.equal((await answerTo("Solve")).objective, expected.groundEnergy);
      assert.match(await page.locator("#answer").textContent(), /<img src=x onerror=alert\(2\)>=/);
      assertAgrees((await answerTo("Sample")).energy, expected.energy);
      await shoot(page.locator("#own"), "file");

      await page.locator("#time").selectOption("60");
      await button(page, "Sample").click();
      await page.waitForTimeout(300);
      await button(page, "Stop").click();
      await page.locator("#answer", { hasText: "stopped early" }).waitFor();
    }),
);

testInFolder("a page races the samplers on a perceptron", async (folder) => {
  const model = perceptron({ size: 8, patterns: 6 });
  await writeModel(join(folder, "m.rrr"), model);
  await ok(rrr(folder, "explore", "m.rrr", "--beta", "1", "--out", "p.html"));
  await withPage(pathToFileURL(join(folder, "p.html")), async (page) => {
    await button(page, "Start").click();
    await fixClock(page);
    const standings = Object.values(await standingsAfter(page, 0.15));
    assert.equal(standings.length, 4);
    for (const { energy } of standings) assertAgrees(energy, exact(model, { beta: 1 }).energy / 8);
    await shoot(page, "perceptron");
  });
});

testInFolder("rrr explore writes a page that races the file's model", async (folder) => {
  const model = regularGraph({ size: 6, degree: 3, couplings: "gaussian" });
  await writeModel(join(folder, "m.coo"), model);
  await ok(
    rrr(
      folder,
      "explore",
      "m.coo",
      "--beta",
      "1.1",
      "--transverse-field",
      "0.9",
      "--out",
      "p.html",
    ),
  );
  await withPage(pathToFileURL(join(folder, "p.html")), async (page) => {
    const expected = exact(quantum(model, { transverseField: 0.9 }), { beta: 1.1 }).energy / 6;
    await button(page, "Start").click();
    await fixClock(page);
    const standings = await standingsAfter(page, 0.15);
    assert.deepEqual(Object.keys(standings), ["heat-bath", "cluster"]);
    for (const { energy } of Object.values(standings)) assertAgrees(energy, expected);
    await shoot(page, "explore");
  });
});
