import { Buffer } from "node:buffer";
import { join } from "node:path";
import { exists } from "../../lib/base/files.ts";
import { bytesOf } from "../../lib/formats/bytes.ts";
import { decompressed } from "../../lib/formats/decompress.ts";
import { parseModel, readModel, writeModel } from "../../mod.ts";
import { allStates } from "../support/arbitraries.ts";
import { assert } from "../support/assert.ts";
import { ok, outcome, ROOT, RRR, run, start, testInFolder, until } from "../support/command.ts";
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
  assert.equal(written.length, 48);
  for (const [name, energies] of written) {
    assert.deepEqual(
      energiesOf(await readModel(join(folder, name))),
      energies.map((e) => e + 0),
      name,
    );
  }
});

testInFolder("we unpack what liblzma packs", async (folder) => {
  const names = await peers("packed", folder), text = Deno.readFileSync(join(folder, "text"));
  assert.equal(names.length, 5);
  for (const name of names) {
    const chunks = decompressed(bytesOf(Deno.readFileSync(join(folder, name))))();
    assert.ok(Buffer.concat([...chunks]).equals(text), name);
  }
});

testInFolder("NumPy loads the samples of a run that was killed", async (folder) => {
  Deno.writeTextFileSync(join(folder, "m.coo"), lines("0 1 1 / 1 2 -1"));
  const flags = "sample m.coo --beta 1 --sweeps 1000000000 --chains 2 --samples s.npy".split(" ");
  const child = start(Deno.execPath(), [...RRR, ...flags], { cwd: folder }), ended = outcome(child);
  const path = join(folder, "s.npy");
  await until(() => exists(path) && Deno.statSync(path).size > 200_000);
  child.kill("SIGKILL");
  await ended;
  const load = "import numpy; a = numpy.load('s.npy'); print(a.dtype, a.shape, numpy.unique(a))";
  const shown = await ok(run(join(ROOT, ".venv/bin/python"), ["-c", load], { cwd: folder }));
  assert.match(shown, /^int8 \(\d{5,}, 2, 3\) \[-1 +1\]/);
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
