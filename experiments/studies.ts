// The studies that `rrr exp` and `rrr verify` know by name.
import type { AnyStudy } from "../lib/study/study.ts";
import annealing from "./annealing.ts";
import conclusions from "./conclusions.ts";
import quantum from "./quantum.ts";
import remarks from "./remarks.ts";
import robust from "./robust.ts";
import sparse from "./sparse.ts";
import spectral from "./spectral.ts";
import transitions from "./transitions.ts";

// With this, `rrr verify` repeats the runs of a results folder in the format of version 1.
export { replay } from "./paper/replay.ts";

export const STUDIES: readonly AnyStudy[] = [
  quantum,
  sparse,
  robust,
  spectral,
  remarks,
  conclusions,
  annealing,
  transitions,
];
