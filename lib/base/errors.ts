/**
 * A fault in what the caller supplied: an option, a model or a file. The message is one line that
 * names the cause. The command prints it without a stack trace and exits with status 2.
 *
 * @example
 * ```ts
 * import { InputError, regularGraph } from "@rrr/monte-carlo";
 *
 * try {
 *   regularGraph({ size: 5, degree: 3 });
 * } catch (error) {
 *   if (error instanceof InputError) console.log(error.message);
 * }
 * ```
 */
export class InputError extends Error {
  override name: string = "InputError";
}

/** The first line of whatever was thrown, without the system call that Deno appends. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.split("\n")[0].replace(/ \(os error \d+\).*/, "");
}

/** A value as an error message shows it: on one line and cut short. */
export function quote(value: unknown): string {
  const text = typeof value === "string"
    ? JSON.stringify(value)
    : Deno.inspect(value, { breakLength: Infinity, compact: true, iterableLimit: 8, depth: 2 });
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}
