import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { STANDARD_STREAM } from "../base/standard_streams.ts";

const MOST_LINKS = 40;

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/**
 * Windows gives ids above 2⁵³, and Deno rounds them to doubles even when asked for a bigint. Two
 * files can then share one, so they are also told apart by what all names of a file have in common.
 */
export function fileId({ dev, ino, size, birthtime, mtime }: Deno.FileInfo): string {
  const others = Number.isSafeInteger(ino) ? [] : [size, birthtime?.getTime(), mtime?.getTime()];
  return [dev, ino, ...others].join(" ");
}

/** The same for every name of one file, even one yet to be made. Pipes and devices have none. */
function identityOf(path: string, links: number = 0): string | undefined {
  const info = attempt(() => Deno.statSync(path));
  if (info?.isFile === false) return;
  if (info?.ino) return fileId(info);
  const folder = attempt(() => Deno.realPathSync(dirname(path))) ?? resolve(dirname(path));
  const target = links < MOST_LINKS && attempt(() => Deno.readLinkSync(path));
  return target ? identityOf(resolve(folder, target), links + 1) : join(folder, basename(path));
}

/** Refuses to write one file over the model or over another, by whatever names they go. */
export function requireDistinctFiles(
  model: string | undefined,
  outputs: (string | undefined)[],
): void {
  const files = [
    ...model === STANDARD_STREAM ? [["standard input", "/dev/stdin"]] : [],
    ...[model === STANDARD_STREAM ? undefined : model, ...outputs].filter((path) =>
      path !== undefined
    ).map((path) => [path, path]),
    ["standard output", "/dev/stdout"],
  ];
  const names = new Map<string, string>();
  for (const [name, path] of files) {
    const identity = identityOf(path), other = identity && names.get(identity);
    if (identity && !other) names.set(identity, name);
    if (!other) continue;
    const cause = other === name ? `${name} is named twice` : `${name} and ${other} are one file`;
    throw new InputError(`${cause}, so one use would overwrite the other`);
  }
}
