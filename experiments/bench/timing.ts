// @ts-types="@types/d3-array"
import { median } from "d3-array";
import { round } from "../../lib/base/display.ts";
import { type ChainSetup, MarkovChain } from "../../lib/chains/markov_chain.ts";
import { kindOf } from "../../lib/systems/system.ts";
import type { System } from "../../lib/systems/system.ts";

export const medianOf = (values: number[]): number => median(values) ?? NaN;

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function formatNumber(value: number | undefined): string {
  return value === undefined || Number.isNaN(value)
    ? "–"
    : value === Infinity
    ? "∞"
    : String(round(value, 3));
}

/** Runs a program. Undefined if it is missing or fails. */
export async function outputOf(command: string, args: string[]): Promise<string | undefined> {
  try {
    const { success, stdout } = await new Deno.Command(command, { args }).output();
    return success ? new TextDecoder().decode(stdout) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Times `steps` steps, after as many to warm up. A step is an attempt, or for BKL and WTM a move.
 */
export function nanosecondsPerStep(
  system: System,
  { steps, seed, ...setup }: Omit<ChainSetup, "name"> & { steps: number; seed: number },
): number {
  const chain = new MarkovChain(kindOf(system), { ...setup, name: seed }), { sampler } = setup;
  const made = (): number => sampler === "bkl" || sampler === "wtm" ? chain.moves : chain.attempts;
  while (made() < steps) chain.advanceSlice(2 ** 40);
  const before = made(), { seconds } = chain;
  while (made() < before + steps) chain.advanceSlice(2 ** 40);
  return 1e9 * (chain.seconds - seconds) / (made() - before);
}

/** The most memory that this process has held. getrusage would count its parent's too. */
export function peakMemory(): number {
  if (Deno.build.os !== "linux") return Deno.memoryUsage().rss;
  return 1024 * Number(Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)![1]);
}
