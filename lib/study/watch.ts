// Records which model files a call of `measure` reads, and whether its sampling converges.
import { AsyncLocalStorage } from "node:async_hooks";
import { type Diagnosis, watchWith } from "../base/watcher.ts";
import { fileHash } from "./inputs.ts";

export interface RunLog {
  /** One for each call of `sample` or `scan`. */
  diagnoses: Diagnosis[];
  /** By path, a hash of each model file. */
  files: Map<string, string>;
}

const { current, outsideRuns, inAnyRun } = watchWith({
  /** Two studies may be running on one thread, and each call must reach its own run's log. */
  current: new AsyncLocalStorage<RunLog>(),
  outsideRuns: new Map<string, string>(),
  inAnyRun: new Map<string, string>(),
  onSampled({ converged, advice, warnings }: Diagnosis): void {
    current.getStore()?.diagnoses.push({ converged, advice, warnings });
  },
  onRead(path: string): void {
    const content = fileHash(path), log = current.getStore();
    if (!content) return;
    for (const files of log ? [log.files, inAnyRun] : [outsideRuns]) files.set(path, content);
  },
});

/**
 * Runs `call` and returns its log. The log also has the files that were read while the script
 * loaded. A run that reads no file is given those of all earlier runs, as it may reuse one of their
 * models.
 */
export async function watchRun<T>(call: () => T | Promise<T>): Promise<[T, RunLog]> {
  const log: RunLog = { diagnoses: [], files: new Map() };
  const result = await current.run(log, call);
  const files = new Map([...outsideRuns, ...log.files.size > 0 ? log.files : inAnyRun]);
  return [result, { ...log, files }];
}
