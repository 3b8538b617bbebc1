import type { JobControl, Task } from "../../base/task.ts";
import { runChain, type SampleJob, type SampleReport, samplesIn } from "./run_chain.ts";
import type { Sample } from "./types.ts";

/**
 * A row of a samples file needs a sample of every chain. So this runs them all, always the one that
 * is furthest behind.
 */
function* runInStep(
  job: SampleJob,
  { control }: { control: JobControl },
): Generator<SampleReport | undefined, void> {
  const counts = job.resumed.map(samplesIn);
  const goals = job.goals.slice(), allowed = job.time * counts.length;
  const onSample = (sample: Sample): void => {
    counts[sample.chain] = sample.sweep;
    job.onSample?.(sample);
  };
  // One clock serves them all, so that they end at the same sweep.
  const shared = { ...job, goals, onSample, time: Infinity };
  const running = new Map(counts.map((_, index) => [index, runChain(shared, { index, control })]));
  let began: number | undefined;
  while (running.size > 0) {
    let behind = -1;
    for (const index of running.keys()) {
      if (behind < 0 || counts[index] < counts[behind]) behind = index;
    }
    if (counts[behind] > 0) began ??= performance.now();
    const used = began && allowed < Infinity ? (performance.now() - began) / 1000 / allowed : 0;
    if (used >= 1) goals.forEach((goal, k) => goals[k] = Math.min(goal, Math.max(...counts)));
    const { done, value } = running.get(behind)!.next();
    if (done) running.delete(behind);
    else yield value && { ...value, fraction: Math.min(1, Math.max(used, value.fraction)) };
  }
}

/** One piece of work, which never leaves the calling thread. */
export const IN_STEP_TASK: Task<SampleJob, SampleReport> = {
  module: import.meta.url,
  work: runInStep,
};
