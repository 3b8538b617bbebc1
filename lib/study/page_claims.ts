// Claims and their verdicts, as the page shows them.
import type { Row } from "../base/csv.ts";
import { type Markup, markup } from "../figures/page/markup.ts";
import { verdictWord } from "./claims.ts";
import { boundsOf, claimsIn, type StoredStudy, talliesOf } from "./stored.ts";

/** A CSS class for the outcome's colour, and a symbol for colour-blind readers. */
function lookOf(outcome: unknown): { tone: string; sign: string } {
  if (outcome === "reproduced" || outcome === "holds") return { tone: "yes", sign: "✓" };
  if (outcome === "not reproduced" || outcome === "fails") return { tone: "no", sign: "✗" };
  return { tone: "unclear", sign: "?" };
}

export function anchorOf({ name }: StoredStudy, claim?: Row): string {
  return ["study", name, ...claim ? [claim.claim] : []].join("-").replace(/\s/g, "_");
}

/** How a verdict is shown. Our own questions get a neutral colour, as "no" is not a failure. */
function outcomeOf({ source, verdict }: Row): { tone: string; words: string } {
  const word = verdictWord(verdict, source), { tone, sign } = lookOf(verdict);
  return source === "ours" ? { tone: "answer", words: word } : { tone, words: `${sign} ${word}` };
}

function verdictTable(heading: string, entries: { claim: Row; study: StoredStudy }[]): Markup {
  const rows = entries.map(({ claim, study }) => {
    const { tone } = outcomeOf(claim), { source, paper, verdict } = claim;
    return markup`<tr class="${tone}"><td>${claim.claim}<td><a href="#${
      anchorOf(study, claim)
    }">${paper}${source === "ours" ? "?" : "."}</a><td>${verdictWord(verdict, source)}\n`;
  });
  return markup`<h2 class="tally">${heading}</h2><table class="verdicts">${rows}</table>\n`;
}

/**
 * A table of verdicts for each paper, and one for our own questions. Each row links to its claim.
 */
export function tallies(studies: StoredStudy[]): Markup[] {
  const papers = talliesOf(studies).map(({ tally, entries }) => verdictTable(tally, entries));
  const own = claimsIn(studies).filter(({ claim }) => claim.source === "ours");
  return papers.length > 0 && own.length > 0
    ? [...papers, verdictTable("Questions of our own:", own)]
    : papers;
}

function boundsTable(bounds: Row[]): Markup {
  const rows = bounds.map(({ label, measured, needed, outcome }) =>
    markup`<tr class="${
      lookOf(outcome).tone
    }"><td>${label}<td>${measured}<td>${needed}<td>${outcome}`
  );
  return markup`<div class="scrolls"><table><tr><th>Quantity<th>Measured<th>Needs<th>Outcome${rows}</table></div>`;
}

export function claimBlock(claim: Row, study: StoredStudy): Markup {
  const { source, headline, rule, timed, beside, besideVerdict } = claim;
  const { tone, words } = outcomeOf(claim), isOurs = source === "ours";
  const besides = beside ? `${beside}: ${verdictWord(besideVerdict, source)}.` : "";
  return markup`<div class="claim ${tone}" id="${anchorOf(study, claim)}">
<b>${claim.claim}</b>
<p>${isOurs && study.manifest.paper && markup`<i>Our own question:</i> `}${claim.paper}${
    isOurs ? "?" : "."
  }</p>
<span class="verdict">${words}</span>
<details>
<summary class="aside">${headline}${timed === "yes" && " (timed)"}. ${besides}</summary>
${rule ? markup`<p>Rule: ${rule}.</p>` : ""}${boundsTable(boundsOf(study, claim, false))}
${besides && markup`<p>${besides}</p>${boundsTable(boundsOf(study, claim, true))}`}
</details>
</div>
`;
}
