// The solver by itself: on problems with penalties, in its set-up, and in extremal optimisation.
import type { Table } from "../../lib/base/display.ts";
import { TermModel } from "../../lib/models/polynomial.ts";
import { extremal, extremalOnHeap } from "../../lib/solve/extremal.ts";
import { Incumbent } from "../../lib/solve/search.ts";
import {
  lattice,
  type Polynomial,
  regularGraph,
  sherringtonKirkpatrick,
  solve,
} from "../../mod.ts";
import { penaltyProblems } from "./problems.ts";
import { formatNumber, medianOf } from "./timing.ts";

/** A copy that has nothing cached, so that it pays for its set-up. */
function fresh(model: Polynomial): TermModel {
  return new TermModel({ ...(model as TermModel).data });
}

/** `auto` beside annealing alone, in equal time on one core. */
export async function penaltyTable(
  { seconds, repeats }: { seconds: number; repeats: number },
): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, make] of Object.entries(penaltyProblems(1))) {
    const { model, optimum } = make(), found = { auto: [] as number[], sa: [] as number[] };
    for (let seed = 1; seed <= Math.ceil(repeats / 3); seed++) {
      for (const method of ["auto", "sa"] as const) {
        const options = { method, time: seconds, seed, jobs: 1 };
        found[method].push((await solve(fresh(model), options)).objective);
      }
    }
    rows.push([name, String(optimum ?? "–"), found.auto.join(", "), String(medianOf(found.sa))]);
  }
  return {
    caption: `Problems with penalties, in ${seconds} s`,
    header: ["Problem", "Optimum", "auto, by seed", "sa alone"],
    rows,
  };
}

/** The time from a loaded model of a million terms to the result of one sweep. */
export async function setUpTable({ repeats }: { repeats: number }): Promise<Table> {
  const couplings = "gaussian", rows: string[][] = [];
  const models = {
    "SK, N = 1414": () => sherringtonKirkpatrick({ size: 1414, couplings }),
    "Graph of degree 200": () => regularGraph({ size: 10_000, degree: 200, couplings }),
    "Cubic lattice, L = 70": () => lattice({ length: 70, dimension: 3, couplings }),
  };
  for (const [name, make] of Object.entries(models)) {
    const model = make(), times: number[] = [];
    for (let seed = 1; seed <= repeats; seed++) {
      times.push((await solve(fresh(model), { reads: 1, sweeps: 1, seed, jobs: 1 })).seconds);
    }
    rows.push([name, formatNumber(medianOf(times))]);
  }
  return { caption: "The solver's set-up on a million terms", header: ["Model", "Time (s)"], rows };
}

/** The kernel beside the heap that serves all other models, on the same ±1 graph. */
export function extremalTable({ repeats }: { repeats: number }): Table {
  const model = regularGraph({ size: 10_000, degree: 3 }), tau = 1.3, sweeps = 100;
  const drivers = [extremal(model, tau), extremalOnHeap], times: number[][] = [[], []];
  for (let name = 0; name < repeats; name++) {
    for (const [side, driver] of drivers.entries()) {
      const started = performance.now();
      const search = driver({
        ...{ model, schedule: { tau }, sweeps, name, targetEnergy: -Infinity },
        ...{ incumbent: new Incumbent(model.size), isOver: () => false, timeUsed: () => 0 },
      });
      while (!search.next().done);
      times[side].push(1e6 * (performance.now() - started) / (sweeps * model.size));
    }
  }
  const [kernel, heap] = times.map(medianOf);
  return {
    caption: "Extremal optimisation",
    header: ["Kernel (ns per flip)", "Heap (ns per flip)", "Heap / kernel"],
    rows: [[kernel, heap, heap / kernel].map(formatNumber)],
  };
}
