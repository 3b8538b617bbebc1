import { dirname, join, relative } from "node:path";
import { VERSION } from "../lib/base/version.ts";
import { assert } from "./support/assert.ts";
import { ok, ROOT, run } from "./support/command.ts";

/** A folder of lib/ imports only from those before it. docs/architecture.md has the same order. */
const LAYERS = [
  "base",
  "models",
  "stats",
  "formats",
  "samplers",
  "kernels",
  "exact",
  "chains",
  "sample",
  "solve",
  "figures",
  "study",
  "cli",
];

Deno.test("imports run one way", () => {
  assert.deepEqual(
    [...Deno.readDirSync(join(ROOT, "lib"))].map(({ name }) => name).sort(),
    LAYERS.toSorted(),
  );
  for (const [level, layer] of LAYERS.entries()) {
    for (const { name, isFile } of Deno.readDirSync(join(ROOT, "lib", layer))) {
      const path = join(ROOT, "lib", layer, name);
      for (
        const [, target] of isFile
          ? Deno.readTextFileSync(path).matchAll(/(?:from |import\()"(\.[^"]+)"/g)
          : []
      ) {
        const [top, folder] = relative(ROOT, join(dirname(path), target)).split(/[\\/]/);
        assert.ok(
          top === "lib" ? LAYERS.indexOf(folder) <= level : layer === "cli",
          `${layer}/${name} imports ${target}`,
        );
      }
    }
  }
});

Deno.test("sampling loads neither Plot nor a DOM", async () => {
  const { modules } = JSON.parse(
    await ok(run(Deno.execPath(), ["info", "--json", "mod.ts"], { cwd: ROOT })),
  );
  const specifiers = modules.map(({ specifier }) => specifier).join();
  assert.match(specifiers, /valibot/);
  assert.doesNotMatch(specifiers, /observablehq|linkedom|commander/);
});

Deno.test("the public names are these, and stay", async () => {
  const names = async (path) => Object.keys(await import(path)).sort().join(" ");
  assert.equal(
    await names("../mod.ts"),
    "InputError checkModel createChain exact lattice pSpin parseModel perceptron polynomial potts quantum randomSat " +
      "readModel regularGraph restoreChain robust sample sherringtonKirkpatrick solve writeModel",
  );
  assert.equal(await names("../lib/figures/mod.ts"), "SAMPLER_STYLES figure traceFigure");
  assert.equal(VERSION, JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json"))).version);
});
