import { InputError } from "./errors.ts";
import { Board, claimAndWork, type Work } from "./task.ts";

/** The pool imports this, so that packing keeps the file and its new name is known. */
export const WORKER_URL: string = import.meta.url;
export const WORKER_NAME = "rrr-pool";

export interface Assignment {
  module: string;
  name: string;
  job: unknown;
  count: number;
  buffer: SharedArrayBuffer;
}

export type WorkerMessage =
  | { kind: "done" }
  | { kind: "report"; index: number; report: unknown }
  | { kind: "failed"; message: string; isInputError: boolean };

interface WorkerScope {
  name?: string;
  onmessage: (event: MessageEvent<Assignment>) => void;
  postMessage(message: WorkerMessage): void;
}

const scope = globalThis as unknown as WorkerScope;

/** Whether this thread is one of a pool's. */
export const IS_WORKER: boolean = scope.name === WORKER_NAME;

async function serve({ module, name, job, count, buffer }: Assignment): Promise<void> {
  try {
    const work: Work<unknown, unknown> = (await import(module))[name];
    for await (const item of claimAndWork(work, { job, count, board: new Board(buffer) })) {
      if (item) scope.postMessage({ kind: "report", index: item[0], report: item[1] });
    }
    scope.postMessage({ kind: "done" });
  } catch (error) {
    const isInputError = error instanceof InputError;
    const message = isInputError ? error.message : (error as Error)?.stack ?? String(error);
    scope.postMessage({ kind: "failed", message, isInputError });
  }
}

if (IS_WORKER) scope.onmessage = ({ data }) => serve(data);
