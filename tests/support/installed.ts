// What an installed or packed command must be able to do.
import { join } from "node:path";
import { assert } from "./assert.ts";
import { ok, ROOT, rrr, tracesOf } from "./command.ts";

export const SMOKE = ["exp", "quantum", "--profile", "smoke", "--jobs", "2"];

export async function assertSmokeResults(folder) {
  await ok(rrr(folder, ...SMOKE, "--out", "expected"));
  assert.equal(tracesOf(join(folder, "results", "smoke")), tracesOf(join(folder, "expected")));
}

export async function assertRunsOwnStudy(folder, command) {
  Deno.copyFileSync(join(ROOT, "experiments/cooling.ts"), join(folder, "cooling.ts"));
  const { code, stdout, stderr } = await command("exp", "./cooling.ts", "--set", "instances=2");
  assert.equal(code, 0, stderr);
  assert.doesNotMatch(stderr, /one thread/);
  assert.match(stdout, /energyError[\s\S]*figure\.svg\nPage: .*cooling.index\.html\n$/);
}
