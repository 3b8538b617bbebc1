/**
 * The `rrr` command.
 *
 * @module
 */
import { rrr } from "./program.ts";

// This is the only file of lib/ that knows experiments/.
if (import.meta.main) await rrr(Deno.args, () => import("../../experiments/studies.ts"));
