// What the page's worker tells the page.
import type { SamplerName } from "../samplers/engine.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Scene } from "./scenes.ts";

/** Averages over a stretch of a run. The energy is per spin. */
export interface Lap {
  /** In the sampler, at the middle of the stretch. */
  seconds: number;
  energy: number;
  acceptance: number;
}

/** Some of a chain's spins, row by row. A place without one is 0. */
export interface Picture {
  width: number;
  height: number;
  spins: Int8Array;
}

/** How far one sampler has come. Its numbers are of the later half of its run, and NaN at first. */
export interface Standing {
  sampler: SamplerName;
  laps: Lap[];
  energy: Estimate;
  acceptance: number;
  movesPerSecond: number;
  picture: Picture;
}

/** A race at one moment. */
export interface Frame {
  /** That every sampler has had. */
  seconds: number;
  isOver: boolean;
  standings: Standing[];
  /** The energy per spin in equilibrium, where the system is small enough to sum. */
  exact?: number;
  /** What the pictures show. */
  caption: string;
}

/** A user's model, as the page offers it. */
export interface Opened {
  description: string;
  scenes: Scene[];
}

/** What a page opens with. */
export interface Offer {
  /** `content` is the model, as a file in base64. Without one, the page has the paper's scenes. */
  own?: Opened & { content: string };
  /** The number of a scene. */
  chosen: number;
  seed: number;
}

/** What `solve` or `sample` gave: as a table, and as the command's JSON. */
export interface Answer {
  html: string;
  json: string;
}
