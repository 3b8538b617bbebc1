import { join } from "node:path";
import { polynomial, readModel, writeModel } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { ok, ROOT, run, testInFolder } from "../support/command.ts";

const dimod = async (...args) =>
  JSON.parse(
    await ok(
      run(join(ROOT, ".venv/bin/python"), [join(import.meta.dirname, "dimod_peer.py"), ...args]),
    ),
  );

function assertSameEnergies(model, states) {
  assert.equal(states.length, 2 ** model.size);
  for (const [pairs, energy] of states) {
    const values = new Map(pairs.map(([label, value]) => [JSON.stringify(label), value]));
    assert.equal(
      new Set(pairs.map(([, value]) => value)).has(model.vartype === "spin" ? 0 : -1),
      false,
    );
    assertClose(
      model.energy(
        Int8Array.from(model.labels, (label) => values.get(JSON.stringify(label)) || -1),
      ),
      energy,
      1e-12,
    );
  }
}

testInFolder("we read what dimod writes", async (folder) => {
  const written = Object.entries(await dimod("write", folder));
  assert.equal(written.length, 4);
  for (const [name, states] of written) {
    assertSameEnergies(await readModel(join(folder, name)), states);
  }
});

testInFolder("dimod reads what we write", async (folder) => {
  const terms = [[[0], 1 / 3], [[0, 1], -2], [[1, 2], 1e-9]];
  for (const vartype of ["spin", "binary"]) {
    const files = {
      "a.json": { labels: [[0, 1], "a", 4, "unused"], offset: 10 },
      "a.coo": { labels: [5, 0, 9, 2] },
    };
    for (const [name, options] of Object.entries(files)) {
      const model = polynomial(terms, { vartype, ...options });
      await writeModel(join(folder, name), model);
      assertSameEnergies(model, await dimod("energies", join(folder, name)));
    }
  }
});
