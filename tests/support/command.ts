import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const RRR = [
  "run",
  "-q",
  "--config",
  join(ROOT, "deno.json"),
  "-P=rrr",
  join(ROOT, "lib/cli/main.ts"),
];

export function start(command, args, options = {}) {
  const env = { NO_COLOR: "1", RRR_CWD: "", ...options.env };
  return new Deno.Command(command, {
    args,
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
    ...options,
    env,
  }).spawn();
}

export async function outcome(child) {
  const { code, stdout, stderr } = await child.output();
  return {
    code,
    stdout: new TextDecoder().decode(stdout),
    stderr: new TextDecoder().decode(stderr),
  };
}

export const run = (command, args, options) => outcome(start(command, args, options));
export const startRrr = (cwd, ...args) => start(Deno.execPath(), [...RRR, ...args], { cwd });
export const rrr = (cwd, ...args) => outcome(startRrr(cwd, ...args));

/** The standard output of a command that must succeed. */
export async function ok(pending) {
  const { code, stdout, stderr } = await pending;
  if (code !== 0) throw new Error(`exit status ${code}\n${stdout}\n${stderr}`);
  return stdout;
}

/** A test with a folder of its own, whose name is awkward on purpose. */
export function testInFolder(name, body, options = {}) {
  Deno.test({
    name,
    ...options,
    async fn(context) {
      const folder = Deno.makeTempDirSync({ prefix: "rrr it's a test " });
      try {
        await body(folder, context);
      } finally {
        Deno.removeSync(folder, { recursive: true });
      }
    },
  });
}

export async function until(condition, seconds = 60) {
  for (const end = Date.now() + 1000 * seconds; !await condition();) {
    if (Date.now() > end) throw new Error(`Gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** The finished runs in a study's cache. */
export function cachedRuns(out, study) {
  const folder = join(out, ".cache", study);
  try {
    return [...Deno.readDirSync(folder)].filter(({ name }) => /^\w+\.json$/.test(name)).map((
      { name },
    ) => join(folder, name));
  } catch {
    return [];
  }
}

export const tracesOf = (out, study = "quantum") =>
  Deno.readTextFileSync(join(out, study, "traces.csv"));

/** What is committed, as a new user gets it. */
export async function cloneInto(folder) {
  await ok(run("git", ["clone", "-q", pathToFileURL(ROOT).href, "clone"], { cwd: folder }));
  return join(folder, "clone");
}
