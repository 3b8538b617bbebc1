// Compiles assembly/ into compiled.ts. With --check, fails if that file is out of date.
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";

const FLAGS = [
  ["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert", "--runtime", "stub"],
  // Standard SIMD only: relaxed SIMD may give different results on different processors.
  ["--enable", "simd", "--use", "abort=", "--initialMemory", "3"],
].flat();

/** `deno fmt` deletes @inline from top-level functions, so Binaryen is told to inline them. */
const ALWAYS_INLINE_SIZE = 170;

async function compile(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const folder = fileURLToPath(new URL("./assembly", import.meta.url));
  const { error, stderr } = await asc.main(["index.ts", "--baseDir", folder, "-o", "out.wasm", ...FLAGS], {
    writeFile: (_, content) => void (binary = content as Uint8Array),
  });
  if (error || !binary) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  return binary;
}

function inline(binary: Uint8Array): Uint8Array {
  const module = binaryen.readBinary(binary);
  const { MutableGlobals, SignExt, NontrappingFPToInt, BulkMemory, BulkMemoryOpt, SIMD128 } = binaryen.Features;
  module.setFeatures(MutableGlobals | SignExt | NontrappingFPToInt | BulkMemory | BulkMemoryOpt | SIMD128);
  binaryen.setAlwaysInlineMaxSize(ALWAYS_INLINE_SIZE);
  module.optimize();
  return module.emitBinary();
}

const target = new URL("./compiled.ts", import.meta.url);
const base64 = Buffer.from(inline(await compile())).toString("base64");
const source = `// Generated from assembly/ by \`deno task kernels\`. Do not edit.
export const KERNELS_BASE64: string = "${base64}";
`;
if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, source);
else if (await Deno.readTextFile(target) !== source) {
  console.error("lib/kernels/compiled.ts is out of date: run `deno task kernels`");
  Deno.exit(1);
}
