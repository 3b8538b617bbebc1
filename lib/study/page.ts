// index.html of a results folder. Like the report, it is made from the stored files alone.
import { join } from "node:path";
import { parseCsv } from "../base/csv.ts";
import { rowsTable } from "../base/display.ts";
import { exists, writeWhole } from "../base/files.ts";
import { inlineFigure } from "../figures/page/inline_figure.ts";
import { livePanel } from "../figures/page/live_panel.ts";
import { type Markup, markup } from "../figures/page/markup.ts";
import { page, PAGE_MARK } from "../figures/page/page.ts";
import { readStored } from "./manifest.ts";
import { anchorOf, claimBlock, tallies } from "./page_claims.ts";
import { HOW_JUDGED, isUsersOwn, ON_TIMES, settingsOf, type Stored } from "./stored.ts";

export const PAGE_FILE = "index.html";

const titleOf = ({ name, manifest }: Stored): string => manifest.title ?? name;

/** Text, in which a web address becomes a link. */
function paragraph(text: string): Markup {
  const parts = text.split(/(https:\/\/[\w./-]*\w)/);
  return markup`<p>${
    parts.map((part, k) => k % 2 ? markup`<a href="${part}">${part}</a>` : part)
  }</p>\n`;
}

/** The paragraphs that every story has. */
function sharedStory(studies: Stored[]): string[] {
  const stories = studies.flatMap(({ manifest: { story } }) => story ? [story] : []);
  return (stories[0] ?? []).filter((text) => stories.every((story) => story.includes(text)));
}

function figuresOf({ folder, manifest }: Stored): Markup[] {
  // Version 1 did not list its figures.
  const names = manifest.figures ??
    [...Deno.readDirSync(folder)].flatMap(({ name }) => /^(.*)\.svg$/.exec(name)?.[1] ?? []).sort();
  return names.filter((name) => exists(join(folder, `${name}.svg`))).map((name) =>
    inlineFigure(readStored(join(folder, `${name}.svg`), String), name)
  );
}

function summaryOf({ folder }: Stored): Markup | undefined {
  const path = join(folder, "summary.csv");
  if (!exists(path)) return;
  const { header = [], rows, notes = [] } = rowsTable("", readStored(path, parseCsv));
  const lines = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}`)}\n`);
  return markup`<details class="method"><summary>The table</summary>
<div class="scrolls summary" tabindex="0"><table><tr>${
    header.map((name) => markup`<th>${name}`)
  }${lines}</table></div>
${notes.map(paragraph)}</details>`;
}

function originOf({ name, manifest }: Stored): Markup {
  const { script, code, deno, notes = [], reused } = manifest;
  return markup`<details class="method"><summary>Where the numbers came from</summary>
<p>${
    script ? markup`<code>${script}</code> measured them` : "They were measured"
  }, with release ${code?.release} on Deno ${deno}.
${settingsOf(manifest)}${reused ? ` ${reused} runs are from before the study was last edited.` : ""}
Every run is in the folder <code>${name}</code> of the results, and <code>rrr verify</code> recomputes them.</p>
<ul>${notes.map((note) => markup`<li>${note}`)}</ul>
</details>`;
}

export function pageOf(studies: Stored[]): string {
  const [first] = studies,
    { paper } = studies.find(({ manifest }) => manifest.paper)?.manifest ?? {};
  const isAlone = studies.length === 1 && !paper, shared = sharedStory(studies);
  const title = paper ? `${paper}, put to the test` : isAlone ? titleOf(first) : "Results";
  const sections = studies.map((study) =>
    markup`<section id="${anchorOf(study)}">
${!isAlone && markup`<h2>${titleOf(study)}</h2>`}
${study.manifest.story?.filter((text) => !shared.includes(text)).map(paragraph)}
${figuresOf(study)}
${study.claims.map((claim) => claimBlock(claim, study))}
${originOf(study)}
${summaryOf(study)}
</section>
`
  );
  const race =
    markup`<a href="#race">Race the samplers</a><a href="#own">Solve or sample a model</a>`;
  const links = studies.map((study) => markup`<a href="#${anchorOf(study)}">${titleOf(study)}</a>`);
  const judging = studies.some(({ claims }) => claims.length > 0) &&
    markup`<p class="aside">${HOW_JUDGED} Under each claim stands the number that decides it. Those marked “timed” ${ON_TIMES}</p>`;
  const body = markup`<header>
<h1>${title}</h1>
${shared.map(paragraph)}
${!isAlone && markup`<nav>${paper ? [race, links] : [links, race]}</nav>`}
${tallies(studies)}${judging}
</header>
${paper ? [livePanel(), sections] : [sections, livePanel()]}`;
  return page({ title, body });
}

/** Returns the page's path, unless the user has a file of their own there, which stays. */
export function writePage(folder: string, studies: Stored[]): string | undefined {
  const path = join(folder, PAGE_FILE);
  if (isUsersOwn(path, PAGE_MARK)) return;
  writeWhole(path, pageOf(studies));
  return path;
}
