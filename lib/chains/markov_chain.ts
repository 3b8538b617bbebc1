import { InputError } from "../base/errors.ts";
import { stream, streamKey } from "../base/random.ts";
import { randomState } from "../models/state.ts";
import type { Engine, SamplerName } from "../samplers/engine.ts";
import type { Kind } from "../systems/kind.ts";
import { kindOf, type System } from "../systems/system.ts";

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

export function requireSampler({ name, samplers }: Kind, sampler: SamplerName): void {
  if (samplers.includes(sampler)) return;
  const others = `${samplers.slice(0, -1).join(", ")} or ${samplers.at(-1)}`;
  throw new InputError(`Cannot use ${sampler} on ${name}: use ${others}`);
}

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
  #kind: Kind;
  #conditions: Conditions;
  readonly #name: unknown;
  readonly #engine: Engine;
  #movesBeforeEpoch = 0;
  #epoch = 0;
  #epochConditions: Conditions;
  readonly #epochState: Int8Array;
  #log: (number | Conditions)[] = [];

  constructor(system: System, { sampler, beta, name, initial, plain = false }: ChainSetup) {
    const kind = this.#kind = kindOf(system);
    requireSampler(kind, sampler);
    this.sampler = sampler;
    this.#name = name;
    this.#conditions = this.#epochConditions = { beta, ...kind.coupling };
    this.#engine = kind.createEngine(sampler, plain);
    this.#epochState = new Int8Array(this.spins.length);
    this.setState(initial ?? randomState(kind, stream(name, "start")));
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
    else this.#engine.tune(this.#kind.tuning(this.beta));
  }

  setState(state: Int8Array): void {
    this.spins.set(state);
    this.#beginEpoch();
  }

  record(): ChainRecord {
    const { attempts, moves, seconds } = this;
    const { encode } = this.#kind.values;
    const epoch = {
      number: this.#epoch,
      conditions: this.#epochConditions,
      state: encode(this.#epochState),
      log: this.#log.slice(),
    };
    const state = encode(this.spins);
    return { attempts, moves, seconds, conditions: this.#conditions, state, epoch };
  }

  /** Returns to a record of a chain with the same system, sampler and name. */
  restore(record: ChainRecord): void {
    const { epoch } = record, { encode, decode } = this.#kind.values;
    this.#adopt(epoch.conditions);
    this.#epoch = epoch.number - 1;
    this.setState(decode(epoch.state, this.spins.length));
    for (const entry of epoch.log) {
      if (typeof entry === "number") this.advance(entry);
      else this.tune(entry);
    }
    // A release with other random streams replays to another state. Go on from the recorded one.
    if (encode(this.spins) !== record.state) {
      this.setState(decode(record.state, this.spins.length));
    }
    this.attempts = record.attempts;
    this.seconds = record.seconds;
    this.#movesBeforeEpoch = record.moves - this.#engine.moves;
  }

  #adopt(conditions: Conditions): void {
    const { beta: _, ...coupling } = this.#conditions = conditions;
    this.#kind = this.#kind.retuned(coupling);
  }

  #beginEpoch(): void {
    this.#movesBeforeEpoch = this.moves;
    this.#epochState.set(this.spins);
    this.#epochConditions = this.#conditions;
    this.#log = [];
    this.#engine.restart(streamKey(this.#name, ++this.#epoch), this.#kind.tuning(this.beta));
  }
}
