// The entry point of a worker thread of the pool.
import { InputError } from "./errors.ts";
import { LOADING, parentPort, type Port } from "./host.ts";
import { claimAndWork, JobControl, type Work } from "./task.ts";

/** The pool imports this URL, so that `deno pack` keeps the file and its packed name is known. */
export const WORKER_URL: string = import.meta.url;

/** The pool's message to a new worker. `buffer` is the memory of the `JobControl`. */
export interface WorkerRequest {
  module: string;
  name: string;
  job: unknown;
  count: number;
  buffer: ArrayBufferLike;
}

export type WorkerMessage =
  | { kind: "done" }
  | { kind: "report"; index: number; report: unknown }
  | { kind: "failed"; message: string; isInputError: boolean };

/** Whether this thread is one of a pool's. */
export const IS_WORKER: boolean = parentPort() !== undefined;

async function serve(
  { module, name, job, count, buffer }: WorkerRequest,
  parent: Port,
): Promise<void> {
  const send: (message: WorkerMessage) => void = parent.send;
  try {
    const work: Work<unknown, unknown> =
      (await import(/* @vite-ignore */ /* webpackIgnore: true */ module))[name];
    for await (const item of claimAndWork(work, { job, count, control: new JobControl(buffer) })) {
      if (item) send({ kind: "report", index: item[0], report: item[1] });
    }
    send({ kind: "done" });
  } catch (error) {
    const isInputError = error instanceof InputError;
    const message = isInputError ? error.message : (error as Error)?.stack ?? String(error);
    send({ kind: "failed", message, isInputError });
  }
}

function listen(): void {
  const parent = parentPort();
  parent?.listen((request: WorkerRequest) => serve(request, parent));
}

// Node keeps a message until there is a listener, but a web worker must listen at once.
if (LOADING) LOADING.then(listen);
else listen();
