import { causeOf, hasCode, InputError } from "./errors.ts";
import { onDisk } from "./host.ts";

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = "-";
const DESCRIPTOR = { input: 0, output: 1 };

/** Retries after EAGAIN, since a parent process may have left the stream non-blocking. */
function retrying<T>(action: () => T): T {
  while (true) {
    try {
      return action();
    } catch (error) {
      if (!hasCode(error, "EAGAIN")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function readInput(into: Uint8Array): number {
  return retrying(() => onDisk("fs").readSync(DESCRIPTOR.input, into));
}

/** Writes to standard output, and stops quietly if a reader such as `head` closes the pipe. */
export function writeOutput(chunks: Iterable<string>): void {
  const fs = onDisk("fs");
  for (const chunk of chunks) {
    let bytes = new TextEncoder().encode(chunk);
    try {
      while (bytes.length > 0) {
        bytes = bytes.subarray(retrying(() => fs.writeSync(DESCRIPTOR.output, bytes)));
      }
    } catch (error) {
      if (hasCode(error, "EPIPE")) return;
      throw new InputError(`Cannot write to standard output: ${causeOf(error)}`);
    }
  }
}

/** Like `console.log`, but a full disk is an error. */
export function print(text: unknown): void {
  writeOutput([`${text}\n`]);
}
