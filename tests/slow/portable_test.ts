// The core is type-checked against what Node 20 and browsers have in common.
import { join } from "node:path";
import { assert } from "../support/assert.ts";
import { ROOT, run, testInFolder } from "../support/command.ts";

const ENTRIES = [
  "mod.ts",
  "lib/figures/mod.ts",
  "lib/live/worker.ts",
  "lib/figures/page/browser/main.ts",
];

testInFolder(
  "the core and the page use nothing of Deno's, and nothing after ES2023",
  async (folder) => {
    const { imports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
    const compilerOptions = { lib: ["es2023", "dom", "dom.iterable"] };
    Deno.writeTextFileSync(join(folder, "deno.json"), JSON.stringify({ imports, compilerOptions }));
    Deno.copyFileSync(join(ROOT, "deno.lock"), join(folder, "deno.lock"));
    Deno.writeTextFileSync(join(folder, "planted.ts"), "Deno.cwd();\n[1].values().map(String);\n");
    const files = ["planted.ts", ...ENTRIES.map((entry) => join(ROOT, entry))];
    const { stderr } = await run(Deno.execPath(), [
      "check",
      "-q",
      "--config",
      "deno.json",
      ...files,
    ], { cwd: folder });
    assert.deepEqual(stderr.match(/\w+\.ts:\d+/g), ["planted.ts:1", "planted.ts:2"], stderr);
  },
);
