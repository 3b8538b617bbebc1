// A hook that lets a study observe the calls of `sample`, `scan` and `readModel` in a user's
// `measure` function. Those layers cannot import the study, and the user need write nothing.

/** The convergence verdict that `sample` or `scan` gives with its result. */
export interface Diagnosis {
  converged: boolean;
  advice: string[];
  warnings: string[];
}

export interface Watcher {
  onSampled(diagnosis: Diagnosis): void;
  onRead(path: string): void;
}

/**
 * The watcher is global, since an installed command and the script that it runs may each have a
 * copy of the library.
 */
const WATCHER = Symbol.for("@rrr/monte-carlo watcher");
const globals = globalThis as Record<symbol, unknown>;

export function watcher(): Watcher | undefined {
  return globals[WATCHER] as Watcher | undefined;
}

/** Installs a watcher unless there is one, and returns the one in place. */
export function watchWith<T extends Watcher>(candidate: T): T {
  return (globals[WATCHER] ??= candidate) as T;
}

/** Shows a result to the watcher, if there is one, and returns it. */
export function watched<T extends Diagnosis>(result: T): T {
  watcher()?.onSampled(result);
  return result;
}
