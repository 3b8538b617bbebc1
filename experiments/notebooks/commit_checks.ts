// Checks an executed notebook and strips its bulky outputs, before it is committed.
const MOST_BYTES = 1e6;

interface Output {
  output_type: string;
  name?: string;
  text?: string | string[];
  evalue?: string;
  data?: Record<string, unknown>;
}

interface Cell {
  source?: string | string[];
  outputs?: Output[];
}

/** Whether a cell ends in an expression, and shows no value. */
function lacksResult({ source = "", outputs }: Cell): boolean {
  const last = [source].flat().join("").match(/^\w.*/gm)?.at(-1);
  if (!outputs || !last || /^(import|const|let|for|if|function|console)\b/.test(last)) return false;
  return !outputs.some(({ output_type }) => output_type === "execute_result");
}

/**
 * Keeps only the PNG of each figure and live panel, which every viewer shows, and drops finished
 * progress bars.
 */
export function withoutBulkyOutputs(notebook: string): string {
  const parsed: { cells: { outputs?: Output[] }[] } = JSON.parse(notebook);
  for (const cell of parsed.cells) {
    cell.outputs &&= cell.outputs.filter(({ data }) =>
      !data ||
      Object.values(data).join("") !== "" && !String(data["text/html"]).startsWith("<progress")
    );
    for (const { data } of cell.outputs ?? []) {
      if (data?.["image/png"]) {
        for (const type of ["image/svg+xml", "text/html"]) delete data[type];
      }
    }
  }
  return `${JSON.stringify(parsed, null, 1)}\n`;
}

/** The problems that keep an executed notebook from being committed. */
export function faultsOf(notebook: string): string[] {
  const cells: Cell[] = JSON.parse(notebook).cells;
  const silent = cells.flatMap((cell, index) =>
    lacksResult(cell) ? [`cell ${index} has lost its result`] : []
  );
  const faults = cells.flatMap(({ outputs = [] }, cell) =>
    outputs.flatMap((output) => {
      const text = JSON.stringify(output, (key, value) =>
        // Skip a live panel's HTML, which contains Plot's source and so its warning sign.
        key === "text/html" && output.data?.["image/png"] ? "" : value);
      if (output.output_type === "error") return [`cell ${cell} failed: ${output.evalue}`];
      if (output.data?.["image/svg+xml"] && !output.data["image/png"]) {
        return [`cell ${cell} has an SVG alone, which JupyterLab hides until the cell is run`];
      }
      // Plot warns on the console, and marks the figure with this sign.
      if (output.name === "stderr" || text.includes("⚠")) {
        return [`cell ${cell} warned: ${text.slice(0, 200)}`];
      }
      return text.includes(Deno.cwd()) || text.includes("file://")
        ? [`cell ${cell} shows a local path`]
        : [];
    })
  );
  const bytes = new TextEncoder().encode(withoutBulkyOutputs(notebook)).length;
  const large = bytes < MOST_BYTES ? [] : [`it has ${bytes} bytes, and the limit is ${MOST_BYTES}`];
  return [...silent, ...faults, ...large];
}
