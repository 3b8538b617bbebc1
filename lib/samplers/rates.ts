import type { Random } from "../base/random.ts";
import { ClassLists } from "./class_lists.ts";
import type { Landscape, Part, Visit } from "./landscape.ts";
import { SumTree } from "./sum_tree.ts";

/** Below this, a total rate has underflowed: nothing will move in any time that can be counted. */
export const FROZEN = 1e-290;
/**
 * If z′ is below this fraction of z, cancellation has cost too many digits, and it is summed anew.
 */
const CANCELLED = 1e-6;

/** p = min(1, exp(−β ΔE)) (eq. 13). */
export function rateOf(action: number): number {
  return action <= 0 ? 1 : Math.exp(-action);
}

/** The rates p of all moves under one part of the energy, kept in step with the state. */
export interface Rates {
  /** z = Σ p (eq. 14). */
  total(): number;
  /** Draws a move with probability p / z. */
  pick(random: Random): number;
  /** Makes a move and updates the rates. Returns the move that undoes it. */
  apply(move: number): number;
  /** Makes a tentative move and returns z′. The table of rates is not changed until `commit`. */
  stage(move: number): number;
  commit(): void;
  /** Takes the staged move back. */
  discard(): void;
}

/** Keeps the rates in class lists if few are distinct, and otherwise in a sum tree (section 4). */
export function ratesOf(landscape: Landscape, part: Part): Rates {
  const table = new (part.discrete ? ClassLists : SumTree)(landscape.moveCount);
  const update = (move: number): void => table.set(move, rateOf(part.action(move)));
  for (let move = 0; move < landscape.moveCount; move++) update(move);

  /** Changes the state, visits every move whose rate may differ now, and returns the reverse. */
  function make(move: number, visit: Visit): number {
    const reverse = landscape.apply(move);
    part.moved(move);
    visit(move);
    part.forAffected(move, visit);
    return reverse;
  }

  /** The moves that the staged one affects, and their new rates. Every other move has −1. */
  const affected: number[] = [], staged = new Float64Array(landscape.moveCount).fill(-1);
  let change = 0, reverse = 0;
  function note(move: number): void {
    if (staged[move] >= 0) return;
    affected.push(move);
    change += (staged[move] = rateOf(part.action(move))) - table.get(move);
  }
  function unstage(keeps: boolean): void {
    for (let move = affected.pop(); move !== undefined; move = affected.pop()) {
      if (keeps) table.set(move, staged[move]);
      staged[move] = -1;
    }
  }

  return {
    total: () => table.total,
    pick: (random) => table.pick(random),
    apply: (move) => make(move, update),
    stage(move: number): number {
      change = 0;
      reverse = make(move, note);
      const z = table.total;
      if (z + change > CANCELLED * z) return z + change;
      return staged.reduce((sum, rate, other) => sum + (rate < 0 ? table.get(other) : rate), 0);
    },
    commit: () => unstage(true),
    discard(): void {
      landscape.apply(reverse);
      part.moved(reverse);
      unstage(false);
    },
  };
}
