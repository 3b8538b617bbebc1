"""Times a peer annealer on one core: peers.py TOOL MODEL.json SETTINGS_JSON, or peers.py TOOL."""

import json
import os
import sys
import time

os.environ["OMP_NUM_THREADS"] = "1"

import dimod

if sys.argv[1] == "openjij":
    from openjij import SASampler as Sampler
elif sys.argv[1] == "dwave-tabu":
    from dwave.samplers import TabuSampler as Sampler
else:
    from dwave.samplers import SimulatedAnnealingSampler as Sampler



def race(model, seconds):
    """One tabu search, or three anneals that fill the time. Their set-up is not charged."""
    sampler = Sampler()
    if sys.argv[1] == "dwave-tabu":
        return [sampler.sample(model, num_reads=1, timeout=int(1000 * seconds)).first.energy]
    trial = sampler.sample(model, num_reads=1, num_sweeps=1000).info["timing"]["sampling_ns"]
    sweeps = max(1, int(1000 * seconds / 3 / (trial / 1e9)))
    return [sampler.sample(model, num_reads=3, num_sweeps=sweeps).first.energy]


if len(sys.argv) > 2:
    with open(sys.argv[2]) as file:
        model = dimod.BinaryQuadraticModel.from_serializable(json.load(file))
    settings = json.loads(sys.argv[3])
    if settings.get("race"):
        energies = race(model, settings["seconds"])
        print(json.dumps({"seconds": settings["seconds"], "energies": energies}))
        sys.exit()
    options = {}
    if "betaRange" in settings:
        hot, cold = settings["betaRange"]
        options["num_sweeps"] = settings["sweeps"]
        if sys.argv[1] == "openjij":
            options.update(beta_min=hot, beta_max=cold)
        else:
            options.update(beta_range=(hot, cold), beta_schedule_type="geometric")

    sampler, energies, seconds, reads = Sampler(), [], 0, settings["reads"]
    sampler.sample(model, num_reads=1, num_sweeps=2)
    # Batches grow, so that the cost of a call is shared by many reads.
    while not energies or seconds < settings.get("seconds", 0):
        started = time.perf_counter()
        samples = sampler.sample(model, num_reads=reads, **options)
        seconds += time.perf_counter() - started
        energies += [float(energy) for energy in model.energies(samples)]
        left = settings.get("seconds", 0) - seconds
        reads = max(reads, int(left * len(energies) / seconds))
    print(json.dumps({"seconds": seconds, "energies": energies}))
