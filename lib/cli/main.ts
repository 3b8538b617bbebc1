/**
 * The `rrr` command.
 *
 * @module
 */
import { rrr } from "./program.ts";

if (import.meta.main) await rrr(Deno.args);
