// A version 2 checkpoint has no digest of its samples file. The file is then compared with the
// states that the checkpoint kept for overlaps or, where those are too few, with a repeat of the
// first rows.
import { asText } from "../../base/csv.ts";
import { piecesOf, type Reader } from "../../base/file_pieces.ts";
import { onDisk } from "../../base/host.ts";
import { runToCompletion } from "../../base/pool.ts";
import { JobControl } from "../../base/task.ts";
import { Perceptron } from "../../models/perceptron.ts";
import { labelText } from "../../models/polynomial.ts";
import { labelsOf } from "../../models/state.ts";
import type { Kind } from "../../systems/kind.ts";
import { statesInDelayLines } from "../sample/lagged_overlap.ts";
import { runChain, type SampleJob } from "../sample/run_chain.ts";
import { csvHeader, layoutOf, type State, writtenValues } from "./layout.ts";
import { isSame, type SamplesRecord } from "./record.ts";

/** Fewer rows than this could agree by chance. */
const ENOUGH_ROWS = 8;
const LINE_FEED = 10;

type Run = Pick<SampleJob, "system" | "settings" | "initial" | "resumed">;

function keptStates(kind: Kind, { resumed }: Run): State[] {
  return resumed.flatMap((progress, chain) => {
    if (!progress) return [];
    const { snapshots, stride, delayLines, series: { count } } = progress.measurements;
    return [
      ...snapshots.map(({ state }, k) => ({
        sweep: 1 + k * stride,
        spins: kind.values.decode(state, kind.base.size),
      })),
      ...statesInDelayLines(delayLines, { space: kind, count }),
    ].map((state) => ({ chain, ...state }));
  });
}

/** Version 2 had no kernels for Potts variables, the perceptron or a model's own split. */
function hasSameEngine({ model }: Kind): boolean {
  return !!model && !(model instanceof Perceptron) && !model.split;
}

/** The first rows of a run, made again from its seed. */
function* firstStates(
  run: Run,
  { rows, every }: { rows: number; every: number },
): Generator<undefined, State[]> {
  const states: State[] = [];
  const job: SampleJob = {
    ...run,
    ...{ time: Infinity, burnInTime: Infinity, saves: false },
    goals: run.resumed.map(() => rows * every),
    resumed: run.resumed.map(() => null),
    onSample: (sample) => sample.sweep % every === 0 && states.push(sample),
  };
  for (let index = 0; index < run.settings.chains; index++) {
    for (const _ of runChain(job, { index, control: new JobControl() })) yield;
  }
  return states;
}

/** Where each wanted line begins and ends, if the bytes are exactly so many lines. */
function findLines(
  read: Reader,
  { from, to, count, wanted }: { from: number; to: number; count: number; wanted: Set<number> },
): Map<number, [start: number, end: number]> | undefined {
  const found = new Map<number, [number, number]>();
  let line = 0, start = from, position = from;
  for (const piece of piecesOf(read, from, to)) {
    for (let at = piece.indexOf(LINE_FEED); at >= 0; at = piece.indexOf(LINE_FEED, at + 1)) {
      const end = position + at + 1;
      if (wanted.has(line)) found.set(line, [start, end]);
      [line, start] = [line + 1, end];
    }
    position += piece.length;
  }
  return line === count && start === to ? found : undefined;
}

function holdsStates(
  read: Reader,
  { kind, run, record, states }: { kind: Kind; run: Run; record: SamplesRecord; states: State[] },
): boolean {
  const { chains } = run.settings, { size } = kind.base, { rows, every, bytes } = record;
  const layout = layoutOf(record.path, kind, chains), valuesOf = writtenValues(kind, run.settings);
  const placeOf = ({ chain, sweep }: State): number =>
    (rows - (record.sweep - sweep) / every) * chains + chain;
  // An .npy file has entries of a fixed size. In a CSV file, the lines must be found.
  if (layout.countedBytes > 0) {
    return states.every((state) => {
      const entry = read(layout.countedBytes + placeOf(state) * size, size);
      return isSame(new Int8Array(entry), valuesOf(state));
    });
  }
  // Version 2 wrote each label as it is, even one such as `energy` that clashes with a column.
  const header = csvHeader(labelsOf(kind.base).map((label) => asText(labelText(label))));
  const wanted = new Set(states.map(placeOf)), decoder = new TextDecoder();
  const lines = isSame(read(0, header.length), header) &&
    findLines(read, { from: header.length, to: bytes, count: rows * chains, wanted });
  return !!lines && states.every((state) => {
    const [start, end] = lines.get(placeOf(state))!;
    const [chain, sweep, , ...values] = decoder.decode(read(start, end - start)).split(",");
    return isSame(
      [chain, sweep, ...values].map(Number),
      [state.chain, state.sweep, ...valuesOf(state)],
    );
  });
}

/** Whether the file at `path` has the states that these chains passed through. */
export async function fitsChains(
  read: Reader,
  { path, record, kind, run, signal }: {
    path: string;
    record: SamplesRecord;
    kind: Kind;
    run: Run;
    signal?: AbortSignal;
  },
): Promise<boolean> {
  const { rows, every } = record, first = record.sweep - rows * every;
  const enough = ENOUGH_ROWS * run.settings.chains;
  let states = keptStates(kind, run).filter(({ sweep }) =>
    sweep % every === 0 && sweep >= first && sweep < record.sweep
  );
  if (first > every) {
    // Sweeps may have been run without the file, so only its last rows have a known place.
    states = states.sort((a, b) => b.sweep - a.sweep).slice(0, enough);
  } else if (states.length < Math.min(enough, rows * run.settings.chains)) {
    const search = firstStates(run, { rows: Math.min(rows, ENOUGH_ROWS), every });
    // A run that began in a given state can be repeated only if that state is given again.
    if (hasSameEngine(kind) && (run.initial || !run.settings.keepsSign)) {
      states.push(...await runToCompletion(search, signal));
    }
  }
  // With no state to compare, the name is all that is left.
  const { basename } = onDisk("path");
  if (states.length === 0 && rows > 0 && basename(path) !== basename(record.path)) return false;
  return holdsStates(read, { kind, run, record, states });
}
