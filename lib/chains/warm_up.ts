import { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import type { Kind } from "../systems/kind.ts";
import { type ChainSetup, MarkovChain } from "./markov_chain.ts";

const ENOUGH_SECONDS = 0.15;
/** Even a very short run is warmed up for this long. */
const LEAST_SECONDS = 0.02;

/** The seconds for which this thread has warmed up each piece of code. */
const warmed = new Map<string, number>();

/** A key for the code that a chain runs: chains with the same key share their warm-up. */
function codeOf(kind: Kind, { sampler, split, readable = false }: ChainSetup): string {
  const { model, constructor } = kind;
  const { order = 0, dense, unit = 0, signsOnly } = model instanceof TermModel
    ? structureOf(model)
    : {};
  const layout = [Math.min(order, 3), dense, unit > 0, signsOnly];
  const classes = [constructor.name, model?.constructor?.name];
  return String([...classes, sampler, !!split || !!model?.split, readable, ...layout]);
}

/**
 * The JIT compiler optimises code only after it has run for a while. This runs a spare chain first,
 * so that timings measure optimised code. It stops early once `isAsLong` says that the spare chain
 * is as long as the real run.
 */
export function warmUp(
  kind: Kind,
  setup: ChainSetup,
  isAsLong: (spare: MarkovChain) => boolean,
): void {
  const code = codeOf(kind, setup), before = warmed.get(code) ?? 0;
  if (before >= ENOUGH_SECONDS) return;
  const spare = new MarkovChain(kind, { ...setup, name: "warm-up" });
  const limit = (): number => isAsLong(spare) ? LEAST_SECONDS : ENOUGH_SECONDS;
  while (before + spare.seconds < limit()) spare.advanceSlice(10_000);
  warmed.set(code, before + spare.seconds);
}
