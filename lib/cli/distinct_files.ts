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
 * Identifies a file by its device and inode. Windows has inode numbers above 2⁵³, which Deno rounds
 * to doubles, so two files can share one. Their size and times then tell them apart.
 */
export function fileId({ dev, ino, size, birthtime, mtime }: Deno.FileInfo): string {
  const others = Number.isSafeInteger(ino) ? [] : [size, birthtime?.getTime(), mtime?.getTime()];
  return [dev, ino, ...others].join(" ");
}

/** An id that all paths to a file share, even before it exists. Pipes and devices have none. */
function identityOf(path: string, links: number = 0): string | undefined {
  const info = attempt(() => Deno.statSync(path));
  if (info?.isFile === false) return;
  if (info?.ino) return fileId(info);
  const folder = attempt(() => Deno.realPathSync(dirname(path))) ?? resolve(dirname(path));
  const target = links < MOST_LINKS && attempt(() => Deno.readLinkSync(path));
  return target ? identityOf(resolve(folder, target), links + 1) : join(folder, basename(path));
}

/** Refuses an output that would overwrite the model or another output, even through a link. */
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
