import { round } from "../../../base/display.ts";
import type { Scene } from "../../../live/scenes.ts";
import type { Frame } from "../../../live/types.ts";
import type { CallWorker } from "./connection.ts";
import { Controls } from "./controls.ts";
import { byId, messageOf } from "./dom.ts";
import { drawFrame } from "./race_view.ts";

const SHORTEST_FRAME_MS = 70;

/** A hidden tab gets no animation frames, and so its race waits. */
async function nextFrame(): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, SHORTEST_FRAME_MS));
  await new Promise(requestAnimationFrame);
}

function blankFrame({ samplers }: Scene): Frame {
  const standings = samplers.map((sampler) => ({
    ...{
      sampler,
      trace: [],
      energy: { mean: NaN, error: NaN },
      acceptance: NaN,
      movesPerSecond: NaN,
    },
    picture: { width: 1, height: 1, spins: Int8Array.of(-1) },
  }));
  return { seconds: 0, isOver: false, standings, caption: "" };
}

/** Runs the race. It requests one frame at a time, so moving a slider builds up no backlog. */
export class RacePanel {
  readonly controls = new Controls(() => this.#restart());
  readonly #callWorker: CallWorker;
  readonly #onChange: () => void;
  #seed: number;
  #frame!: Frame;
  /** A change of the controls starts an idle race, but a race that the user paused stays paused. */
  #state: "idle" | "running" | "paused" = "idle";
  /** Whether the worker's race is no longer the one that the controls show. */
  #isStale = true;
  #isBusy = false;

  constructor(callWorker: CallWorker, { seed, onChange }: { seed: number; onChange: () => void }) {
    [this.#callWorker, this.#seed, this.#onChange] = [callWorker, seed, onChange];
    byId("run").onclick = () => this.#enter(this.#state === "running" ? "paused" : "running");
    byId("reset").onclick = () => {
      this.#seed++;
      this.#restart();
    };
    addEventListener("resize", () => drawFrame(this.#frame));
  }

  /** Replaces the list of scenes, and leaves the race idle. */
  offer(scenes: readonly Scene[], chosen: Scene): void {
    this.controls.offer(scenes, chosen);
    this.#isStale = true;
    this.#enter("idle");
    this.#show(blankFrame(chosen));
  }

  /** Stops the race, to free the worker for another job. */
  yield(): void {
    if (this.#state === "running") this.#enter("idle");
  }

  #restart(): void {
    this.#isStale = true;
    this.#onChange();
    this.#enter(this.#state === "paused" ? "paused" : "running");
  }

  #enter(state: "idle" | "running" | "paused"): void {
    this.#state = state;
    const isFresh = state === "idle" && this.#isStale;
    byId("run").textContent = state === "running" ? "Pause" : isFresh ? "Start" : "Resume";
    if (!this.#isBusy) this.#work();
  }

  #show(frame: Frame): void {
    drawFrame(this.#frame = frame);
    byId("race-problem").textContent = "";
    byId("clock").textContent = frame.caption
      ? `${frame.isOver ? "Finished: " : ""}${round(frame.seconds, 2)} s for each sampler`
      : "Moving a slider starts it too.";
  }

  async #step(): Promise<void> {
    const begins = this.#isStale, { scene } = this.controls, setup = { ...scene, seed: this.#seed };
    this.#isStale = false;
    const [frame] = await Promise.all([
      this.#callWorker((session) => begins ? session.begin(setup) : session.advance()),
      nextFrame(),
    ]);
    if (scene !== this.controls.scene || !begins && this.#state !== "running") return;
    this.#show(frame);
    if (frame.isOver && !this.#isStale) {
      this.#isStale = true;
      this.#enter("idle");
    }
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    try {
      while (this.#state === "running" || this.#state === "paused" && this.#isStale) {
        await this.#step();
      }
    } catch (error) {
      this.#isStale = true;
      this.#enter("idle");
      this.#show(blankFrame(this.controls.scene));
      byId("race-problem").textContent = messageOf(error);
    }
    this.#isBusy = false;
  }
}
