// The messages from the page's worker to the page.
import type { SamplerName } from "../samplers/engine.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Scene } from "./scenes.ts";

/**
 * One point of a sampler's curves: averages over an interval of its run. The energy is per spin.
 */
export interface TracePoint {
  /** The time spent in the sampler, at the middle of the interval. */
  seconds: number;
  energy: number;
  acceptance: number;
}

/** Some of a chain's spins, row by row. A pixel without a spin is 0. */
export interface Picture {
  width: number;
  height: number;
  spins: Int8Array;
}

/**
 * One sampler's results so far. The averages cover the second half of its run, and start as NaN.
 */
export interface Standing {
  sampler: SamplerName;
  /** The threshold at which RRR has split the energy, or 0. */
  split?: number;
  trace: TracePoint[];
  energy: Estimate;
  acceptance: number;
  movesPerSecond: number;
  picture: Picture;
}

/** A race at one moment. */
export interface Frame {
  /** The time that every sampler has had. */
  seconds: number;
  isOver: boolean;
  standings: Standing[];
  /** The energy per spin in equilibrium, where the system is small enough to sum. */
  exact?: number;
  /** What the pictures show. */
  caption: string;
}

/** A user's model after it has been read: its description and its scenes. */
export interface OpenedModel {
  description: string;
  scenes: Scene[];
}

/** The data that a page starts with. */
export interface PageData {
  /** `content` is the model, as a file in base64. Without one, the page has the paper's scenes. */
  own?: OpenedModel & { content: string };
  /** The index of the scene that is shown first. */
  chosen: number;
  seed: number;
}

/** The result of `solve` or `sample`, as a table and as the command's JSON. */
export interface JobResult {
  html: string;
  json: string;
}
