import { fromBase64, toBase64 } from "../base/bytes.ts";
import { InputError, option } from "../base/errors.ts";
import { stream, streamKey } from "../base/random.ts";
import { randomState } from "../models/state.ts";
import type { Engine, SamplerName } from "../samplers/engine.ts";
import type { Kind } from "../systems/kind.ts";

/** β, with the ensemble's Γ or γ if there is one. */
export interface Conditions {
  beta: number;
  transverseField?: number;
  gamma?: number;
}

export interface ChainSetup {
  sampler: SamplerName;
  /** The threshold at which RRR splits a pairwise polynomial. Default 0, which leaves it whole. */
  split?: number;
  beta: number;
  /** Names the chain's random streams. */
  name: unknown;
  /** Default: a random state. */
  initial?: Int8Array;
  /** Use the readable sampler even where there is a kernel. */
  readable?: boolean;
}

/** A state as base64. In continuous time, `kinks` has the times as doubles. */
interface StoredState {
  state: string;
  kinks?: string;
}

/** A saved chain, as JSON. docs/formats.md describes it. */
export interface ChainRecord extends StoredState {
  attempts: number;
  moves: number;
  seconds: number;
  conditions: Conditions;
  epoch: StoredState & { number: number; conditions: Conditions; log: (number | Conditions)[] };
}

/**
 * A call of `tune` that makes the log longer than this begins a new epoch, to keep records small.
 */
const LONGEST_LOG = 512;

/** Beyond this, adding one attempt no longer changes a double. */
const MOST_ATTEMPTS = Number.MAX_SAFE_INTEGER;

/** Throws if a chain could not count this many attempts in all. `action` follows "Cannot". */
export function requireCountable(action: string, attempts: number, causes?: string[]): void {
  if (attempts <= MOST_ATTEMPTS) return;
  const remedy = causes ? `, so lower ${causes.map(option).join(" or ")}` : "";
  throw new InputError(
    `Cannot ${action} as a chain can count at most 2^53 attempts: this needs ${attempts}${remedy}`,
  );
}

export function requireSampler({ name, samplers }: Kind, sampler: SamplerName): void {
  if (samplers.includes(sampler)) return;
  const others = `${samplers.slice(0, -1).join(", ")} or ${samplers.at(-1)}`;
  throw new InputError(`Cannot use ${sampler} on ${name}: use ${others}`);
}

/**
 * A sampler running on a system.
 *
 * The run is divided into epochs of a fixed amount of work. Each epoch begins by recomputing every
 * cache from the spins, and has a random stream of its own. So rounding cannot build up. And a
 * chain can be restored exactly, without storing any sampler's data structures, by replaying a log
 * of the calls since the start of the epoch.
 */
export class MarkovChain {
  readonly sampler: SamplerName;
  readonly split: number;
  attempts = 0;
  /** Time spent in the sampler. */
  seconds = 0;
  #kind: Kind;
  #conditions: Conditions;
  readonly #name: unknown;
  readonly #engine: Engine;
  #movesBeforeEpoch = 0;
  #epoch = 0;
  #epochConditions: Conditions;
  readonly #epochState: Int8Array;
  #epochKinks?: Float64Array;
  #log: (number | Conditions)[] = [];

  constructor(kind: Kind, setup: ChainSetup) {
    const { sampler, split = 0, beta, name, initial, readable = false } = setup;
    this.#kind = kind;
    requireSampler(kind, sampler);
    this.sampler = sampler;
    this.split = split;
    this.#name = name;
    this.#conditions = this.#epochConditions = { beta, ...kind.coupling };
    this.#engine = kind.createEngine(sampler, readable, split);
    this.#epochState = new Int8Array(this.spins.length);
    const random = stream(name, "start");
    this.setState(initial ?? kind.start?.(sampler, random) ?? randomState(kind, random));
  }

  /** The live state. It must not be written to. */
  get spins(): Int8Array {
    return this.#engine.spins;
  }

  get moves(): number {
    return this.#movesBeforeEpoch + this.#engine.moves;
  }

  /** The system at its present Γ or γ. */
  get kind(): Kind {
    return this.#kind;
  }

  get beta(): number {
    return this.#conditions.beta;
  }

  /** The base model's energy in one replica. */
  replicaEnergy(replica: number): number {
    return this.#engine.energy(replica);
  }

  /** The energy, the mean over replicas, or for a quantum model the estimator of ⟨H⟩. */
  get energy(): number {
    return this.#kind.energy(this.#engine, this.beta);
  }

