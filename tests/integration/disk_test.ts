import { join } from "node:path";
import { assert } from "../support/assert.ts";
import { cachedRuns, ok, rrr, run, testInFolder, tracesOf } from "../support/command.ts";

testInFolder(
  "a full disk stops a study cleanly, and it goes on once there is room",
  async (folder) => {
    const disk = join(folder, "disk"), smoke = ["exp", "quantum", "--profile", "smoke", "--out"];
    Deno.mkdirSync(disk);
    await ok(run("mount", ["-t", "tmpfs", "-o", "size=64k", "tmpfs", disk]));
    try {
      const { code, stderr } = await rrr(folder, ...smoke, "disk");
      const kept = cachedRuns(disk, "quantum").length;
      assert.deepEqual([code, kept > 5], [2, true]);
      assert.match(stderr, /No space left/);
      await ok(run("mount", ["-o", "remount,size=8m", disk]));
      assert.match(await ok(rrr(folder, ...smoke, "disk")), new RegExp(`${kept} of 39 runs done`));
      await ok(rrr(folder, ...smoke, "roomy"));
      assert.equal(tracesOf(disk), tracesOf(join(folder, "roomy")));
    } finally {
      await ok(run("umount", [disk]));
    }
  },
);
