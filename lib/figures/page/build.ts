// Bundles the page's code and style into compiled.ts. With --check, fails if that is out of date.
import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { writeGenerated } from "../../base/generated.ts";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

interface Bundle {
  code: string;
  /** The folders of the packages in it. */
  packages: string[];
}

async function bundle(entry: string): Promise<Bundle> {
  const folder = Deno.makeTempDirSync(), output = join(folder, "bundle.js");
  try {
    const flags = ["--platform=browser", "--minify", "--sourcemap=external", "--output", output];
    const { success, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["bundle", "-q", ...flags, here(entry)],
    }).output();
    if (!success) throw new Error(`${entry} does not bundle:\n${new TextDecoder().decode(stderr)}`);
    const { sources }: { sources: string[] } = JSON.parse(Deno.readTextFileSync(`${output}.map`));
    // In Deno's cache, a package's folder is named for its version.
    const packages = sources.flatMap((source) =>
      /^.*[\\/]npm[\\/].*?[\\/]\d+\.\d+\.\d+/.exec(resolve(folder, source)) ?? []
    );
    return { code: Deno.readTextFileSync(output), packages };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/**
 * Wraps a bundle as a classic script, which has no top-level `await` and no `import.meta`. A page
 * that is opened from a disk can start only classic workers.
 */
function asInlineScript({ code }: Bundle): string {
  const classic = code.replaceAll("import.meta.url", '""').replaceAll("<!--", "\\x3C!--");
  if (/<\/script|import\.meta/i.test(classic)) throw new Error("A bundle cannot stand in a page");
  return `"use strict";(async()=>{${classic}\n})();`;
}

/** The licence notices. Each distinct text appears once, under the packages that use it. */
function noticesOf(folders: string[]): string {
  const packages = [...new Set(folders)].map((folder) => {
    const { name, license, author } = JSON.parse(
      Deno.readTextFileSync(join(folder, "package.json")),
    );
    const file = [...Deno.readDirSync(folder)].find(({ name }) => /^licen[cs]e/i.test(name));
    const text = file
      ? Deno.readTextFileSync(join(folder, file.name))
      : `${license} licence. Copyright ${author?.name ?? author}.`;
    return { name, text: text.replace(/\r/g, "").replace(/^ +/gm, "").trim() };
  }).sort((a, b) => a.name < b.name ? -1 : 1);
  return [...Map.groupBy(packages, ({ text }) => text)]
    .map(([text, group]) => `== ${group.map(({ name }) => name).join(", ")}\n\n${text}`).join(
      "\n\n",
    );
}

const script = await bundle("./browser/main.ts"), worker = await bundle("../../live/worker.ts");
const SCRIPT = asInlineScript(script);
writeGenerated(here("./compiled.ts"), {
  task: "page",
  constants: {
    SCRIPT,
    SCRIPT_DIGEST: createHash("sha256").update(SCRIPT).digest("base64"),
    WORKER: asInlineScript(worker),
    STYLE: Deno.readTextFileSync(here("./style.css")),
    NOTICES: noticesOf([...script.packages, ...worker.packages]),
  },
});
