import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { outputOf } from "./timing.ts";

/** Runs baseline.c with these arguments, and gives its nanoseconds per step. */
export type Baseline = (...args: string[]) => Promise<number>;

/** Builds baseline.c in `folder`. Undefined without a C compiler. */
export async function buildBaseline(folder: string): Promise<Baseline | undefined> {
  const source = fileURLToPath(new URL("./baseline.c", import.meta.url));
  const program = join(folder, "baseline");
  const compiler = Deno.env.get("CC") ?? "cc";
  if (
    await outputOf(compiler, ["-O3", "-march=native", "-o", program, source, "-lm"]) === undefined
  ) return;
  return async (...args) => JSON.parse((await outputOf(program, args))!).nsPerStep;
}
