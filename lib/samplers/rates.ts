import type { Random } from "../base/random.ts";
import { ClassLists } from "./class_lists.ts";
import type { Landscape, Part } from "./landscape.ts";
import { SumTree } from "./sum_tree.ts";

/** Below this, a total rate has underflowed: nothing will move in any time that can be counted. */
export const FROZEN = 1e-290;

/** p = min(1, exp(−β ΔE)). */
export function rateOf(action: number): number {
  return action <= 0 ? 1 : Math.exp(-action);
}

/** The rates p of all moves under one part of the energy, kept in step with the state. */
export interface Rates {
  /** z = Σ p. */
  total(): number;
  /** Draws a move with probability p / z. */
  pick(random: Random): number;
  /** Makes a move and updates the rates. Returns the move that undoes it. */
  apply(move: number): number;
}

export function ratesOf(landscape: Landscape, part: Part): Rates {
  const table = new (part.discrete ? ClassLists : SumTree)(landscape.moveCount);
  const update = (move: number): void => table.set(move, rateOf(part.action(move)));
  for (let move = 0; move < landscape.moveCount; move++) update(move);
  return {
    total: () => table.total,
    pick: (random) => table.pick(random),
    apply(move: number): number {
      const reverse = landscape.apply(move);
      part.moved(move);
      update(move);
      part.forAffected(move, update);
      return reverse;
    },
  };
}
