import { Random } from "../base/random.ts";
import type { SpinPolynomial } from "../models/incidence.ts";
import { realPairs } from "../models/pair_lists.ts";
import { type Tuning, tuningAt } from "./engine.ts";
import { flipClusters } from "./line_clusters.ts";
import type { Lines } from "./line_engine.ts";
import { redrawLine } from "./line_heat_bath.ts";
import { fieldIntegralsOn, type Line, meanSpin, type World } from "./world_lines.ts";

/** World lines under the readable moves. `KernelLines` runs in its place. */
export class ReadableLines implements Lines {
  readonly spins: Int8Array;
  readonly #model: SpinPolynomial;
  #world!: World;

  constructor(model: SpinPolynomial) {
    this.#model = model;
    this.spins = new Int8Array(model.size);
  }

  get means(): number[] {
    return this.#world.lines.map(meanSpin);
  }

  get kinkCount(): number {
    return this.#world.lines.reduce((count, line) => count + line.length - 1, 0);
  }

  /** The integrated fields count each pair twice, and each site's own field once. */
  get energy(): number {
    const world = this.#world;
    let twice = 0;
    world.lines.forEach((line, site) => {
      twice += world.pairs.linear[site] * meanSpin(line);
      fieldIntegralsOn(site, line, world).forEach((integral, k) =>
        twice += line[k].spin * integral
      );
    });
    return this.#model.spinTerms.offset + twice / 2;
  }

  kinks(): Float64Array {
    return Float64Array.from(this.#world.lines.flat(), ({ end }) => end);
  }

  restart(key: Uint32Array, kinks: Float64Array): void {
    let next = 0;
    const lines = Array.from(this.spins, (spin) => {
      const line: Line = [];
      for (let start = 0; start < 1; start = kinks[next++], spin = -spin) {
        line.push({ start, end: kinks[next], spin });
      }
      return line;
    });
    const pairs = realPairs(this.#model);
    this.#world = { pairs, lines, random: new Random(key), tuning: tuningAt(0) };
  }

  tune(tuning: Tuning): void {
    this.#world = { ...this.#world, tuning };
  }

  redraw(from: number, to: number): number {
    let changed = 0;
    for (let site = from; site < to; site++) {
      changed += Number(redrawLine(site, this.#world));
      this.spins[site] = this.#world.lines[site][0].spin;
    }
    return changed;
  }

  flipClusters(): number {
    const changed = flipClusters(this.#world);
    this.#world.lines.forEach(([{ spin }], site) => this.spins[site] = spin);
    return changed;
  }
}
