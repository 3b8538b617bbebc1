import { InputError, option } from "../base/errors.ts";
import { hash } from "../base/hash.ts";
import type { Ensemble } from "../models/ensembles.ts";
import type { SamplerName } from "../samplers/engine.ts";
import { SpinKind } from "./spin_kind.ts";

/** The base class of the two ensembles of coupled replicas: Trotter slices and robust replicas. */
export abstract class Replicated<Copies extends Ensemble> extends SpinKind {
  readonly name = "an ensemble";
  readonly remedy = "heat-bath";
  protected readonly ensemble: Copies;

  constructor(ensemble: Copies) {
    super(ensemble.base, ensemble);
    this.ensemble = ensemble;
  }

  require(action: string, beta: number): void {
    if (beta > 0) return;
    throw new InputError(
      `Cannot ${action} as the coupling between replicas needs ${option("beta")} above 0: ${
        option("beta")
      } is 0`,
    );
  }

  override fingerprint(): string {
    return hash(this.ensemble.kind, this.replicas, super.fingerprint());
  }

  override formerFingerprint(): string | undefined {
    const former = super.formerFingerprint();
    return former && hash(this.ensemble.kind, this.replicas, former);
  }

  chooseSampler(): SamplerName {
    return "heat-bath";
  }
}
