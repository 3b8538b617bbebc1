// Claims and their verdicts, as the page shows them.
import type { Row } from "../base/csv.ts";
import { type Markup, markup } from "../figures/page/markup.ts";
import { wordFor } from "./claims.ts";
import { claimLine } from "./report.ts";
import { boundsOf, claimsIn, type Stored, talliesOf } from "./stored.ts";

/** A class for the colour, and a sign for those who cannot tell colours apart. */
function lookOf(outcome: unknown): { tone: string; sign: string } {
  if (outcome === "reproduced" || outcome === "holds") return { tone: "yes", sign: "✓" };
  if (outcome === "not reproduced" || outcome === "fails") return { tone: "no", sign: "✗" };
  return { tone: "unclear", sign: "?" };
}

export function anchorOf({ name }: Stored, claim?: Row): string {
  return ["study", name, ...claim ? [claim.claim] : []].join("-").replace(/\s/g, "_");
}

/** A claim's verdict, or the answer to a question of our own, for which "no" is no failure. */
function outcomeOf({ source, verdict }: Row): { tone: string; mark: string; words: string } {
  const word = wordFor(verdict, source), { tone, sign } = lookOf(verdict);
  return source === "ours"
    ? { tone: "answer", mark: word, words: word }
    : { tone, mark: sign, words: `${sign} ${word}` };
}

function marks(heading: string, entries: { claim: Row; study: Stored }[]): Markup {
  const links = entries.map(({ claim, study }) => {
    const { tone, mark } = outcomeOf(claim), place = `#${anchorOf(study, claim)}`;
    return markup`<a class="${tone}" href="${place}" title="${
      claimLine(claim)
    }">${claim.claim} ${mark}</a>`;
  });
  return markup`<h2 class="tally">${heading}</h2><div class="marks">${links}</div>\n`;
}

/** Each paper's count of verdicts, with a link to each claim, and to each question beside them. */
export function tallies(studies: Stored[]): Markup[] {
  const papers = talliesOf(studies).map(({ tally, entries }) => marks(tally, entries));
  const own = claimsIn(studies).filter(({ claim }) => claim.source === "ours");
  return papers.length > 0 && own.length > 0
    ? [...papers, marks("Questions of our own:", own)]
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

export function claimBlock(claim: Row, study: Stored): Markup {
  const { source, headline, rule, timed, beside, besideVerdict } = claim;
  const { tone, words } = outcomeOf(claim), isOurs = source === "ours";
  const besides = beside ? `${beside}: ${wordFor(besideVerdict, source)}.` : "";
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
