import { InputError } from "./errors.ts";
import { Board, claimAndWork, type Work } from "./task.ts";

/** The pool imports this, so that packing keeps the file and its new name is known. */
export const WORKER_URL: string = import.meta.url;
export const WORKER_NAME = "rrr-pool";

interface Export {
  module: string;
  name: string;
}

export interface Assignment {
  work: Export;
  helper?: Export;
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

async function load<T>({ module, name }: Export): Promise<T> {
  return (await import(module))[name];
}

async function serve({ job, count, buffer, ...code }: Assignment): Promise<void> {
  try {
    const work = await load<Work<unknown, unknown>>(code.work);
    const helper = code.helper && await load(code.helper);
    for (const item of claimAndWork(work, { job, count, helper, board: new Board(buffer) })) {
      if (item) scope.postMessage({ kind: "report", index: item[0], report: item[1] });
    }
    scope.postMessage({ kind: "done" });
  } catch (error) {
    const isInputError = error instanceof InputError;
    const message = isInputError ? error.message : (error as Error)?.stack ?? String(error);
    scope.postMessage({ kind: "failed", message, isInputError });
  }
}

if (scope.name === WORKER_NAME) scope.onmessage = ({ data }) => serve(data);
