// Part of `deno task page`: copies the release's version from deno.json into lib/base/version.ts.
// The library cannot import deno.json itself: `deno pack` leaves that file out, and early releases
// of Node 20 cannot parse a JSON import.
import { keepCurrent } from "../lib/base/generated.ts";

const PATH = "lib/base/version.ts", LINE = /^export const VERSION\b.*$/m;

const { version } = JSON.parse(Deno.readTextFileSync("deno.json"));
const text = Deno.readTextFileSync(PATH);
if (!LINE.test(text)) throw new Error(`Cannot stamp ${PATH} as no line of it exports VERSION`);
const content = text.replace(LINE, `export const VERSION = ${JSON.stringify(version)};`);
keepCurrent(PATH, { content, task: "page" });
