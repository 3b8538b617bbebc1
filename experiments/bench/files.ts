// Benchmarks reading and writing model files. Each is read in a subprocess that runs this script,
// so that its peak memory is measured alone.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Table } from "../../lib/base/display.ts";
import {
  type FormatName,
  type Polynomial,
  randomSat,
  readModel,
  regularGraph,
  sherringtonKirkpatrick,
  writeModel,
} from "../../mod.ts";
import { formatNumber, outputOf, peakMemory } from "./timing.ts";

const MILLIONS = [1, 10];
const couplings = "gaussian";

/** Models of about so many terms, and the files that each is written to. */
const CASES: [(terms: number) => Polynomial, Record<string, FormatName>][] = [
  [
    (terms) => regularGraph({ size: terms / 5, degree: 10, couplings }),
    {
      "coo": "coo",
      "coo.gz": "coo",
      "csv": "csv",
      "rudy": "rudy",
      "mtx": "mtx",
      "json": "dimod",
      "rrr": "rrr",
    },
  ],
  [(terms) => sherringtonKirkpatrick({ size: Math.round(Math.sqrt(2 * terms)), couplings }), {
    "matrix": "matrix",
  }],
  [(terms) => randomSat({ size: terms / 20, clauses: terms / 4 }), { "wcnf": "wcnf" }],
];

export async function fileTable({ folder }: { folder: string }): Promise<Table> {
  const rows = new Map<string, string[]>();
  for (const [generate, files] of CASES) {
    for (const millions of MILLIONS) {
      const model = generate(1e6 * millions);
      for (const [extension, format] of Object.entries(files)) {
        const path = join(folder, `model.${extension}`), started = performance.now();
        await writeModel(path, model, { format });
        const writing = (performance.now() - started) / 1000;
        const output = await outputOf(Deno.execPath(), [
          "run",
          "--allow-all",
          fileURLToPath(import.meta.url),
          path,
        ]);
        const [reading, bytes] = output ? JSON.parse(output) : [];
        const figures = [reading / millions, writing / millions, bytes / 1e6].map(formatNumber);
        rows.set(extension, [...rows.get(extension) ?? [extension], ...figures]);
        Deno.removeSync(path);
      }
    }
  }
  const header = MILLIONS.flatMap((millions) => [`Read ${millions}M`, "Write", "Peak (MB)"]);
  return {
    caption: "Files, in seconds per million terms",
    header: ["File", ...header],
    rows: [...rows.values()],
  };
}

if (import.meta.main) {
  const started = performance.now();
  await readModel(Deno.args[0]);
  console.log(JSON.stringify([(performance.now() - started) / 1000, peakMemory()]));
}
