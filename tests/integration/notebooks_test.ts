// The real JupyterLab, on a fresh clone, in a real browser.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { assert } from "../support/assert.ts";
import { launch, shoot, slide, standingsAfter } from "../support/browser.ts";
import {
  cloneInto,
  ok,
  outcome,
  ROOT,
  run,
  start,
  testInFolder,
  until,
} from "../support/command.ts";

const NOTEBOOKS = readdirSync(join(ROOT, "notebooks")).filter((name) => name.endsWith(".ipynb"))
  .sort();
const OWN_KERNEL = JSON.stringify({
  argv: ["false"],
  display_name: "Mine",
  language: "typescript",
});

/** A clone, and a user whose own kernel is called deno too. */
async function newUser(folder) {
  const clone = await cloneInto(folder), kernel = join(folder, "data/kernels/deno/kernel.json");
  Deno.symlinkSync(join(ROOT, ".venv"), join(clone, ".venv"));
  Deno.mkdirSync(join(kernel, ".."), { recursive: true });
  Deno.writeTextFileSync(kernel, OWN_KERNEL);
  const env = {
    JUPYTER_DATA_DIR: join(folder, "data"),
    JUPYTER_CONFIG_DIR: join(folder, "config"),
  };
  const cwd = join(clone, "docs");
  return { clone, kernel, options: { cwd, env: { ...env, INIT_CWD: cwd } } };
}

testInFolder(
  "every notebook runs, from any folder, beside the user's own kernel",
  async (folder) => {
    const { clone, kernel, options } = await newUser(folder);
    const probe = JSON.parse(Deno.readTextFileSync(join(clone, "notebooks", NOTEBOOKS[0])));
    const source = `import { race, results } from "./support.ts";
import { polynomial } from "@rrr/monte-carlo";
const [{ energy }] = await race(polynomial([[[0], 1]]), { beta: 1, samplers: ["rrr"], seconds: 0.01 });
Deno.statSync("1-tour.ipynb").size + results("quantum").runs.length + energy`;
    probe.cells = [{ ...probe.cells[1], source, outputs: [] }];
    Deno.writeTextFileSync(join(clone, "notebooks/probe.ipynb"), JSON.stringify(probe));
    const output = await ok(
      run(Deno.execPath(), ["task", "-q", "notebook:run", "--check"], options),
    );
    assert.equal(output.match(/: ok$/gm).length, NOTEBOOKS.length + 1);
    assert.equal(Deno.readTextFileSync(kernel), OWN_KERNEL);
  },
);

async function withLab(folder, visit) {
  const { clone, options } = await newUser(folder), runtime = join(folder, "data/runtime");
  const flags = [
    "--no-browser",
    "--ip=127.0.0.1",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
  ];
  Deno.mkdirSync(runtime);
  const ended = outcome(start(Deno.execPath(), ["task", "-q", "notebook", ...flags], options));
  const record = () => {
    const name = readdirSync(runtime).find((name) => /^jpserver-\d+\.json$/.test(name));
    return name ? Deno.readTextFileSync(join(runtime, name)) : "";
  };
  await until(() => record().endsWith("}"));
  const { pid, url, token } = JSON.parse(record());
  let browser;
  try {
    browser = await launch();
    const page = await browser.newPage({ viewport: { width: 1280, height: 1500 } });
    await page.goto(`${url}lab?token=${token}`);
    await visit(page, clone);
  } finally {
    await browser?.close();
    Deno.kill(pid, "SIGTERM");
    await ended;
  }
}

testInFolder(
  "JupyterLab shows the stored figures unrun, follows links, and runs a live panel",
  (folder) =>
    withLab(folder, async (page, clone) => {
      const listed = page.locator(".jp-DirListing-itemText");
      const show = async (name) => {
        await listed.getByText(name).dblclick();
        const tab = page.locator(".lm-TabBar-tab.jp-mod-current", { hasText: name });
        const panel = page.locator(`[id="${await tab.getAttribute("data-id")}"]`);
        await panel.locator(".jp-Cell:visible").first().waitFor();
        return panel;
      };
      await listed.getByText(NOTEBOOKS[0]).waitFor();
      assert.deepEqual((await listed.allTextContents()).sort(), NOTEBOOKS);

      for (const name of NOTEBOOKS) {
        const { cells } = JSON.parse(Deno.readTextFileSync(join(clone, "notebooks", name)));
        const open = await show(name);
        const stored = cells.flatMap(({ outputs = [] }) => outputs).filter(({ data }) =>
          data?.["image/png"]
        );
        const seen = new Set();
        // JupyterLab draws only the cells that are near the view.
        await until(async () => {
          const sources = await open.locator(".jp-RenderedImage img").evaluateAll((images) =>
            images.filter((image) => image.naturalWidth > 300).map(({ src }) => src.length)
          );
          if (seen.size === 0 && sources.length > 0) await shoot(page, name);
          for (const source of sources) seen.add(source);
          await open.locator(".jp-WindowedPanel-outer").evaluate((view) => view.scrollBy(0, 300));
          return seen.size === stored.length;
        });
        await shoot(page, `${name}-end`);
      }

      const open = await show("5-robust.ipynb");
      await open.locator(".jp-WindowedPanel-outer").evaluate((view) => view.scrollTo(0, 0));
      await page.getByText("Deno | Idle").waitFor();
      await open.locator(".jp-CodeCell .cm-content").first().click();
      await page.keyboard.press("Control+Enter");
      // A cell that has been run is trusted, and so shows the SVG.
      await open.locator(".jp-RenderedSVG img").first().waitFor();
      await shoot(page, "run");
      await open.locator(".cm-content", { hasText: "movesPerSecond" }).click();
      await page.keyboard.press("Control+Enter");
      const twoPanels = open.locator(".jp-RenderedSVG").nth(1);
      await twoPanels.locator("img").waitFor();
      const [drawn, room] = await twoPanels.evaluate((
        box,
      ) => [box.firstChild.width, box.clientWidth]);
      assert.ok(drawn > 800 && drawn <= room, `a figure of ${drawn} pixels has ${room}`);
      const scroll = (top) =>
        open.locator(".jp-WindowedPanel-outer").evaluate((view, top) => view.scrollTo(0, top), top);
      await scroll(1e5);
      for (const text of ["const size = 512", "explore(system"]) {
        await open.locator(".cm-content", { hasText: text }).click();
        await page.keyboard.press("Control+Enter");
      }
      const panel = open.frameLocator("iframe");
      const acceptanceAt = async (gamma) => {
        await slide(panel, "γ", gamma);
        return (await standingsAfter(panel, 0.03)).metropolis.acceptance;
      };
      assert.ok(await acceptanceAt("0") > 5 * await acceptanceAt("7"));
      await shoot(page, "live");
      const link = open.getByRole("link", { name: "results/README.md" });
      await until(async () => {
        await open.locator(".jp-WindowedPanel-outer").evaluate((view) => view.scrollBy(0, -300));
        return await link.isVisible();
      });
      await link.click();
      await page.getByText(/Of \d+ claims in/).first().waitFor();
      await shoot(page, "link");
    }),
);
