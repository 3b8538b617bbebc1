// Every code example in the README and docs/ is run, page by page, in an empty folder.
import { dirname, join } from "node:path";
import { exists } from "../../lib/base/files.ts";
import { shellQuote } from "../../lib/study/slurm.ts";
import { assert } from "../support/assert.ts";
import { ok, ROOT, RRR, run, testInFolder } from "../support/command.ts";

const PAGES = [
  "README.md",
  ...[...Deno.readDirSync(join(ROOT, "docs"))].map(({ name }) => `docs/${name}`),
];
const { tasks } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));

/** These are this very test run, or need more than Deno: .ci/run and tests/integration run them. */
const RUN_ELSEWHERE =
  /^deno task (test|ok|kernels|page|verify|bench|install|notebook|notebook:run)\b|^deno pack\b|^npm install |^deno run -A node_modules|^bash \.ci\/run/;

/** A line of shell as the test runs it: studies at smoke size, and Slurm only as far as the script. */
function adapted(line) {
  const command = line.replace("npx -y deno@2.9.6", "deno").replace(/ +#.*/, "");
  const task = command.match(/^deno task (\S+)/)?.[1];
  assert.ok(!task || task in tasks, `there is no task ${task}`);
  if (RUN_ELSEWHERE.test(command)) return ":";
  const direct = command.replace(/^deno task rrr/, "rrr").replace(/^deno task exp:/, "rrr exp ");
  return /^rrr exp \w/.test(direct)
    ? direct.replace(
      /( >.*)?$/,
      ` --profile smoke${/--slurm/.test(direct) ? " --print-script" : ""}$1`,
    )
    : direct;
}

for (const page of PAGES) {
  const text = Deno.readTextFileSync(join(ROOT, page));

  testInFolder(`${page}: its examples run, and its links lead somewhere`, async (folder) => {
    for (const [, target] of text.matchAll(/\]\((?!http|#)([^)#]+)/g)) {
      assert.ok(exists(join(ROOT, dirname(page), target)), target);
    }
    for (
      const [, language, file = "example.ts", code] of text.matchAll(
        /^```(\w*)(?: (\S+))?\n([\s\S]*?)^```/gm,
      )
    ) {
      assert.match(language, /^(ts|sh|text)$/);
      if (language === "ts") {
        Deno.writeTextFileSync(join(folder, file), code);
        const flags = [
          "--check",
          "--allow-read",
          "--allow-write",
          "--config",
          join(ROOT, "deno.json"),
        ];
        await ok(run(Deno.execPath(), ["run", "-q", ...flags, file], { cwd: folder }));
      } else if (language === "sh") {
        const define = `rrr() { ${[Deno.execPath(), ...RRR].map(shellQuote).join(" ")} "$@"; }`;
        await ok(
          run("sh", ["-ec", [define, ...code.trim().split("\n").map(adapted)].join("\n")], {
            cwd: folder,
          }),
        );
      }
    }
  }, { ignore: Deno.build.os === "windows" });
}
