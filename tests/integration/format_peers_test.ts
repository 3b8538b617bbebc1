import { join } from "node:path";
import { parseModel, readModel, writeModel } from "../../mod.ts";
import { allStates } from "../support/arbitraries.ts";
import { assert } from "../support/assert.ts";
import { ok, ROOT, run, testInFolder } from "../support/command.ts";
import { lines } from "../support/files.ts";

const peers = async (...args) =>
  JSON.parse(
    await ok(
      run(join(ROOT, ".venv/bin/python"), [join(import.meta.dirname, "format_peers.py"), ...args]),
    ),
  );

/** The weights are quarters, so their sums are exact. */
const energiesOf = (model) => allStates(model.size).map((spins) => model.energy(spins) + 0);

testInFolder("we read what NumPy, SciPy, dimod, networkx and PySAT write", async (folder) => {
  const written = Object.entries(await peers("write", folder));
  assert.equal(written.length, 46);
  for (const [name, energies] of written) {
    assert.deepEqual(
      energiesOf(await readModel(join(folder, name))),
      energies.map((e) => e + 0),
      name,
    );
  }
});

testInFolder("NumPy, SciPy and PySAT read what we write", async (folder) => {
  const qubo = "# vartype=BINARY / 0 0 -1.5 / 0 1 2 / 2 1 0.25";
  const files = [
    ["a.txt", qubo, "matrix"],
    ["a.csv", `${qubo} / 3 4 -7`, "matrix"],
    ["a.mtx", qubo],
    ["graph.mtx", "3 2 / 1 2 0.5 / 2 3 -2"],
    ["a.wcnf", "h 1 2 0 / 3 -1 0 / 5 -2 3 0"],
  ];
  for (const [name, text, format] of files) {
    const model = parseModel(lines(text));
    await writeModel(join(folder, name), model, { format });
    assert.deepEqual(
      energiesOf(model),
      (await peers("read", join(folder, name))).map((e) => e + 0),
      name,
    );
  }
});
