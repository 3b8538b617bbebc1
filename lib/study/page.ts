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
import {
  figureNames,
  isUserFile,
  RRR_PAPER,
  settingsOf,
  type StoredStudy,
  TIMING_CAVEAT,
  VERDICT_RULE,
} from "./stored.ts";
import { warningsOf } from "./warnings.ts";

export const PAGE_FILE = "index.html";

const titleOf = ({ name, manifest }: StoredStudy): string => manifest.title ?? name;

/** Text, in which a web address becomes a link. */
function paragraph(text: string): Markup {
  const parts = text.split(/(https:\/\/[\w./-]*\w)/);
  return markup`<p>${
    parts.map((part, k) => k % 2 ? markup`<a href="${part}">${part}</a>` : part)
  }</p>\n`;
}

/** The paragraphs that every story has. */
function sharedStory(studies: StoredStudy[]): string[] {
  const stories = studies.flatMap(({ manifest: { story } }) => story ? [story] : []);
  return (stories[0] ?? []).filter((text) => stories.every((story) => story.includes(text)));
}

function figureOf({ folder }: StoredStudy, name: string): Markup {
  return inlineFigure(readStored(join(folder, `${name}.svg`), String), name);
}

function warningsAbout({ manifest }: StoredStudy): Markup[] {
  return warningsOf(manifest).map((warning) => markup`<p class="warning">${warning}</p>\n`);
}

/**
 * Whether the study is about the RRR paper. Only then does the page get the race, on its models.
 */
function isAboutRrrPaper({ manifest: { paper, version } }: StoredStudy): boolean {
  return version === 1 || paper === RRR_PAPER;
}

function summaryOf({ folder }: StoredStudy): Markup | undefined {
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

function originOf({ name, manifest }: StoredStudy): Markup {
  const { script, code, deno, notes = [], reused } = manifest;
  return markup`<details class="method"><summary>Where the numbers came from</summary>
<p>${
    script ? markup`<code>${script}</code> measured them` : "They were measured"
  }, with release ${code?.release} on Deno ${deno}.
${settingsOf(manifest)}${
    reused ? ` ${reused} runs were reused, although the study may have changed since.` : ""
  }
Every run is in the folder <code>${name}</code> of the results, and <code>rrr verify</code> recomputes them.</p>
<ul>${notes.map((note) => markup`<li>${note}`)}</ul>
</details>`;
}

export function pageOf(studies: StoredStudy[]): string {
  const [first] = studies,
    { paper } = studies.find(({ manifest }) => manifest.paper)?.manifest ?? {};
  const isAlone = studies.length === 1 && !paper, shared = sharedStory(studies);
  const title = paper ? `${paper}, put to the test` : isAlone ? titleOf(first) : "Results";
  const hasRace = studies.some(isAboutRrrPaper);
  // One figure is shown at the top of the page, and is left out of its study's section.
  const leading = studies.find((study) => isAboutRrrPaper(study) && study.name === "quantum") ??
    first;
  const [lead] = leading ? figureNames(leading.folder, leading.manifest) : [];
  const sections = studies.map((study) => {
    const figures = figureNames(study.folder, study.manifest).slice(study === leading ? 1 : 0);
    return markup`<section id="${anchorOf(study)}">
${!isAlone && markup`<h2>${titleOf(study)}</h2>`}
${!isAlone && warningsAbout(study)}
${study.manifest.story?.filter((text) => !shared.includes(text)).map(paragraph)}
${study === leading && !isAlone && markup`<p><a href="#lead">Its figure is at the top.</a></p>`}
${figures.map((name) => figureOf(study, name))}
${study.claims.map((claim) => claimBlock(claim, study))}
${originOf(study)}
${summaryOf(study)}
</section>
`;
  });
  const race = hasRace &&
    markup`<a href="#race">Race the samplers</a><a href="#own">Solve or sample a model</a>`;
  const links = studies.map((study) => markup`<a href="#${anchorOf(study)}">${titleOf(study)}</a>`);
  const judging = studies.some(({ claims }) => claims.length > 0) &&
    markup`<p class="aside">${VERDICT_RULE} Under each claim stands the number that decides it. Those marked “timed” ${TIMING_CAVEAT}</p>`;
  const body = markup`<header>
<h1>${title}</h1>
<div id="lead">${leading && warningsAbout(leading)}${lead && figureOf(leading, lead)}</div>
${shared.map(paragraph)}
${!isAlone && markup`<nav>${race}${links}</nav>`}
${tallies(studies)}${judging}
</header>
${hasRace && livePanel()}${sections}`;
  return page({ title, body, isLive: hasRace });
}

/** Writes the page and returns its path. A user's own file at that path is left alone. */
export function writePage(folder: string, studies: StoredStudy[]): string | undefined {
  const path = join(folder, PAGE_FILE);
  if (isUserFile(path, PAGE_MARK)) return;
  writeWhole(path, pageOf(studies));
  return path;
}