  get magnetization(): number {
    return this.#kind.magnetization(this.#engine);
  }

  get transverseMagnetization(): number {
    return this.#kind.transverseMagnetization?.(this.#engine, this.beta) ?? 0;
  }

  get mirrorAcceptance(): number {
    return this.#kind.mirrorAcceptance(this.#engine, this.beta);
  }

  advance(attempts: number): void {
    requireCountable("advance", this.attempts + attempts);
    while (attempts > 0) attempts -= this.advanceSlice(attempts);
  }

  /** Makes at most `attempts`, and at most a few milliseconds' worth. Returns how many it made. */
  advanceSlice(attempts: number): number {
    requireCountable("advance", this.attempts + Math.min(1, attempts));
    return this.#slice(Math.min(attempts, MOST_ATTEMPTS - this.attempts));
  }

  #slice(attempts: number): number {
    const engine = this.#engine, started = performance.now();
    let made = attempts;
    if (engine.spins.length > 0) {
      const work = Math.min(engine.stepsPerSlice, engine.stepsPerEpoch - engine.steps);
      made = engine.advance(attempts, work);
      const last = this.#log.at(-1);
      if (typeof last === "number") this.#log[this.#log.length - 1] = last + made;
      else this.#log.push(made);
      if (engine.steps >= engine.stepsPerEpoch) this.#beginEpoch();
    }
    this.attempts += made;
    this.seconds += (performance.now() - started) / 1000;
    return made;
  }

  tune(change: Partial<Conditions>): void {
    const { beta, ...coupling } = { ...this.#conditions, ...change };
    // This comes first, so that the chain is unchanged if it throws.
    const tuning = this.#kind.retuned(coupling).tuning(beta);
    this.#adopt({ beta, ...coupling });
    if (this.#log.push(this.#conditions) > LONGEST_LOG) this.#beginEpoch();
    else this.#engine.tune(tuning);
  }

  /** Sets the state and begins a new epoch. Without `kinks`, world lines are constant in time. */
  setState(state: Int8Array, kinks?: Float64Array): void {
    this.spins.set(state);
    this.#restart(kinks);
  }

  record(): ChainRecord {
    const { attempts, moves, seconds } = this;
    const epoch = {
      number: this.#epoch,
      conditions: this.#epochConditions,
      ...this.#encode(this.#epochState, this.#epochKinks),
      log: this.#log.slice(),
    };
    const state = this.#encode(this.spins, this.#engine.kinks?.());
    return { attempts, moves, seconds, conditions: this.#conditions, ...state, epoch };
  }

  #encode(spins: Int8Array, kinks?: Float64Array): StoredState {
    const state = this.#kind.values.encode(spins);
    return kinks ? { state, kinks: toBase64(kinks) } : { state };
  }

  #load({ state, kinks }: StoredState): void {
    const bytes = kinks === undefined ? undefined : fromBase64(kinks);
    const spins = this.#kind.values.decode(state, this.spins.length);
    this.setState(spins, bytes && new Float64Array(bytes.buffer));
  }

  /** Restores a record by replaying its epoch. The system, sampler and name must be the same. */
  restore(record: ChainRecord): void {
    const { epoch } = record;
    this.#adopt(epoch.conditions);
    this.#epoch = epoch.number - 1;
    this.#load(epoch);
    for (const entry of epoch.log) {
      if (typeof entry !== "number") this.tune(entry);
      else for (let left = entry; left > 0;) left -= this.#slice(left);
    }
    // A version with other random streams replays to another state. In that case, continue from the
    // recorded state.
    const { state, kinks } = this.#encode(this.spins, this.#engine.kinks?.());
    if (state !== record.state || kinks !== record.kinks) this.#load(record);
    this.attempts = record.attempts;
    this.seconds = record.seconds;
    this.#movesBeforeEpoch = record.moves - this.#engine.moves;
  }

  #adopt(conditions: Conditions): void {
    const { beta: _, ...coupling } = this.#conditions = conditions;
    this.#kind = this.#kind.retuned(coupling);
  }

  #beginEpoch(): void {
    this.#restart(this.#engine.kinks?.());
  }

  #restart(kinks?: Float64Array): void {
    this.#epochKinks = kinks;
    this.#movesBeforeEpoch = this.moves;
    this.#epochState.set(this.spins);
    this.#epochConditions = this.#conditions;
    this.#log = [];
    this.#engine.restart(streamKey(this.#name, ++this.#epoch), this.#kind.tuning(this.beta), kinks);
  }
}
