// What `exp` prints when a study has run.
import { join } from "node:path";
import type { Row } from "../base/csv.ts";
import { rowsTable, tableText } from "../base/display.ts";
import { verdictWord } from "../study/claims.ts";
import { describe } from "../study/parameters.ts";
import type { Plan } from "../study/plan.ts";
import type { Results } from "../study/results.ts";
import { ownRows } from "../study/views.ts";
import { warningsOf } from "../study/warnings.ts";

const COLUMNS = 100;
/** A longer table is not printed, and is only in summary.csv. */
const MOST_PRINTED_ROWS = 40;

/** One line on a claim. Its rule and all its measured numbers are in the report. */
function claimLine({ claim, paper, source, verdict, headline }: Row): string {
  const isOurs = source === "ours", start = `${isOurs ? "Question" : "Claim"} ${claim}. `;
  const end = `${isOurs ? "?" : ":"} ${verdictWord(verdict, source)}`;
  const room = COLUMNS - start.length - end.length, statement = String(paper);
  const shown = statement.length > room ? `${statement.slice(0, room - 1)}…` : statement;
  const line = start + shown + end, detailed = `${line} (${headline})`;
  return detailed.length <= COLUMNS ? detailed : line;
}

function wrapped(text: string): string {
  return text.replace(new RegExp(`(.{1,${COLUMNS - 2}})(?: +|$)`, "g"), "$1\n  ").trimEnd();
}

function tableOf({ study }: Plan, { tables, summary, manifest }: Results): string {
  const rows = study.overview && !manifest.failed
    ? ownRows(study, "overview", tables)
    : study.summary
    ? []
    : summary;
  const title = study.title ?? study.name;
  if (rows.length === 0 || rows.length > MOST_PRINTED_ROWS) return title;
  const isSampled = manifest.unconverged !== undefined;
  const marked = rows.map((row) =>
    isSampled && Number(row.unconverged) > 0 ? { ...row, "": "not converged" } : row
  );
  return tableText(rowsTable(title, marked));
}

export function outcomeText(plan: Plan, results: Results): string {
  const { claims, folder, figures, manifest, page } = results;
  const unjudged = manifest.failed
    ? "Some runs failed"
    : `With ${describe(plan.set)} this is not the paper's study`;
  return [
    "",
    tableOf(plan, results),
    ...warningsOf(manifest).map(wrapped),
    "",
    ...claims.map(claimLine),
    ...plan.study.claims?.length && claims.length === 0
      ? [wrapped(`${unjudged}, so there are no verdicts.`)]
      : [],
    `Table: ${join(folder, "summary.csv")}`,
    ...Object.keys(figures).map((name) => `Figure: ${join(folder, `${name}.svg`)}`),
    page ? `Page: ${page}` : "There is no page, as an index.html of your own is in its place.",
  ].join("\n");
}
