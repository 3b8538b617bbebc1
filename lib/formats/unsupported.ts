// Recognises formats that we cannot read, to tell the user how to convert them.

const fromNetworkx = (reader: string): string =>
  `run networkx.write_edgelist(networkx.${reader}(path), "graph.csv", delimiter=",") in Python`;

const FROM_LP = "run bqm, _ = dimod.cqm_to_bqm(dimod.lp.load(path)) in Python, " +
  "which turns its constraints into penalties, and save bqm.to_serializable() as JSON";

/** A format is recognised if all of its patterns match the start of the text. */
const UNSUPPORTED: { name: string; patterns: RegExp[]; advice: string }[] = [
  {
    name: "an LP file",
    patterns: [
      /^[ \t]*(min|max)(imi[sz]e|imum)?\b/im,
      /^[ \t]*(\w*obj\w* ?:|subject to\b|such that\b|(s\.?t\.?|bounds|binary|binaries|end)\s*$)/im,
    ],
    advice: FROM_LP,
  },
  {
    name: "an MPS file",
    patterns: [/^NAME\b/m, /^ROWS\s*$/m],
    advice: `have your solver write it as LP. Then ${FROM_LP}`,
  },
  { name: "GraphML", patterns: [/<graphml\b/], advice: fromNetworkx("read_graphml") },
  { name: "GML", patterns: [/^[ \t]*graph\s{0,9}\[/m], advice: fromNetworkx("read_gml") },
];

/** An error message with advice, if the text is in one of these formats. */
export function unsupportedFormatMessage(head: string): string | undefined {
  const found = UNSUPPORTED.find(({ patterns }) => patterns.every((pattern) => pattern.test(head)));
  return found && `it is ${found.name}, which is not read. To convert it, ${found.advice}`;
}
