// The library as npm installs it: under Deno, under Node, and through the usual build tools.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { WRITTEN_FORMATS } from "../../lib/formats/detect.ts";
import { lattice, randomSat, readModel, sample } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { withPage } from "../support/browser.ts";
import { cloneInto, ok, run, testInFolder } from "../support/command.ts";
import { fixture } from "../support/exact_cases.ts";
import { textOf } from "../support/files.ts";
import { assertRunsOwnStudy, assertSmokeResults, SMOKE } from "../support/installed.ts";

const ON_DISK = `
import { readFileSync } from "node:fs";
import threads from "node:worker_threads";
import { readModel, regularGraph, sample, writeModel } from "@rrr/monte-carlo";
import { explore, traceFigure } from "@rrr/monte-carlo/figures";
let reports = 0;
const count = (data) => reports += data.report?.progress ? 1 : 0;
const home = globalThis.Deno ? globalThis : threads;
home.Worker = class extends home.Worker {
  constructor(...args) {
    super(...args);
    if (globalThis.Deno) this.addEventListener("message", ({ data }) => count(data));
    else this.on("message", count);
  }
};
await writeModel("m.coo.gz", regularGraph({ size: 2000, degree: 3 }));
const model = await readModel("m.coo.gz"), options = { beta: 0.4, sampler: "rrr", seed: 1 };
const result = await sample(model, { ...options, jobs: 2 });
const stored = { ...options, sweeps: 5, checkpoint: process.argv.at(-1) + ".json", samples: process.argv.at(-1) + ".npy" };
await sample(model, stored);
const { sweeps } = await sample(model, stored);
const png = (await traceFigure(result)[Symbol.for("Jupyter.display")]())["image/png"].slice(0, 5);
const missing = await readModel("none.coo").catch(({ message }) => message);
console.log(JSON.stringify({
  isShared: reports > 0, energy: result.energy.mean / 2000, png, missing, sweeps,
  samples: readFileSync(stored.samples).toString("hex"), page: explore(model).html,
}));
`;

const TYPED = `
import { quantum, regularGraph, sample, type SampleResult } from "@rrr/monte-carlo";
import { explore } from "@rrr/monte-carlo/figures";
const system = quantum(regularGraph({ size: 10, degree: 3 }), { transverseField: 1 });
const result: SampleResult = await sample(system, { beta: 1 });
export const shown: [number, string] = [result.energy.mean, explore(system).html];
// @ts-expect-error
await sample(system, { beta: 1, sampler: "none" });
// @ts-expect-error
result.energy.mean.length;
`;

function someFiles() {
  const glass = lattice({ length: 3, dimension: 2 }), formula = randomSat({ size: 5, clauses: 6 });
  const written = WRITTEN_FORMATS.flatMap((format) =>
    [glass, formula].flatMap((model) => {
      try {
        return [[`${format}-${model.size}`, new TextEncoder().encode(textOf(model, format))]];
      } catch {
        return [];
      }
    })
  );
  const binary = [...Deno.readDirSync(fixture("binary"))].map((
    { name },
  ) => [name, Deno.readFileSync(fixture(`binary/${name}`))]);
  assert.ok(written.length >= 10);
  return Object.fromEntries([...written, ...binary].map(([name, bytes]) => [name, [...bytes]]));
}

/** Equal but for the last bits of `Math`, so whole numbers are equal outright. */
function assertAlike(actual, expected, path) {
  if (typeof expected === "number") {
    return assertClose(actual, expected, 1e-10 * Math.abs(expected), path);
  }
  if (typeof expected !== "object" || expected === null) {
    return assert.equal(actual, expected, path);
  }
  assert.deepEqual(Object.keys(actual), Object.keys(expected), path);
  for (const key in expected) assertAlike(actual[key], expected[key], `${path}.${key}`);
}

/** Opens a folder's index.html from a server, since modules do not load from a disk. */
async function foundInBrowser(folder) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const { pathname } = new URL(url), type = pathname.endsWith(".js") ? "javascript" : "html";
    if (pathname === "/favicon.ico") return new Response();
    return new Response(Deno.readFileSync(join(folder, pathname)), {
      headers: { "content-type": `text/${type}; charset=utf-8` },
    });
  });
  let found;
  try {
    await withPage(`http://127.0.0.1:${server.addr.port}/index.html`, async (page) => {
      found = await (await page.waitForFunction("globalThis.found")).jsonValue();
    }, { offline: false });
  } finally {
    await server.shutdown();
  }
  return found;
}

