// The panel that reads a user's model file, and solves or samples it.
import type { ReadOptions } from "../../../formats/read.ts";
import type { Scene } from "../../../live/scenes.ts";
import type { JobResult, OpenedModel } from "../../../live/types.ts";
import type { SampleOptions } from "../../../equilibrium/sample/types.ts";
import type { Action, CallWorker } from "./connection.ts";
import { valuesText } from "./controls.ts";
import { byId, messageOf } from "./dom.ts";

const input = (id: string): HTMLInputElement => byId(id);

function readOptions(): ReadOptions {
  return {
    format: input("format").value || undefined,
    vartype: input("vartype").value || undefined,
    maxCut: input("max-cut").checked,
    problem: Number(input("problem").value || 1),
  } as ReadOptions;
}

function clearAnswer(): void {
  byId("answer").replaceChildren();
  byId("download").hidden = true;
}

export interface Hooks {
  onOpen(scenes: Scene[]): void;
  /** Called before the worker is given a job. */
  onWork(): void;
}

export class FilePanel {
  readonly #callWorker: CallWorker;
  readonly #hooks: Hooks;
  #file?: File;
  /** The user's most recently chosen scene, whose parameters are used for sampling. */
  #scene!: Scene;
  /** Files are read, and jobs run, one after the other. */
  #queue: Promise<void> = Promise.resolve();

  constructor(callWorker: CallWorker, hooks: Hooks) {
    [this.#callWorker, this.#hooks] = [callWorker, hooks];
    this.#acceptFiles();
    const time = (): number => Number(input("time").value);
    byId("reading").onchange = () => this.#open(this.#file);
    byId("solve").onclick = () =>
      this.#compute(
        "solve",
        (session) => session.solve({ time: time(), maximize: input("maximize").checked }),
      );
    byId("sample").onclick = () => {
      const sampler = input("sampler").value as SampleOptions["sampler"];
      this.#compute("sample", (session) => session.sample(this.#scene, { time: time(), sampler }));
    };
    byId("stop").onclick = () => callWorker((session) => session.stop());
  }

  present({ description, scenes }: OpenedModel): void {
    byId("description").textContent = description;
    clearAnswer();
    byId("jobs").hidden = false;
    this.follow(scenes[0]);
  }

  follow(scene: Scene): void {
    if (scene.model !== "own") return;
    this.#scene = scene;
    byId("conditions").textContent = `at the race's ${valuesText(scene)}`;
  }

  #acceptFiles(): void {
    input("file").onchange = () => {
      this.#open(input("file").files![0]);
      // Without this, choosing the same file again after correcting it would fire no event.
      input("file").value = "";
    };
    const highlight = (isOn: boolean): boolean => byId("drop").classList.toggle("over", isOn);
    // Accept a drop anywhere on the page, or a near miss would make the browser open the file.
    addEventListener("dragover", (event) => (event.preventDefault(), highlight(true)));
    addEventListener("dragleave", () => highlight(false));
    addEventListener("drop", (event) => {
      event.preventDefault();
      highlight(false);
      const [file, another] = event.dataTransfer?.files ?? [];
      if (file) byId("own").scrollIntoView({ block: "nearest" });
      if (another) byId("file-problem").textContent = messageOf("Drop one file at a time");
      else this.#open(file);
    });
  }

  #open(file?: File): void {
    if (!file) return;
    this.#file = file;
    this.#callWorker((session) => session.stop()).catch(() => {});
    this.#enqueue({ canStop: false }, async () => {
      const opened = await this.#callWorker((session) => session.open(file, readOptions()));
      this.present(opened);
      this.#hooks.onOpen(opened.scenes);
    });
  }

  #compute(name: string, job: Action<JobResult>): void {
    this.#enqueue({ canStop: true }, async () => {
      clearAnswer();
      const { html, json } = await this.#callWorker(job),
        link = byId<HTMLAnchorElement>("download");
      // The table's text was escaped where it was made.
      byId("answer").innerHTML = html;
      URL.revokeObjectURL(link.href);
      const href = URL.createObjectURL(new Blob([json], { type: "application/json" }));
      Object.assign(link, { href, download: `${name}.json`, hidden: false });
    });
  }

  #enqueue({ canStop }: { canStop: boolean }, work: () => Promise<void>): void {
    this.#queue = this.#queue.then(async () => {
      const focused = document.activeElement as HTMLElement,
        jobs = byId<HTMLFieldSetElement>("jobs");
      this.#hooks.onWork();
      byId("file-problem").textContent = "";
      [jobs.disabled, byId("working").hidden, byId("stop").hidden] = [true, false, !canStop];
      if (canStop) byId("stop").focus({ preventScroll: true });
      await work().catch((error) => byId("file-problem").textContent = messageOf(error));
      const hasFocus = document.activeElement === byId("stop");
      [jobs.disabled, byId("working").hidden] = [false, true];
      if (hasFocus) focused.focus({ preventScroll: true });
    });
  }
}
