/**
 * A study of your own, with the threads, cache, error bars and figures of the paper's.
 *
 * @module
 */
export type { Check, Claim } from "./claims.ts";
export { readResults, type Results } from "./results.ts";
export { type RunOptions, runStudy } from "./run_study.ts";
export { type RunContext, type Study, study } from "./study.ts";
export type { Tables } from "./tables.ts";