/** Builds and runs one program in a CommonJS project, with each tool's default settings. */
async function assertToolsWork(cwd, bin) {
  const write = (name, text) => Deno.writeTextFileSync(join(cwd, name), text);
  const tool = (name, ...args) => ok(run(join(bin, name), args, { cwd }));
  const node = (file) => ok(run("node", [file], { cwd }));
  const bundled = async (output, ...flags) => {
    await tool("esbuild", "main.ts", "--bundle", `--outfile=${output}`, ...flags);
    return output;
  };
  const path = fixture("binary/two-streams.txt.xz");
  const call = `report(rrr, figures, [${Deno.readFileSync(path)}]);`;
  Deno.mkdirSync(cwd);
  Deno.copyFileSync(join(import.meta.dirname, "toolchain_program.js"), join(cwd, "report.mjs"));
  write("package.json", "{}");
  write(
    "main.ts",
    `import * as rrr from "@rrr/monte-carlo"; import * as figures from "@rrr/monte-carlo/figures";
    import { report } from "./report.mjs"; ${call}`,
  );
  write(
    "main.js",
    `const rrr = require("@rrr/monte-carlo"), figures = require("@rrr/monte-carlo/figures");
    const { report } = require("./report.mjs"); ${call}`,
  );
  write("index.html", '<script type="module" src="/main.ts"></script>');

  const { energy } = await sample(await readModel(path), { beta: 1, sweeps: 200, seed: 1 });
  const inBrowser = { energy: energy.mean, svg: "<svg" };
  const inNode = (threads) => ({ ...inBrowser, size: 4, threads });
  const checks = {
    require: [inNode(true), () => node("main.js").then(JSON.parse)],
    tsx: [inNode(true), () => tool("tsx", "main.ts").then(JSON.parse)],
    "esbuild for Node": [
      inNode(false),
      () => bundled("out.js", "--platform=node").then(node).then(JSON.parse),
    ],
    "esbuild for Node, as ESM": [
      inNode(false),
      () => bundled("out.mjs", "--platform=node", "--format=esm").then(node).then(JSON.parse),
    ],
    "esbuild for a browser": [inBrowser, async () => {
      await bundled("web/out.js");
      write("web/index.html", '<script src="out.js"></script>');
      return foundInBrowser(join(cwd, "web"));
    }],
    vite: [inBrowser, () => tool("vite", "build").then(() => foundInBrowser(join(cwd, "dist")))],
  };
  // They run side by side to save time, and all end before the folder is removed.
  const results = await Promise.allSettled(
    Object.entries(checks).map(async ([name, [expected, find]]) =>
      assertAlike(await find(), expected, name)
    ),
  );
  for (const { reason } of results) if (reason) throw reason;
}

testInFolder("the packed library works in an empty folder", async (folder, { step }) => {
  const clone = await cloneInto(folder), cwd = join(folder, "empty");
  const write = (name, text) => Deno.writeTextFileSync(join(cwd, name), text);
  const deno = (...args) => run(Deno.execPath(), args, { cwd });
  const node = (...args) => run("node", args, { cwd });
  await ok(run(Deno.execPath(), ["pack", "--output", join(folder, "rrr.tgz")], { cwd: clone }));
  Deno.removeSync(clone, { recursive: true });
  Deno.mkdirSync(cwd);
  write("package.json", '{ "type": "module" }');
  await ok(
    run("npm", [
      "install",
      "--no-audit",
      "../rrr.tgz",
      "typescript@5.9",
      "@types/d3@7",
      "esbuild@0.28",
      "vite@8",
      "tsx@4",
    ], { cwd }),
  );

  const files = someFiles();
  Deno.copyFileSync(join(import.meta.dirname, "portable_program.js"), join(cwd, "program.js"));
  const printer = (saved) =>
    `import { outcomes } from "./program.js"; console.log(await outcomes(...${
      JSON.stringify([files, saved])
    }));`;
  write("print.js", printer());
  const { found, saved } = JSON.parse(await ok(deno("run", "--allow-read", "print.js")));

  await step("Node gives Deno's numbers, and continues its chain", async () => {
    write("print.js", printer(saved));
    assertAlike(JSON.parse(await ok(node("print.js"))).found, found, "node");
  });

  await step("so does a browser, which says that it has no files", async () => {
    write(
      "entry.js",
      `import * as rrr from "@rrr/monte-carlo"; import { outcomes } from "./program.js";
      import { figure } from "@rrr/monte-carlo/figures";
      globalThis.user = { ...rrr, outcomes, figure };`,
    );
    const code = await ok(
      run("npx", ["esbuild", "entry.js", "--bundle", "--format=esm", "--minify"], { cwd }),
    );
    write("index.html", `<meta charset="utf-8"><script type="module">${code}</script>`);
    await withPage(pathToFileURL(join(cwd, "index.html")), async (page) => {
      await page.waitForFunction("globalThis.user");
      const text = await page.evaluate((given) => user.outcomes(...given), [files, saved]);
      assertAlike(JSON.parse(text).found, found, "browser");
      assert.match(
        await page.evaluate(() => user.readModel("m.coo").catch(String)),
        /a browser has no files/,
      );
      assert.match(await page.evaluate(() => user.figure({ marks: [] }).svg), /^<svg/);
    });
  });

  await step("files, threads and figures work alike under Deno and Node", async () => {
    write("disk.js", ON_DISK);
    const ofDeno = JSON.parse(
      await ok(deno("run", "--allow-read", "--allow-write", "disk.js", "first")),
    );
    assertClose(ofDeno.energy, -1.5 * Math.tanh(0.4), 0.01);
    const { isShared, png, missing, sweeps } = ofDeno;
    assert.deepEqual([isShared, png, missing, sweeps], [
      true,
      "iVBOR",
      "Cannot read none.coo: No such file or directory",
      10,
    ]);
    assertAlike(
      JSON.parse(await ok(node("--input-type=module", "-e", ON_DISK, "second"))),
      ofDeno,
      "node",
    );
  });

  await step(
    "require, tsx, esbuild and Vite take it with their default settings",
    () => assertToolsWork(join(cwd, "commonjs"), join(cwd, "node_modules/.bin")),
  );

  await step("it has types, and says what needs Deno", async () => {
    write("typed.ts", TYPED);
    const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
    await ok(run("npx", ["tsc", ...flags, "typed.ts"], { cwd }));
    const use =
      'import { runStudy, study } from "@rrr/monte-carlo/study"; runStudy(study({ name: "a", parameters: {}, measure() {} }))';
    assert.match((await node("--input-type=module", "-e", use)).stderr, /InputError: .*needs Deno/);
  });

  await step("its command runs the paper's studies, and the user's", async () => {
    const packed = ["run", "-A", "node_modules/@rrr/monte-carlo/lib/cli/main.js"];
    await ok(deno(...packed, ...SMOKE));
    await assertSmokeResults(cwd);
    await assertRunsOwnStudy(cwd, (...args) => deno(...packed, ...args));
  });
});
