// The only module that knows the runtime. Deno and Node provide files and threads, and in a browser
// the library does without both.
import { InputError } from "./errors.ts";

interface BuiltIns {
  buffer: typeof import("node:buffer");
  crypto: typeof import("node:crypto");
  fs: typeof import("node:fs");
  os: typeof import("node:os");
  path: typeof import("node:path");
  worker_threads: typeof import("node:worker_threads");
  zlib: typeof import("node:zlib");
}

interface Globals {
  Deno?: { permissions: { querySync(query: object): { state: string } } };
  process?: {
    execPath?: string;
    versions?: { node?: string };
    permission?: { has(scope: string): boolean };
    getBuiltinModule?(name: string): unknown;
  };
  navigator?: { hardwareConcurrency?: number };
  setImmediate?(callback: () => void): unknown;
  name?: string;
}

const { Deno, process, navigator, setImmediate, name } = globalThis as Globals;

/** Built-in modules are asked for by name, so that a bundler for browsers never sees them. */
let load = process?.getBuiltinModule;

async function loadForOldNode(specifier: string): Promise<void> {
  const { createRequire } = await import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
  load = createRequire(process!.execPath);
}

/**
 * Set on a Node that lacks `getBuiltinModule`, where the built-in modules load asynchronously.
 * Callers await it, because `require` and bundlers refuse a top-level `await`.
 */
export const LOADING: Promise<void> | undefined = !load && process?.versions?.node
  ? loadForOldNode("node:module").catch(() => {})
  : undefined;

/** One of Node's modules, which Deno has too. Undefined in a browser. */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] | undefined {
  return load?.(`node:${name}`) as BuiltIns[Name] | undefined;
}

/** A built-in module for work on files. Throws an `InputError` where there is none. */
export function onDisk<Name extends "fs" | "path" | "zlib">(name: Name): BuiltIns[Name] {
  const module = builtIn(name);
  if (module) return module;
  throw new InputError(
    LOADING
      ? "Cannot use a path while this Node is still loading its modules: " +
        "use Node 20.16, 22.3 or later"
      : "Cannot use a path, as a browser has no files: parseModel reads their content",
  );
}

export function coreCount(): number {
  return navigator?.hardwareConcurrency ?? builtIn("os")?.availableParallelism() ?? 1;
}

/** Yields to the event loop. It avoids a timer, which a browser would delay by 4 ms. */
export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => {
    if (setImmediate) return setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** One end of the message channel between two threads. */
export interface Port {
  send(message: unknown): void;
  listen<Message>(receive: (message: Message) => void): void;
}

const THREAD_NAME = "rrr-pool";
/** Deno has the web's workers, and Node has its own. */
const nodeThreads = (): BuiltIns["worker_threads"] | undefined =>
  Deno ? undefined : builtIn("worker_threads");

function webPort(end: Pick<Worker, "postMessage" | "onmessage">): Port {
  return {
    send: (message) => end.postMessage(message),
    listen: (receive) => end.onmessage = ({ data }) => receive(data),
  };
}

function nodePort(
  end: { postMessage(message: unknown): void; on(event: "message", receive: never): unknown },
): Port {
  return {
    send: (message) => end.postMessage(message),
    listen: (receive) => end.on("message", receive as never),
  };
}

/** The port to the parent, in a thread that {@linkcode startThread} started. */
export function parentPort(): Port | undefined {
  const threads = nodeThreads();
  if (threads?.workerData === THREAD_NAME) return nodePort(threads.parentPort!);
  return name === THREAD_NAME ? webPort(globalThis as unknown as Worker) : undefined;
}

/** A thread loads source files, which a program run without permissions may not read. */
export function mayStartThread(module: string): boolean {
  if (!load || !module.startsWith("file:")) return false;
  return Deno
    ? Deno.permissions.querySync({ name: "read", path: new URL(module) }).state === "granted"
    : process?.permission?.has("worker") ?? true;
}

export function startThread(
  module: string,
  onCrash: (message: string) => void,
): Port & { end(): void } {
  const threads = nodeThreads();
  if (threads) {
    // Some of the parent's flags, such as --input-type, would keep a thread from loading a file.
    const thread = new threads.Worker(new URL(module), {
      workerData: THREAD_NAME,
      execArgv: [],
    });
    thread.on("error", (error: Error) => onCrash(error.message));
    return { ...nodePort(thread), end: () => thread.terminate() };
  }
  const thread = new Worker(module, { type: "module", name: THREAD_NAME });
  thread.onerror = (event) => {
    event.preventDefault();
    onCrash(event.message);
  };
  return { ...webPort(thread), end: () => thread.terminate() };
}
