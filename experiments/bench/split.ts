// Benchmarks RRR against Metropolis on a model with a sparse and a dense part.
import type { Table } from "../../lib/base/display.ts";
import { type Chain, createChain } from "../../mod.ts";
import { GRAPH_THRESHOLD, sparsePlusDense } from "../paper/long_range_models.ts";
import { formatNumber, medianOf } from "./timing.ts";

const TURN_SECONDS = 0.25;

function nanosecondsPerMove(chain: Chain): number {
  const { seconds, moves } = chain;
  while (chain.seconds < seconds + TURN_SECONDS) chain.advance(10_000);
  return 1e9 * (chain.seconds - seconds) / (chain.moves - moves);
}

export function splitTable({ repeats }: { repeats: number }): Table {
  const model = sparsePlusDense({ size: 2000, strength: 0.1, seed: 1 });
  const rows = [2, 3, 4].map((beta) => {
    const chains = [
      createChain(model, { beta, sampler: "metropolis", seed: 1 }),
      createChain(model, { beta, split: GRAPH_THRESHOLD, seed: 1 }),
    ];
    // The first turn, from random spins, is left out.
    const turns = Array.from({ length: repeats + 1 }, () => chains.map(nanosecondsPerMove)).slice(
      1,
    );
    const times = [0, 1].map((side) => medianOf(turns.map((turn) => turn[side])));
    const ratio = medianOf(turns.map(([metropolis, rrr]) => metropolis / rrr));
    return [beta, ...times, ratio].map(formatNumber);
  });
  return {
    caption: "A ±1 graph plus 0.1 times an SK model, N = 2000: time per accepted move",
    header: ["β", "Metropolis (ns)", "RRR, split (ns)", "Metropolis / RRR"],
    rows,
  };
}
