import { below, bits, exponential } from "../random";
import { create, the } from "../singleton";
import { linear, size, spins } from "../state";
import { Vector, vector } from "../vector";
import { drawTieBreak, SCAN_BLOCK } from "./cheapest";

/**
 * A trial ends after this many flips without a new low, doubled up to `MAX_DOUBLINGS` times with
 * probability ½ each. Every depth then gets about the same share of the time.
 */
const PATIENCE = 2, MAX_DOUBLINGS = 4;
/** The most sites that one trial flips or skips. */
const MAX_STEPS = 256;
/**
 * Half of the trials skip the cheapest flip with this probability at each step. Without that, a
 * state has only N moves, and a sum that needs the second-best repair is never changed. The other
 * half are greedy, because a repair of many flips seldom survives the skipping.
 */
const SKIP_PROBABILITY = 1.0 / 3;
/**
 * One trial in this many takes its second site at random too. The cheapest repair of a knapsack
 * swaps items of equal weight, and would never trade a heavy item for two light ones.
 */
const TRIALS_PER_RANDOM_PAIR = 8;
/** The relative step by which one uphill move adjusts the temperature. */
const TEMPERATURE_STEP = 0.05;
/** The time of a step apart from its scan, in scanned sites. */
const WORK_PER_STEP = 64;

/** The search as its exports see it. Costs and energies are ΔE / 2, as in all kernels. */
export abstract class Search {
  /** The best state since `rebuild`, and its energy less that of the first state. */
  best: Vector<i8> = vector<i8>(size);
  bestEnergy: f64;

  /** Starts a read from `spins`. A cost up to `rounding` may be only an error in the fields. */
  abstract rebuild(rounding: f64): void;
  /**
   * Makes moves until they have taken this many steps, or scanned `work` sites, and returns the
   * steps. The temperature is steered so that this share of the uphill moves is accepted.
   */
  abstract advance(steps: i32, work: i32, acceptance: f64): i32;
}

/**
 * Simulated annealing whose moves are found by variable-depth k-opt search. A trial flips a random
 * site, and then again and again the cheapest site that it has not yet visited, even uphill. The
 * move is the best beginning of that chain. Where the first flip breaks a constraint, the next ones
 * repair it, so the cost of the move is that of the objective alone.
 *
 * A `Trial` works on a copy of the local fields, so that a rejected move has nothing to undo. Its
 * `step` locks a site, flips it or not, and returns the cheapest site that is not locked, or −1.
 */
@final
export class KOpt<Trial> extends Search {
  private fields: Vector<f64> = vector<f64>(size + SCAN_BLOCK);
  /** The sites that the trial has flipped, and all that it has locked. */
  private chain: Vector<i32> = vector<i32>(MAX_STEPS);
  private locked: Vector<i32> = vector<i32>(MAX_STEPS);
  private lockedCount: i32;
  /** The move is this many sites of the chain. */
  private moveLength: i32;
  private energy: f64;
  private temperature: f64;
  private rounding: f64;

  constructor() {
    super();
    create<Trial>();
  }

  rebuild(rounding: f64): void {
    for (let site = 0; site < size; site++) this.fields[site] = linear[site];
    for (let site = 0; site < size; site++) {
      the<Trial>().addCouplings(this.fields, site, <f64> spins[site]);
    }
    the<Trial>().rebuild();
    this.rounding = rounding;
    this.energy = this.bestEnergy = this.temperature = 0;
    memory.copy(this.best.address(0), spins.address(0), size);
  }

  /** Makes a trial, and returns the cost of its move. */
  @inline
  private propose(): f64 {
    const trial = the<Trial>(), chain = this.chain, locked = this.locked, word = bits();
    const patience = PATIENCE << min(MAX_DOUBLINGS, <i32> ctz(word));
    const skipBelow: u32 = <i64> word < 0 ? <u32> (SKIP_PROBABILITY * u32.MAX_VALUE) : 0;
    let site = below(size), cost = -this.fields[site] * <f64> spins[site], lowest = cost;
    let steps = 0, length = 0, moveLength = 1, flips = true;
    drawTieBreak();
    trial.begin(this.fields, site);
    while (true) {
      locked[steps++] = site;
      if (flips) chain[length++] = site;
      site = trial.step(site, flips);
      if (site < 0 || steps == MAX_STEPS) break;
      flips = <u32> bits() >= skipBelow;
      if (steps == 1 && below(TRIALS_PER_RANDOM_PAIR) == 0) {
        const other = trial.candidate(below(trial.candidates));
        if (other != chain[0]) site = other;
      }
      if (!flips) continue;
      cost += trial.cost(site);
      if (cost < lowest) {
        lowest = cost;
        moveLength = length + 1;
      } else if (length + 1 - moveLength >= patience) break;
    }
    this.lockedCount = steps;
    this.moveLength = moveLength;
    return lowest;
  }

  /**
   * The Metropolis test of an uphill move. An acceptance cools and a rejection heats, by steps that
   * balance at the wanted `acceptance`. So the temperature finds the scale of the objective by
   * itself, however far below the penalties that is.
   */
  @inline
  private accepts(cost: f64, acceptance: f64): bool {
    if (cost <= this.rounding) return true;
    if (this.temperature == 0) this.temperature = cost;
    const accepted = cost < this.temperature * exponential();
    if (accepted) this.temperature /= 1 + TEMPERATURE_STEP * (1 - acceptance);
    else this.temperature *= 1 + TEMPERATURE_STEP * acceptance;
    return accepted;
  }

  private keepIfBest(): void {
    if (this.energy >= this.bestEnergy) return;
    this.bestEnergy = this.energy;
    memory.copy(this.best.address(0), spins.address(0), size);
  }

  advance(steps: i32, work: i32, acceptance: f64): i32 {
    const trial = the<Trial>();
    let done = 0;
    for (let workLeft = <i64> work; done < steps && workLeft > 0;) {
      const cost = this.propose();
      if (this.accepts(cost, acceptance)) {
        // The state is saved only before an uphill move, which avoids a copy at each step down.
        if (cost > 0) this.keepIfBest();
        this.energy += cost;
        for (let k = 0; k < this.moveLength; k++) {
          const site = this.chain[k];
          spins[site] = -spins[site];
          trial.addCouplings(this.fields, site, 2 * <f64> spins[site]);
        }
      }
      trial.end(this.locked, this.lockedCount);
      done += this.lockedCount;
      workLeft -= <i64> this.lockedCount * (trial.candidates + WORK_PER_STEP);
    }
    this.keepIfBest();
    return done;
  }
}
