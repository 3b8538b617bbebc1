import { join } from "node:path";
import { assert } from "../support/assert.ts";
import { cloneInto, ok, ROOT, rrr, run, testInFolder, tracesOf } from "../support/command.ts";

const SMOKE = ["exp", "quantum", "--profile", "smoke", "--jobs", "2"];

async function assertSmokeResults(folder) {
  await ok(rrr(folder, ...SMOKE, "--out", "expected"));
  assert.equal(tracesOf(join(folder, "results", "smoke")), tracesOf(join(folder, "expected")));
}

async function assertRunsOwnStudy(folder, command) {
  Deno.copyFileSync(join(ROOT, "experiments/cooling.ts"), join(folder, "cooling.ts"));
  const { code, stdout, stderr } = await command("exp", "./cooling.ts", "--set", "instances=2");
  assert.equal(code, 0, stderr);
  assert.doesNotMatch(stderr, /one thread/);
  assert.match(stdout, /energyError[\s\S]*figure\.svg/);
}

testInFolder(
  "the installed command works after its clone is deleted, without Deno on the PATH",
  async (folder) => {
    const clone = await cloneInto(folder), env = { DENO_INSTALL_ROOT: join(folder, "root") };
    for (const _ of ["install", "upgrade"]) {
      await ok(
        run(Deno.execPath(), ["task", "install"], { cwd: clone, env }),
      );
    }
    Deno.removeSync(clone, { recursive: true });
    await ok(run(join(folder, "root/bin/rrr"), SMOKE, { cwd: folder, env: { PATH: "" } }));
    await assertSmokeResults(folder);
    await assertRunsOwnStudy(
      folder,
      (...args) => run(join(folder, "root/bin/rrr"), args, { cwd: folder, env: { PATH: "" } }),
    );
  },
);

const USE_LIBRARY = `
import { regularGraph, sample } from "@rrr/monte-carlo";
import { traceFigure } from "@rrr/monte-carlo/figures";
let workers = 0;
globalThis.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    this.addEventListener("message", ({ data }) => workers += data.report?.progress ? 1 : 0);
  }
};
const result = await sample(regularGraph({ size: 2000, degree: 3 }), { beta: 0.4, sampler: "rrr", jobs: 2, seed: 1 });
const png = (await traceFigure(result)[Symbol.for("Jupyter.display")]())["image/png"].slice(0, 5);
console.log(JSON.stringify({ workers, energy: result.energy.mean / 2000, svg: traceFigure(result).svg.slice(0, 4), png }));
`;

testInFolder("the packed library and command work in an empty folder", async (folder) => {
  const clone = await cloneInto(folder);
  const empty = join(folder, "empty");
  const deno = (...args) => ok(run(Deno.execPath(), args, { cwd: empty }));
  await ok(run(Deno.execPath(), ["pack", "--output", join(folder, "rrr.tgz")], { cwd: clone }));
  Deno.removeSync(clone, { recursive: true });
  Deno.mkdirSync(empty);
  await ok(run("npm", ["install", "../rrr.tgz"], { cwd: empty }));

  Deno.writeTextFileSync(join(empty, "use.js"), USE_LIBRARY);
  const { workers, energy, svg, png } = JSON.parse(await deno("run", "--allow-read", "use.js"));
  assert.ok(workers > 0 && Math.abs(energy + 1.5 * Math.tanh(0.4)) < 0.01 && svg === "<svg");
  assert.equal(png, "iVBOR");
  await deno("run", "-A", "node_modules/@rrr/monte-carlo/lib/cli/main.js", ...SMOKE);
  await assertSmokeResults(empty);
  const packed = ["run", "-A", "node_modules/@rrr/monte-carlo/lib/cli/main.js"];
  await assertRunsOwnStudy(
    empty,
    (...args) => run(Deno.execPath(), [...packed, ...args], { cwd: empty }),
  );
});
