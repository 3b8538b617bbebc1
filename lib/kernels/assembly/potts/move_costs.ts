import { allocateCosts, Costs } from "../fields/shared";
import { the } from "../singleton";
import { entries, first, replicas, size, spins } from "../state";
import { Vector, vector } from "../vector";
import { addEnergyOf, clearEnergies, stateCount, weightAt, writeLocalEnergies } from "./variables";

/**
 * The fields class of a Potts model for BKL, WTM and RRR, with the cost of every move cached. T is
 * f64, or i32 for small integer weights.
 *
 * A site keeps its Q − 1 other states in slots, and move `site × (Q − 1) + slot` exchanges its own
 * state with the one in that slot. So each move is its own reverse, as the flip of a spin is, and
 * the samplers can treat it as one. The order of the slots changes no probability.
 */
@final
export class MoveCosts<T> {
  private costs: Costs<T> = allocateCosts<T>();
  /** By move: the state that it leads to. */
  private targets: Vector<u8> = vector<u8>(size * replicas);
  /** At `site × Q + state`: the slot of that state, unless it is the site's own. */
  private slots: Vector<u8> = vector<u8>(size * stateCount());
  private row: Vector<f64> = vector<f64>(stateCount());

  /** No move is reached twice by one flip, so the new costs can be previewed one by one. */
  @inline
  get canPreview(): bool {
    return true;
  }

  @inline
  cost(move: i32, _replica: i32): T {
    return this.costs[move];
  }

  @inline
  private moveTo(site: i32, state: i32): i32 {
    return site * replicas + this.slots[site * stateCount() + state];
  }

  @inline
  private add<Listener>(move: i32, change: T, commit: bool): void {
    const before = this.costs[move], after = before + change;
    if (commit) this.costs[move] = after;
    the<Listener>().changed<T>(move, before, after);
  }

  /** Adds `change` to the cost of every move of a site, and twice that to the move `doubled`. */
  @inline
  private addToAll<Listener>(site: i32, doubled: i32, change: T, commit: bool): void {
    for (let move = site * replicas, end = move + replicas; move < end; move++) {
      this.add<Listener>(move, change * <T> (1 + <i32> (move == doubled)), commit);
    }
  }

  /** Reports each cost that a move changes to the listener. Only `commit` makes the move. */
  @inline
  private visit<Listener>(move: i32, commit: bool): T {
    const site = <i32> (<u32> move / <u32> replicas), cost = this.costs[move];
    const from = <i32> spins[site], to = <i32> this.targets[move];
    // The site's own energy rises by the cost, so its other moves cost that much less, and this one
    // changes its sign.
    this.addToAll<Listener>(site, move, -cost, commit);
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      // A neighbour's energy loses the weight in the state `from`, and gains it in the state `to`.
      // If it has one of the two, that changes the cost of all its moves.
      const other = entries[entry], state = <i32> spins[other], weight = <T> weightAt(entry);
      if (state == from || state == to) {
        const doubled = this.moveTo(other, from + to - state);
        this.addToAll<Listener>(other, doubled, state == from ? weight : -weight, commit);
      } else {
        this.add<Listener>(this.moveTo(other, from), -weight, commit);
        this.add<Listener>(this.moveTo(other, to), weight, commit);
      }
    }
    if (commit) {
      spins[site] = <i8> to;
      this.targets[move] = <u8> from;
      this.slots[site * stateCount() + from] = <u8> (move - site * replicas);
    }
    return cost;
  }

  @inline
  flip<Listener>(move: i32, _replica: i32): T {
    return this.visit<Listener>(move, true);
  }

  @inline
  preview<Listener>(move: i32): void {
    this.visit<Listener>(move, false);
  }

  rebuild(): void {
    const row = this.row;
    clearEnergies();
    for (let site = 0; site < size; site++) {
      const own = <i32> spins[site];
      writeLocalEnergies(site, row);
      addEnergyOf(site, row);
      for (let slot = 0; slot < replicas; slot++) {
        const state = slot + <i32> (slot >= own), move = site * replicas + slot;
        this.targets[move] = <u8> state;
        this.slots[site * stateCount() + state] = <u8> slot;
        this.costs[move] = <T> (row[state] - row[own]);
      }
    }
  }
}
