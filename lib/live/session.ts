import { fromBase64 } from "../base/bytes.ts";
import { tableHtmlOf } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import { describeModel, resultJson } from "../formats/describe.ts";
import { requireSize } from "../formats/limits.ts";
import { parseModel, reading, type ReadOptions } from "../formats/read.ts";
import type { BuiltIn } from "../models/clauses.ts";
import type { Polynomial } from "../models/polynomial.ts";
import { sample } from "../equilibrium/sample.ts";
import type { SampleOptions } from "../equilibrium/sample/types.ts";
import { solve } from "../solve/solve.ts";
import { Race } from "./race.ts";
import type { Setup } from "./scenes.ts";
import { GENERATORS, scenesOf, systemOf } from "./systems.ts";
import { CLOCK_RESOLUTION } from "./timed_chain.ts";
import type { Frame, JobResult, OpenedModel } from "./types.ts";

/**
 * A race is decided within milliseconds, so it is shown on a logarithmic clock: the samplers' time
 * grows tenfold in this many frames.
 */
const FRAMES_PER_DECADE = 16;
/** The wall time that one frame may take to compute. */
const FRAME_SECONDS = 0.06;
/**
 * The share of the page's time limit that is passed to `sample` as its `time`. Four chains take
 * that long in turn, each after a burn-in of up to a quarter as long, which makes five in all.
 */
const SHARE_PER_CHAIN = 1 / 5;

/**
 * The computation behind a page: a race, in which several samplers relax the same model side by
 * side, and `solve` and `sample` on the user's model. It runs in a worker, and gets one request at
 * a time.
 */
export class Session {
  #userModel?: Polynomial;
  /** The latest built-in model, which is kept for the next race on it. */
  #generated?: { key: string; model: Polynomial };
  #race?: Race;
  /** The time that each sampler should have had by the end of the current frame. */
  #targetSeconds = 0;
  #job?: AbortController;

  /** Reads a user's model. If that fails, the previous model stays in place. */
  async open(file: File, options: ReadOptions): Promise<OpenedModel> {
    const { name } = file;
    reading(name, () => requireSize(file.size));
    const bytes = await file.arrayBuffer().catch(() => {
      throw new InputError(`Cannot read ${name}: it is a folder, or changed since it was chosen`);
    });
    const model = parseModel(new Uint8Array(bytes), { ...options, name });
    const opened = { description: describeModel(name, model), scenes: scenesOf(model as BuiltIn) };
    this.#userModel = model;
    return opened;
  }

  /** Reads the model that is embedded in the page. */
  openPacked(base64: string): void {
    this.#userModel = parseModel(fromBase64(base64));
  }

  #modelOf({ model: name, values: { size } }: Setup): Polynomial {
    if (name === "own") return this.#requireUserModel();
    const key = `${name} ${size}`;
    if (this.#generated?.key !== key) this.#generated = { key, model: GENERATORS[name](size!) };
    return this.#generated.model;
  }

  #requireUserModel(): Polynomial {
    if (this.#userModel) return this.#userModel;
    throw new InputError("There is no model yet: choose a file");
  }

  /** Starts a new race, and returns its first frame. */
  begin(setup: Setup & { seed: number }): Frame {
    // Releases the old chains first, since the new ones may need their memory.
    this.#race = undefined;
    this.#race = new Race(this.#modelOf(setup), setup);
    this.#targetSeconds = CLOCK_RESOLUTION;
    return this.#race.frame();
  }

  /** Runs the race on to its next frame. */
  advance(): Frame {
    const race = this.#race!;
    this.#targetSeconds *= 10 ** (1 / FRAMES_PER_DECADE);
    race.run({ seconds: this.#targetSeconds, within: FRAME_SECONDS });
    return race.frame();
  }

  solve(options: { time: number; maximize: boolean }): Promise<JobResult> {
    return this.#runJob((model, signal) => solve(model, { ...options, signal }));
  }

  sample(
    setup: Setup,
    { time, sampler }: { time: number } & Pick<SampleOptions, "sampler">,
  ): Promise<JobResult> {
    const split = sampler === "rrr" || sampler === "auto" ? setup.split : undefined;
    const options = { beta: setup.values.beta, time: SHARE_PER_CHAIN * time, sampler, split };
    return this.#runJob((model, signal) => sample(systemOf(model, setup), { ...options, signal }));
  }

  /** Stops `solve` or `sample`, which then returns what it has so far. */
  stop(): void {
    this.#job?.abort(new InputError("Stopped before the first sample"));
  }

  async #runJob(
    work: (model: Polynomial, signal: AbortSignal) => Promise<object>,
  ): Promise<JobResult> {
    const model = this.#requireUserModel();
    this.#job = new AbortController();
    const result = await work(model, this.#job.signal);
    return { html: tableHtmlOf(result), json: resultJson(result, model) };
  }
}
