import { existsSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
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
  "systems",
  "chains",
  "equilibrium",
  "solve",
  "live",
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
    for (const name of readdirSync(join(ROOT, "lib", layer), { recursive: true })) {
      const path = join(ROOT, "lib", layer, name);
      for (
        const [, target] of name.endsWith(".ts") && !name.endsWith("compiled.ts")
          ? Deno.readTextFileSync(path).matchAll(/(?:from |import\()"(\.[^"]+)"/g)
          : []
      ) {
        const [top, folder] = relative(ROOT, join(dirname(path), target)).split(/[\\/]/);
        assert.ok(
          top === "lib" ? LAYERS.indexOf(folder) <= level : `${layer}/${name}` === "cli/main.ts",
          `${layer}/${name} imports ${target}`,
        );
      }
    }
  }
});

/** The first chain of imports that comes back to where it began. */
function cycleIn(imports) {
  const cleared = new Set();
  const visit = (module, path) => {
    if (path.includes(module)) return [...path.slice(path.indexOf(module)), module];
    if (cleared.has(module)) return;
    cleared.add(module);
    for (const next of imports.get(module) ?? []) {
      const cycle = visit(next, [...path, module]);
      if (cycle) return cycle;
    }
  };
  return [...imports.keys()].map((module) => visit(module, [])).find(Boolean);
}

Deno.test("no import is part of a cycle, not even a dynamic one or a type's", () => {
  const files = ["lib", "experiments"].flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true }).map((name) => join(ROOT, top, name))
  ).filter((path) => path.endsWith(".ts"));
  const imports = new Map([...files, join(ROOT, "mod.ts")].map((path) => [
    path,
    [...Deno.readTextFileSync(path).matchAll(/(?:from |import[ (])\s*"(\.[^"]+?)(?:\.ts)?"/g)]
      .map(([, target]) => join(dirname(path), `${target}.ts`)),
  ]));
  assert.equal(cycleIn(imports), undefined);
  imports.get(join(ROOT, "experiments/quantum.ts")).push(join(ROOT, "lib/cli/main.ts"));
  assert.ok(cycleIn(imports).includes(join(ROOT, "experiments/studies.ts")));
});

/** These are about the whole project, or are run apart from the quick tests. */
const NOT_MIRRORED = ["architecture_test.ts", "streams_test.ts", "slow", "integration"];

Deno.test("every quick test file has a module of its name", () => {
  const orphans = readdirSync(join(ROOT, "tests"), { recursive: true }).filter((name) => {
    const [top] = name.split(/[\\/]/);
    if (!name.endsWith("_test.ts") || NOT_MIRRORED.includes(top)) return false;
    const module = name.replace(/_test\.ts$/, ".ts");
    return !existsSync(join(ROOT, top === "experiments" ? "" : "lib", module));
  });
  assert.deepEqual(orphans, []);
});

Deno.test("the paper's three scripts import the public modules, and nothing from lib/", () => {
  for (const name of ["sparse", "quantum", "robust"]) {
    const text = Deno.readTextFileSync(join(ROOT, "experiments", `${name}.ts`));
    const sources = [...text.matchAll(/from "([^"]+)"/g)].map(([, source]) => source);
    assert.deepEqual(sources.filter((source) => !source.startsWith("./paper/")), [
      "@rrr/monte-carlo",
      "@rrr/monte-carlo/study",
    ]);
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

Deno.test("only a study watches the model files that are read, since that hashes them", async () => {
  const watches = async (module) => {
    const code = `await import("./${module}");
      console.log(!!(await import("./lib/base/watcher.ts")).watcher());`;
    return await ok(run(Deno.execPath(), ["eval", "-q", code], { cwd: ROOT }));
  };
  assert.deepEqual(await Promise.all(["lib/cli/program.ts", "lib/study/mod.ts"].map(watches)), [
    "false\n",
    "true\n",
  ]);
});

Deno.test("the public names are these, and stay", async () => {
  const names = async (path) => Object.keys(await import(path)).sort().join(" ");
  assert.equal(
    await names("../mod.ts"),
    "InputError checkModel createChain crossings exact lattice pSpin parseModel perceptron polynomial potts quantum randomSat " +
      "readModel regularGraph relax restoreChain robust sample scan sherringtonKirkpatrick solve writeModel",
  );
  assert.equal(
    await names("../lib/figures/mod.ts"),
    "SAMPLER_STYLES explore figure scanFigure traceFigure",
  );
  assert.equal(await names("../lib/study/mod.ts"), "readResults runStudy study");
});
