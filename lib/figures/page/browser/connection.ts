import { type Remote, wrap } from "comlink";
import type { Session } from "../../../live/session.ts";
import { byId } from "./dom.ts";

export type Action<T> = (session: Remote<Session>) => Promise<T>;

/** Runs an action on the worker, which is started on first use. */
export type CallWorker = <T>(action: Action<T>) => Promise<T>;

function startWorker(): Promise<Worker> {
  const source = new Blob([byId("worker").textContent!], { type: "text/javascript" });
  return new Promise((resolve, reject) => {
    const worker = new Worker(URL.createObjectURL(source));
    worker.addEventListener("message", () => resolve(worker), { once: true });
    worker.onerror = () => reject(new Error("This browser cannot start the samplers' thread"));
  });
}

/** `content` is the model that came with the page, in base64. */
export function connect(content?: string): CallWorker {
  let opened: Promise<{ session: Remote<Session> }> | undefined;
  async function open(): Promise<{ session: Remote<Session> }> {
    const session = wrap<Session>(await startWorker());
    if (content) await session.openPacked(content);
    return { session };
  }
  return async (action) => action((await (opened ??= open())).session);
}
