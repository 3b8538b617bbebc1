// A model file of the user's: reading it, solving it and sampling it.
import type { ReadOptions } from "../../../formats/read.ts";
import type { Scene } from "../../../live/scenes.ts";
import type { JobResult, OpenedModel } from "../../../live/types.ts";
import type { SampleOptions } from "../../../equilibrium/sample/types.ts";
import type { Action, Ask } from "./connection.ts";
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
  /** Before the worker is given a job. */
  onWork(): void;
}

export class FilePanel {
  readonly #ask: Ask;
  readonly #hooks: Hooks;
  #file?: File;
  /** The last of the user's scenes to be chosen, at which the model is sampled. */
  #scene!: Scene;
  /** Files are read, and jobs run, one after the other. */
  #queue: Promise<void> = Promise.resolve();

  constructor(ask: Ask, hooks: Hooks) {
    [this.#ask, this.#hooks] = [ask, hooks];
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
    byId("stop").onclick = () => ask((session) => session.stop());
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
      // Or choosing the same file again, once it is mended, would do nothing.
      input("file").value = "";
    };
    const glow = (isOn: boolean): boolean => byId("drop").classList.toggle("over", isOn);
    // Anywhere on the page, since a miss would make the browser leave it for the file.
    addEventListener("dragover", (event) => (event.preventDefault(), glow(true)));
    addEventListener("dragleave", () => glow(false));
    addEventListener("drop", (event) => {
      event.preventDefault();
      glow(false);
      const [file, another] = event.dataTransfer?.files ?? [];
      if (file) byId("own").scrollIntoView({ block: "nearest" });
      if (another) byId("file-problem").textContent = messageOf("Drop one file at a time");
      else this.#open(file);
    });
  }

  #open(file?: File): void {
    if (!file) return;
    this.#file = file;
    this.#ask((session) => session.stop()).catch(() => {});
    this.#enqueue({ canStop: false }, async () => {
      const opened = await this.#ask((session) => session.open(file, readOptions()));
      this.present(opened);
      this.#hooks.onOpen(opened.scenes);
    });
  }

  #compute(name: string, job: Action<JobResult>): void {
    this.#enqueue({ canStop: true }, async () => {
      clearAnswer();
      const { html, json } = await this.#ask(job), link = byId<HTMLAnchorElement>("download");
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
