// The page's second thread. `deno task page` bundles it.
import { expose } from "comlink";
import { Session } from "./session.ts";

expose(new Session());
// Loading takes a while, and a message that came before now was lost.
(globalThis as unknown as Worker).postMessage("ready");
