import type { Random } from "../../base/random.ts";
import type { Rungs } from "./replicas.ts";
import type { Settings } from "../scan/settings.ts";

/** How the states of some instances have travelled. */
export interface Traffic {
  /** By rung, instance and copy: the coldest rung that the state has seen since the source. */
  deepest: number[];
  /** By rung and instance: the states that reached it for the first time since the source. */
  arrivals: number[];
  /** By rung: the swaps with the next that passed. */
  swaps: number[];
}

export function noTraffic({ ladder, source }: Settings, width: number): Traffic {
  return {
    deepest: ladder.flatMap((_, rung) =>
      new Array(2 * width).fill(rung <= source ? source : ladder.length)
    ),
    arrivals: new Array(ladder.length * width).fill(0),
    swaps: ladder.slice(1).map(() => 0),
  };
}

interface Round {
  settings: Settings;
  /** By rung, instance and copy. They are swapped with the states. */
  energies: Float64Array;
  traffic: Traffic;
  random: Random;
}

/** Tries the even pairs of rungs and then the odd, so a state that starts to travel keeps going. */
export function swapAll(rungs: Rungs, { settings, energies, traffic, random }: Round): void {
  const { ladder, source } = settings, { deepest, arrivals, swaps } = traffic;
  const width = arrivals.length / ladder.length, marks = new Int32Array(rungs.stride);
  for (let turn = 0; turn < 4; turn++) {
    const copy = turn % 2;
    for (let rung = turn >> 1; rung + 1 < ladder.length; rung += 2) {
      const step = ladder[rung + 1] - ladder[rung];
      let passed = 0;
      for (let instance = 0; instance < width; instance++) {
        const hot = 2 * (rung * width + instance) + copy, cold = hot + 2 * width;
        const energy = energies[hot], action = step * (energy - energies[cold]);
        marks[instance] = Number(action <= 0 || random.uniform() < Math.exp(-action));
        if (marks[instance] === 0) continue;
        passed++;
        energies[hot] = energies[cold];
        energies[cold] = energy;
        const reached = deepest[hot];
        deepest[hot] = rung <= source ? source : deepest[cold];
        deepest[cold] = Math.max(reached, rung + 1);
        if (reached <= rung) arrivals[cold >> 1]++;
      }
      swaps[rung] += passed;
      if (passed > 0) rungs.exchange(rung, copy, marks);
    }
  }
}
