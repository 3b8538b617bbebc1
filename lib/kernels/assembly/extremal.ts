// τ-extremal optimisation on a model whose flip costs are small integers of one parity.
import { Pairs } from "./fields/pairs";
import { Terms } from "./fields/terms";
import { indexOf, secondFraction, twoWords } from "./random";
import { create, install, the } from "./singleton";
import { energies, size, spins } from "./state";
import { Vector, vector } from "./vector";

/**
 * The sites, sorted by cost. Class c has the cost 2c − `largestCost`, and the places from
 * `starts[c]` up to `starts[c + 1]`. A site's place is its rank, apart from ties.
 */
@final
class Ranking {
  private sorted: Vector<i32> = vector<i32>(size);
  private places: Vector<i32> = vector<i32>(size);
  private starts: Vector<i32>;
  /** The total weight of the k cheapest ranks, at index k. */
  private cumulative: Vector<f64> = vector<f64>(size + 1);

  constructor(private largestCost: i32, tau: f64) {
    this.starts = vector<i32>(largestCost + 2);
    for (let rank = 1; rank <= size; rank++) {
      this.cumulative[rank] = this.cumulative[rank - 1] + Math.pow(rank, -tau);
    }
  }

  @inline
  private classOf(cost: i32): i32 {
    return cost + this.largestCost >> 1;
  }

  /** A counting sort, which fills each class from its end and so leaves `starts` at its start. */
  rebuild<Fields>(fields: Fields): void {
    const starts = this.starts, classes = this.largestCost + 1;
    for (let own = 0; own <= classes; own++) starts[own] = 0;
    for (let site = 0; site < size; site++) starts[this.classOf(fields.cost(site, 0))] += 1;
    for (let own = 1; own <= classes; own++) starts[own] += starts[own - 1];
    for (let site = 0; site < size; site++) {
      const own = this.classOf(fields.cost(site, 0)), place = starts[own] - 1;
      starts[own] = this.places[site] = place;
      this.sorted[place] = site;
    }
  }

  /** A site enters the next class by swapping with the last of its own, and moving the boundary. */
  @inline
  changed<T>(site: i32, before: T, after: T): void {
    const sorted = this.sorted, places = this.places, starts = this.starts;
    const wanted = this.classOf(<i32> after), rises = <i32> (after > before);
    let place = places[site];
    for (let own = this.classOf(<i32> before); own != wanted; own += 2 * rises - 1) {
      const edge = starts[own + rises] - rises, other = sorted[edge];
      starts[own + rises] = edge + 1 - rises;
      sorted[place] = other;
      places[other] = place;
      sorted[edge] = site;
      places[site] = place = edge;
    }
  }

  /**
   * Draws a class by the total weight of its ranks, and then any of its sites. That is the same as
   * drawing a rank when ties are ranked at random. An empty class has no weight, so it is passed.
   */
  @inline
  draw(): i32 {
    const starts = this.starts, cumulative = this.cumulative, word = twoWords();
    const drawn = secondFraction * cumulative[size];
    let own = 0;
    while (cumulative[starts[own + 1]] <= drawn) own++;
    return this.sorted[starts[own] + indexOf(word, starts[own + 1] - starts[own])];
  }
}

/** The search as its exports see it. Energies are in the model's unit, without its offset. */
abstract class Search {
  best: Vector<i8> = vector<i8>(size);
  bestEnergy: f64;

  abstract rebuild(): void;
  abstract advance(flips: i32): void;
}

@final
class Extremal<Fields> extends Search {
  /** The first N flips since the best state, so that a new best need not copy all the spins. */
  private journal: Vector<i32> = vector<i32>(size);
  private flipsSinceBest: i64;

  constructor() {
    super();
    create<Fields>();
  }

  rebuild(): void {
    the<Fields>().rebuild();
    the<Ranking>().rebuild<Fields>(the<Fields>());
    this.flipsSinceBest = <i64> size + 1;
    this.keepAsBest();
  }

  private keepAsBest(): void {
    if (this.flipsSinceBest > size) memory.copy(this.best.address(0), spins.address(0), size);
    else {
      for (let k = 0; k < this.flipsSinceBest; k++) {
        this.best[this.journal[k]] = spins[this.journal[k]];
      }
    }
    this.flipsSinceBest = 0;
    this.bestEnergy = energies[0];
  }

  advance(flips: i32): void {
    for (let flip = 0; flip < flips; flip++) {
      const site = the<Ranking>().draw();
      energies[0] += 2 * the<Fields>().flip<Ranking>(site, 0);
      if (this.flipsSinceBest < size) this.journal[<i32> this.flipsSinceBest] = site;
      this.flipsSinceBest++;
      if (energies[0] < this.bestEnergy) this.keepAsBest();
    }
  }
}

let search: Search | null = null;

/** Creates the instance's search, and returns the address of its best state. */
export function createExtremal(isPairwise: bool, largestCost: i32, tau: f64): usize {
  install(new Ranking(largestCost, tau));
  if (isPairwise) search = new Extremal<Pairs<i32>>();
  else search = new Extremal<Terms<i32>>();
  return search!.best.address(0);
}

/** Starts a read from `spins`. */
export function rebuildExtremal(): void {
  search!.rebuild();
}

/** Makes this many flips, and returns the lowest energy so far. */
export function advanceExtremal(flips: i32): f64 {
  search!.advance(flips);
  return search!.bestEnergy;
}
