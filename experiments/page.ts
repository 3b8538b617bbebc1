// `deno task page`: stamps the version, bundles the page's code, then redraws results/ from its
// tables, measuring nothing. With --check, it fails if any of that is out of date.
import { join } from "node:path";
import { keepCurrent } from "../lib/base/generated.ts";

// Every page shows the version, so this comes first.
await import("./stamp_version.ts");
await import("../lib/figures/page/build.ts");
// These modules import the bundle, so they are loaded after it is built.
const { PAGE_FILE, pageOf } = await import("../lib/study/page.ts");
const { reportOf } = await import("../lib/study/report.ts");
const { reportedIn } = await import("../lib/study/stored.ts");
const { redrawnResults } = await import("../lib/study/views.ts");
const { STUDIES } = await import("./studies.ts");

const OUT = "results", task = "page";

for (const study of STUDIES) {
  const { folder, figures, manifest } = redrawnResults(study, OUT), { title, story, notes } = study;
  for (const [name, { svg }] of Object.entries(figures)) {
    keepCurrent(join(folder, `${name}.svg`), { content: svg, task });
  }
  const content = `${JSON.stringify({ ...manifest, title, story, notes }, null, 2)}\n`;
  keepCurrent(join(folder, "manifest.json"), { content, task });
}
const reported = reportedIn(OUT);
keepCurrent(join(OUT, "README.md"), { content: reportOf(reported), task });
keepCurrent(join(OUT, PAGE_FILE), { content: pageOf(reported), task });
