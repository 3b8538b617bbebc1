import { join } from "node:path";
import { windowsLauncher } from "../../lib/cli/install.ts";
import { assert } from "../support/assert.ts";
import { cloneInto, ok, run, testInFolder } from "../support/command.ts";
import { assertRunsOwnStudy, assertSmokeResults, SMOKE } from "../support/installed.ts";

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

Deno.test("the launcher for Windows is ASCII, and finds the program beside itself", () => {
  const launcher = windowsLauncher();
  assert.match(launcher, /^[ -~\r\n]+$/);
  assert.deepEqual(launcher.match(/[^"]*\\[^"]*/g), [
    "%~dp0.rrr-program\\deno.exe",
    "%~dp0.rrr-program\\deno.json",
    "%~dp0.rrr-program\\lib\\cli\\main.ts",
  ]);
});
