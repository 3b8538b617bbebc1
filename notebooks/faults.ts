const MOST_BYTES = 1e6;

interface Output {
  output_type: string;
  name?: string;
  text?: string | string[];
  evalue?: string;
}

/** What keeps an executed notebook from being committed. */
export function faultsOf(notebook: string): string[] {
  const cells: { outputs?: Output[] }[] = JSON.parse(notebook).cells;
  const faults = cells.flatMap(({ outputs = [] }, cell) =>
    outputs.flatMap((output) => {
      const text = JSON.stringify(output);
      if (output.output_type === "error") return [`cell ${cell} failed: ${output.evalue}`];
      // Plot warns on the console, and marks the figure with this sign.
      if (output.name === "stderr" || text.includes("⚠")) {
        return [`cell ${cell} warned: ${text.slice(0, 200)}`];
      }
      return text.includes(Deno.cwd()) || text.includes("file://")
        ? [`cell ${cell} shows a local path`]
        : [];
    })
  );
  const bytes = new TextEncoder().encode(notebook).length;
  return bytes < MOST_BYTES
    ? faults
    : [...faults, `it has ${bytes} bytes, and the limit is ${MOST_BYTES}`];
}
