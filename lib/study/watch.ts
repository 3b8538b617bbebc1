// Records which model files a call of `measure` reads, and whether its sampling converges.
import { AsyncLocalStorage } from "node:async_hooks";
import { type Diagnosis, watchWith } from "../base/watcher.ts";
import { IS_WORKER } from "../base/worker.ts";
import { fileHash } from "./inputs.ts";

export interface RunLog {
  /** One for each call of `sample` or `scan`. */
  diagnoses: Diagnosis[];
  /** By path, a hash of each model file. */
  files: Map<string, string>;
}

const { current, outsideRuns, inAnyRun, whileLoading } = watchWith({
  /** Two studies may be running on one thread, and each call must reach its own run's log. */
  current: new AsyncLocalStorage<RunLog>(),
  outsideRuns: new Map<string, string>(),
  inAnyRun: new Map<string, string>(),
  whileLoading: [] as Diagnosis[],
  onSampled({ converged, advice, warnings }: Diagnosis): void {
    // A worker does nothing outside its runs but load the study. A notebook does much else.
    const diagnoses = current.getStore()?.diagnoses ?? (IS_WORKER ? whileLoading : []);
    diagnoses.push({ converged, advice, warnings });
  },
  onRead(path: string): void {
    const content = fileHash(path), log = current.getStore();
    if (!content) return;
    for (const files of log ? [log.files, inAnyRun] : [outsideRuns]) {
      // If a file was read in two versions, either may be in use, so no hash must ever match.
      files.set(path, (files.get(path) ?? content) === content ? content : "changed");
    }
  },
});

/**
 * Runs `call` and returns its log. The log also has what was read or sampled while the script
 * loaded. A run that reads no file is given those of all earlier runs, as it may reuse one of their
 * models.
 */
export async function watchRun<T>(call: () => T | Promise<T>): Promise<[T, RunLog]> {
  const log: RunLog = { diagnoses: [], files: new Map() };
  const result = await current.run(log, call);
  const files = new Map([...outsideRuns, ...log.files.size > 0 ? log.files : inAnyRun]);
  return [result, { diagnoses: [...whileLoading, ...log.diagnoses], files }];
}
