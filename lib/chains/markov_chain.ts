import { InputError } from "../base/errors.ts";
import { stream, streamKey } from "../base/random.ts";
import { pottsOrder } from "../models/potts.ts";
import { randomState } from "../models/state.ts";
import { baseOf, isEnsemble, isPotts, replicasOf, type System } from "../models/system.ts";
import { type Engine, type SamplerName, tuningOf } from "../samplers/engine.ts";
import { createEngine } from "./choose_sampler.ts";
import { transverseMagnetization } from "./observables.ts";
import { decodeState, encodeState } from "./state_text.ts";

/** β, with the ensemble's Γ or γ if there is one. */
export interface Conditions {
  beta: number;
  transverseField?: number;
  gamma?: number;
}

export interface ChainSetup {
  sampler: SamplerName;
  beta: number;
  /** Names the chain's random streams. */
  name: unknown;
  /** Default: a random state. */
  initial?: Int8Array;
  /** Use the readable sampler even where there is a kernel. */
  plain?: boolean;
}

/** Where a chain stands, as JSON. docs/formats.md describes it. */
export interface ChainRecord {
  attempts: number;
  moves: number;
  seconds: number;
  conditions: Conditions;
  state: string;
  epoch: { number: number; conditions: Conditions; state: string; log: (number | Conditions)[] };
}

const LONGEST_LOG = 512;

/**
 * A sampler running on a system.
 *
 * Its life is cut into epochs of a fixed amount of work. Each begins by deriving every cached sum
 * and list from the spins, on a random stream of its own. So rounding cannot build up, and the
 * state at the start of the epoch, with a log of the calls since, is enough to restore the chain
 * exactly, without storing any sampler's inner structures.
 */
export class MarkovChain {
  readonly sampler: SamplerName;
  attempts = 0;
  /** Time spent in the sampler. */
  seconds = 0;
  #system: System;
  #conditions: Conditions;
  readonly #name: unknown;
  readonly #engine: Engine;
  #movesBeforeEpoch = 0;
  #epoch = 0;
  #epochConditions: Conditions;
  readonly #epochState: Int8Array;
  #log: (number | Conditions)[] = [];

  constructor(system: System, { sampler, beta, name, initial, plain = false }: ChainSetup) {
    if (sampler === "heat-bath" && isPotts(system)) {
      throw new InputError(
        "Cannot use heat-bath on a Potts model: use metropolis, bkl, wtm or rrr",
      );
    }
    this.sampler = sampler;
    this.#system = system;
    this.#name = name;
    this.#conditions = this.#epochConditions = { beta, ...couplingOf(system) };
    this.#engine = createEngine(system, sampler, plain);
    this.#epochState = new Int8Array(this.spins.length);
    this.setState(initial ?? randomState(system, stream(name, "start")));
  }

  /** The live state. It must not be written to. */
  get spins(): Int8Array {
    return this.#engine.spins;
  }

  get moves(): number {
    return this.#movesBeforeEpoch + this.#engine.moves;
  }

  /** The system at its present Γ or γ. */
  get system(): System {
    return this.#system;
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
    const system = this.#system, replicas = replicasOf(system);
    let sum = 0;
    for (let replica = 0; replica < replicas; replica++) sum += this.#engine.energy(replica);
    if (!isEnsemble(system) || system.kind !== "quantum") return sum / replicas;
    const field = system.transverseField * system.base.size;
    return sum / replicas - field * transverseMagnetization(system, this);
  }

  get magnetization(): number {
    const base = baseOf(this.#system);
    if (isPotts(base)) return pottsOrder(base, this.spins);
    return this.#engine.spinSum() / Math.max(1, this.spins.length);
  }

  advance(attempts: number): void {
    while (attempts > 0) attempts -= this.advanceSlice(attempts);
  }

  /** Makes at most `attempts`, and at most a few milliseconds' worth. Returns how many it made. */
  advanceSlice(attempts: number): number {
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
    this.#adopt({ ...this.#conditions, ...change });
    if (this.#log.push(this.#conditions) > LONGEST_LOG) this.#beginEpoch();
    else this.#engine.tune(tuningOf(this.#system, this.beta));
  }

  setState(state: Int8Array): void {
    this.spins.set(state);
    this.#beginEpoch();
  }

  record(): ChainRecord {
    const { attempts, moves, seconds } = this;
    const isSpins = !isPotts(this.#system);
    const epoch = {
      number: this.#epoch,
      conditions: this.#epochConditions,
      state: encodeState(this.#epochState, isSpins),
      log: this.#log.slice(),
    };
    const state = encodeState(this.spins, isSpins);
    return { attempts, moves, seconds, conditions: this.#conditions, state, epoch };
  }

  /** Returns to a record of a chain with the same system, sampler and name. */
  restore(record: ChainRecord): void {
    const { epoch } = record, isSpins = !isPotts(this.#system);
    this.#adopt(epoch.conditions);
    this.#epoch = epoch.number - 1;
    this.setState(decodeState(epoch.state, this.spins.length, isSpins));
    for (const entry of epoch.log) {
      if (typeof entry === "number") this.advance(entry);
      else this.tune(entry);
    }
    // A release with other random streams replays to another state. Go on from the recorded one.
    if (encodeState(this.spins, isSpins) !== record.state) {
      this.setState(decodeState(record.state, this.spins.length, isSpins));
    }
    this.attempts = record.attempts;
    this.seconds = record.seconds;
    this.#movesBeforeEpoch = record.moves - this.#engine.moves;
  }

  #adopt(conditions: Conditions): void {
    const { beta: _, ...coupling } = this.#conditions = conditions;
    if (isEnsemble(this.#system)) this.#system = { ...this.#system, ...coupling };
  }

  #beginEpoch(): void {
    this.#movesBeforeEpoch = this.moves;
    this.#epochState.set(this.spins);
    this.#epochConditions = this.#conditions;
    this.#log = [];
    this.#engine.restart(streamKey(this.#name, ++this.#epoch), tuningOf(this.#system, this.beta));
  }
}

/** An ensemble's Γ or γ. */
export function couplingOf(system: System): Omit<Conditions, "beta"> {
  if (!isEnsemble(system)) return {};
  return system.kind === "quantum"
    ? { transverseField: system.transverseField }
    : { gamma: system.gamma };
}
