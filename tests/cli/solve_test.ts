import { join } from "node:path";
import { parseCsv } from "../../lib/base/csv.ts";
import { assert } from "../support/assert.ts";
import { ok, rrr, testInFolder } from "../support/command.ts";

testInFolder(
  "rrr solve writes its solutions, its trace and its figure, but not over the model",
  async (folder) => {
    Deno.writeTextFileSync(join(folder, "a<b.txt"), "3 3\n1 2 1\n2 3 1\n1 3 1\n");
    const flags = ["--solutions", "2", "--trace", "t.csv", "--plot", "t.svg", "--json"];
    const { solutions } = JSON.parse(await ok(rrr(folder, "solve", "a<b.txt", ...flags)));
    assert.deepEqual(
      solutions.map(Object.keys),
      new Array(2).fill(["objective", "state", "count"]),
    );
    assert.equal(parseCsv(Deno.readTextFileSync(join(folder, "t.csv"))).at(-1).objective, 2);
    assert.match(
      Deno.readTextFileSync(join(folder, "t.svg")),
      /a&#60;b.txt: cut[\s\S]*Best so far/,
    );
    assert.match(
      (await rrr(folder, "solve", "a<b.txt", "--trace", "./a<b.txt")).stderr,
      /overwrite/,
    );
  },
);
