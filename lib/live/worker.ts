// The page's second thread. `deno task page` bundles it.
import { expose } from "comlink";
import { Session } from "./session.ts";

expose(new Session());
// The page waits for this, because a message sent while the worker was loading would be lost.
(globalThis as unknown as Worker).postMessage("ready");
