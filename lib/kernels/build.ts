// Compiles assembly/ into compiled.ts. With --check, fails if that file is out of date.
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { fileURLToPath } from "node:url";
import { toBase64 } from "../base/bytes.ts";
import { writeGenerated } from "../base/generated.ts";

const FLAGS = [
  ["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert", "--runtime", "stub"],
  // Standard SIMD only: relaxed SIMD may give different results on different processors.
  ["--enable", "simd", "--use", "abort=", "--initialMemory", "3"],
].flat();

/** `deno fmt` deletes @inline from top-level functions, so Binaryen is told to inline them. */
const ALWAYS_INLINE_SIZE = 400;

/**
 * These functions are never inlined. Rare paths would crowd the hot loops' registers, and V8
 * optimises each kernel's loop best as a function of its own. The patterns match names, so renaming
 * such a function, or naming a method `fill…`, changes the compiled code.
 */
const NEVER_INLINE = [
  "~lib/math/*",
  "*exponentialAtEdge",
  "*enlarge",
  "*fillLogThresholds",
  "*#addColumn",
  ...["sumAfresh", "open", "attemptByPreview", "flipAndTotal", "scan", "addRow", "take"].map((
    name,
  ) => `*#${name}`),
  ...["advance", "attempt", "sweep", "rebuild", "tune", "fill*", "constructor"].map((name) =>
    `*#${name}`
  ),
];

class Inliner {
  afterCompile(module: binaryen.Module): void {
    for (const pattern of NEVER_INLINE) {
      binaryen.setPassArgument("no-inline", pattern);
      module.runPasses(["no-inline"]);
    }
    binaryen.setOptimizeLevel(3);
    binaryen.setShrinkLevel(0);
    binaryen.setAlwaysInlineMaxSize(ALWAYS_INLINE_SIZE);
    module.optimize();
  }
}

async function compile(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const folder = fileURLToPath(new URL("./assembly", import.meta.url));
  const { error, stderr } = await asc.main([
    "index.ts",
    "--baseDir",
    folder,
    "-o",
    "out.wasm",
    ...FLAGS,
  ], {
    transforms: [Inliner as never],
    writeFile: (_, content) => void (binary = content as Uint8Array),
  });
  if (error || !binary) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  return binary;
}

writeGenerated(fileURLToPath(new URL("./compiled.ts", import.meta.url)), {
  task: "kernels",
  constants: { KERNELS_BASE64: toBase64(await compile()) },
});
