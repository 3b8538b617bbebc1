// Lets a study see what the library does inside its `measure`, without a line from the user.

/** What `sample` or `scan` says of its own result. */
export interface Diagnosis {
  converged: boolean;
  advice: string[];
  warnings: string[];
}

export interface Watcher {
  onSampled(diagnosis: Diagnosis): void;
  onRead(path: string): void;
}

/** It is global, since an installed command and the script that it runs may each have a copy of the library. */
const WATCHER = Symbol.for("@rrr/monte-carlo watcher");
const globals = globalThis as Record<symbol, unknown>;

export function watcher(): Watcher | undefined {
  return globals[WATCHER] as Watcher | undefined;
}

/** Installs a watcher unless there is one, and returns the one in place. */
export function watchWith<T extends Watcher>(candidate: T): T {
  return (globals[WATCHER] ??= candidate) as T;
}

/** Passes a result through the watcher. */
export function watched<T extends Diagnosis>(result: T): T {
  watcher()?.onSampled(result);
  return result;
}
