import { join } from "node:path";
import { assert } from "../support/assert.ts";
import { ok, outcome, ROOT, rrr, run, start, testInFolder, until } from "../support/command.ts";

const task = (args, env) => ok(run(Deno.execPath(), ["task", "-q", ...args], { cwd: ROOT, env }));

Deno.test("the committed results are what the code gives", async () => {
  assert.equal((await task(["verify"])).match(/the same, and the claims stand/g).length, 6);
});

Deno.test("every notebook runs on the Deno kernel, without an error or a warning", async () => {
  const notebooks = [...Deno.readDirSync(join(ROOT, "notebooks"))].filter(({ name }) =>
    name.endsWith(".ipynb")
  );
  assert.equal((await task(["notebook:run", "--check"])).match(/: ok$/gm).length, notebooks.length);
});

testInFolder("the notebook task starts JupyterLab", async (folder) => {
  const env = { JUPYTER_RUNTIME_DIR: folder };
  const child = start(
    Deno.execPath(),
    ["task", "-q", "notebook", "--no-browser", "--ip=127.0.0.1"],
    { cwd: ROOT, env },
  );
  const record = () =>
    [...Deno.readDirSync(folder)].find(({ name }) => /^jpserver-\d+\.json$/.test(name));
  await until(() => record() && Deno.readTextFileSync(join(folder, record().name)).endsWith("}"));
  const { pid, root_dir: root } = JSON.parse(Deno.readTextFileSync(join(folder, record().name)));
  Deno.kill(pid, "SIGTERM");
  await outcome(child);
  assert.equal(root, join(ROOT, "notebooks"));
});

// These check that the tables get made. What is in them depends on the machine.
Deno.test("the benchmark times 12 kernels, with a C compiler or without", async () => {
  const rows = async (env) =>
    (await task(["bench", "--only", "kernels", "--repeats", "1"], env)).match(
      /^\| .* \| (metropolis|bkl|wtm|rrr) \|.*$/gm,
    );
  const [both, alone] = [await rows({}), await rows({ CC: "no-such-compiler" })];
  assert.deepEqual([
    both.filter((row) => /\d \|$/.test(row)).length,
    alone.filter((row) => /\d \| – \| – \|$/.test(row)).length,
  ], [12, 12]);
});

testInFolder(
  "the benchmark takes instance files, and skips absent peers with a note",
  async (folder) => {
    await ok(
      rrr(folder, "generate", "regular", "--size", "40", "--degree", "3", "--out", "graph.rudy"),
    );
    const output = await task([
      "bench",
      join(folder, "graph.rudy"),
      "--repeats",
      "1",
      "--python",
      "no-such-python",
    ]);
    assert.deepEqual([
      output.match(/^\| graph\.rudy/gm).length,
      output.match(/openjij is skipped/g).length,
    ], [3, 3]);
  },
);
