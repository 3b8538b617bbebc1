// The runs of the conclusions study on the square Potts ferromagnet.
import { createChain, lattice, potts, relax, type SamplerName } from "@rrr/monte-carlo";
import { type RunLength, stepsLasting } from "./run_lengths.ts";
import { POTTS_SPEEDS } from "./speeds.ts";

export interface PottsCondition extends RunLength {
  /** "potts" races the samplers in the ordered phase, and "transition" measures energies at β_c. */
  part: string;
  length: number;
  states: number;
  /** β over β_c. */
  cooling: number;
  /** "ordered" or "random". */
  start: string;
  sampler: SamplerName;
}

const COOLINGS = [1.25, 1.5, 1.75, 2];
/** The share of the study's `seconds` that a run of each part takes. */
const SHARES = { potts: 1 / 50, transition: 1 / 6 };

export function pottsConditions(
  { length, states, sampler, ...run }: Omit<PottsCondition, "part" | "cooling" | "start">,
): PottsCondition[] {
  const lasting = (part: keyof typeof SHARES, sampler: SamplerName) => ({
    ...{ part, sampler, ...run },
    ...stepsLasting(SHARES[part], POTTS_SPEEDS[sampler], run),
  });
  const critical = { ...lasting("transition", "cluster"), cooling: 1 };
  return [
    ...COOLINGS.map((cooling) => ({
      ...lasting("potts", sampler),
      ...{ length, states, cooling, start: "ordered" },
    })),
    // At Q = 3 the transition is continuous, and two sizes give the limit of large ones.
    ...[8, 2].map((divisor) => ({
      ...critical,
      ...{ length: Math.round(length / divisor), states: 3, start: "ordered" },
    })),
    // At Q = 10 it is of first order, and a large lattice stays in the phase in which it starts.
    ...["ordered", "random"].map((start) => ({ ...critical, length, states: 10, start })),
  ];
}

export function relaxPotts(condition: PottsCondition, seed: number): Record<string, number>[] {
  const { length, states, cooling, start, sampler, steps, seconds } = condition;
  const model = potts(lattice({ length, dimension: 2, couplings: "ferromagnetic" }), { states });
  const beta = cooling * Math.log(1 + Math.sqrt(states));
  const initial = start === "ordered"
    ? new Int8Array(model.size)
    : createChain(model, { beta, sampler: "metropolis", seed }).spins;
  return relax(model, { beta, sampler, initial, ...steps ? { steps } : { seconds }, seed })
    .map((row) => ({ ...row, energy: row.energy / model.size }));
}
