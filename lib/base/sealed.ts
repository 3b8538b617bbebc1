// Stored JSON is sealed: it is wrapped with the name of its format, a version and a checksum.
import { InputError } from "./errors.ts";
import { hash } from "./hash.ts";

/** A kind of stored JSON, and the newest version of it that this release knows. */
export interface StoredFormat {
  readonly format: string;
  readonly version: number;
}

/** JSON that names its format and version, and carries a checksum of its content. */
export function seal({ format, version }: StoredFormat, content: unknown): string {
  try {
    return `${JSON.stringify({ format, version, checksum: hash(content), content })}\n`;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`Cannot save an ${format} as it would take more than 500 MB`);
  }
}

/**
 * Checks sealed JSON of any version up to the current one, and returns its content. An error
 * message begins "Cannot `action`".
 */
export function unseal<Content>(
  kind: StoredFormat,
  source: { text: string; action: string },
): Content {
  const refuse = (cause: string): never => {
    throw new InputError(`Cannot ${source.action} as ${cause}`);
  };
  let stored;
  try {
    stored = JSON.parse(source.text);
  } catch {
    refuse("it is cut short, or is not JSON");
  }
  if (stored?.format !== kind.format) refuse(`its format is not ${kind.format}`);
  if (
    !(Number.isInteger(stored.version) && stored.version >= 1 && stored.version <= kind.version)
  ) {
    refuse(
      `it has version ${stored.version}, and this release reads up to version ${kind.version}`,
    );
  }
  if (stored.checksum !== hash(stored.content)) refuse("it is damaged: the checksum differs");
  return stored.content;
}
