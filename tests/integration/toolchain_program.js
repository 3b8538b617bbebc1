// What a user's program gets from the library under each build tool. Its caller imports or requires
// the library, and passes it in.

/** Whether a second thread takes up a chain. The run ends as soon as that is known. */
async function usesThreads(rrr) {
  const threads = globalThis.process.getBuiltinModule("node:worker_threads");
  const stop = new AbortController();
  let hasStarted = false, hasReported = false;
  threads.Worker = class extends threads.Worker {
    constructor(...args) {
      super(...args);
      hasStarted = true;
      this.on("message", ({ report }) => (hasReported ||= Boolean(report)) && stop.abort());
    }
  };
  await rrr.sample(rrr.regularGraph({ size: 100, degree: 3 }), {
    ...{ beta: 0.4, time: 60, chains: 2, jobs: 2, signal: stop.signal },
    onProgress: () => setTimeout(() => hasStarted || stop.abort(), 100),
  });
  return hasReported;
}

export async function report(rrr, { figure }, packedModel) {
  const model = rrr.parseModel(Uint8Array.from(packedModel));
  const { energy } = await rrr.sample(model, { beta: 1, sweeps: 200, seed: 1 });
  const found = { energy: energy.mean, svg: figure({ marks: [] }).svg.slice(0, 4) };
  if (!globalThis.process) return globalThis.found = found;
  const path = `${globalThis.process.pid}.coo.gz`;
  await rrr.writeModel(path, model);
  const { size } = await rrr.readModel(path);
  console.log(JSON.stringify({ ...found, size, threads: await usesThreads(rrr) }));
}
