/** Marks the name of an option. It is a Unicode noncharacter, so no user's text contains it. */
const MARK = "\uFDD0";
const MARKED_OPTION = new RegExp(`${MARK}(\\w*)`, "g");
const markedMessages = new WeakMap<Error, string>();

/** Marks an option's name in an `InputError` message, so that the command can show its flag. */
export function option(name: string): string {
  return MARK + name;
}

/** The message of an error, with each marked option under the name that the user knows. */
export function messageWith(error: InputError, nameOf: (option: string) => string): string {
  const marked = markedMessages.get(error) ?? "";
  // If the message was changed after construction, the marks no longer apply.
  if (marked.replaceAll(MARK, "") !== error.message) return error.message;
  return marked.replace(MARKED_OPTION, (_, name) => nameOf(name));
}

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

  constructor(message: string = "", options?: ErrorOptions) {
    super(message.replaceAll(MARK, ""), options);
    markedMessages.set(this, message);
  }
}

/**
 * The first line of whatever was thrown, without the code and the system call of a file's error.
 */
export function causeOf(error: unknown): string {
  const [line] = (error instanceof Error ? error.message : String(error)).split("\n");
  // Node says "illegal operation on a directory".
  if (hasCode(error, "EISDIR")) return "Is a directory";
  const cause = /^E[A-Z0-9]+: ([^,]+)/.exec(line)?.[1];
  return cause ? cause[0].toUpperCase() + cause.slice(1) : line.replace(/ \(os error \d+\).*/, "");
}

/** Whether a system call failed with this code, such as "EPIPE". */
export function hasCode(error: unknown, code: string): boolean {
  return (error as { code?: string } | undefined)?.code === code;
}

const MAX_QUOTED_ITEMS = 8;

/** A short description of a value. The runtimes' own inspectors differ, and browsers have none. */
function inspect(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  const isList = Array.isArray(value) || ArrayBuffer.isView(value) && "length" in value;
  const kind = value.constructor?.name ?? "Object";
  // The fields of a class, such as a model's, mean nothing to the caller.
  if (depth === 0 || !isList && kind !== "Object") return `[${kind}]`;
  const items = isList
    ? Array.from(
      (value as unknown[]).slice(0, MAX_QUOTED_ITEMS + 1),
      (item) => inspect(item, depth - 1),
    )
    : Object.entries(value).slice(0, MAX_QUOTED_ITEMS + 1).map(([key, item]) =>
      `${/^\w+$/.test(key) ? key : JSON.stringify(key)}: ${inspect(item, depth - 1)}`
    );
  if (items.length > MAX_QUOTED_ITEMS) items[MAX_QUOTED_ITEMS] = "...";
  const inside = items.length > 0 ? ` ${items.join(", ")} ` : "";
  return (kind === "Object" || kind === "Array" ? "" : `${kind} `) +
    (isList ? `[${inside}]` : `{${inside}}`);
}

/** A value as an error message shows it: on one line and cut short. */
export function quote(value: unknown): string {
  const text = inspect(value, 3);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}
