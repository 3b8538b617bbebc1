"""Times a peer on the square lattice, on one core, and prints a value and its error as JSON.

critical.py wolff LENGTH BETA SEED
critical.py loop LENGTH BETA FIELD SEED
critical.py potts LENGTH BETA STATES SEED
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["RAYON_NUM_THREADS"] = "1"

import numpy


def wolff(length, beta, seed):
    """The energy per spin by mcising, whose sweep is one cluster. Its warm-up is not charged."""
    import mcising

    warm_up, sweeps, batches = 10_000, 60_000, 100
    config = mcising.SimulationConfig(
        lattice=mcising.LatticeConfig(size=int(length)),
        algorithm=mcising.Algorithm.WOLFF,
        temperatures=(1 / beta,),
        n_thermalization=warm_up,
        n_sweeps=sweeps,
        measurement_interval=3,
        store_configs=False,
        seed=int(seed),
    )
    started = time.perf_counter()
    results = mcising.Simulation(config).run(show_progress=False)
    seconds = (time.perf_counter() - started) * sweeps / (warm_up + sweeps)
    # The first tenth may still be settling, and is neither used nor charged.
    parts = numpy.array_split(numpy.asarray(results.energy[1 / beta]), batches * 11 // 10)
    means = numpy.array([part.mean() for part in parts[-batches:]])
    return means.mean(), means.std(ddof=1) / batches**0.5, seconds / 1.1


def run_alps(program, parameters, observable, seed):
    """One of ALPS's programs: the estimate of an observable, and the seconds that it ran."""
    import pyalps

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        job = pyalps.writeInputFiles("race", [parameters], baseseed=int(seed))
        path = Path(pyalps.__file__).parent / "bin" / program
        started = time.perf_counter()
        subprocess.run([path, "--Tmin", "1", job], capture_output=True, check=True)
        seconds = time.perf_counter() - started
        files = pyalps.getResultFiles(prefix="race")
        [[measured]] = pyalps.loadMeasurements(files, [observable])
    return numpy.ravel(measured.y)[0], seconds


def loop(length, beta, field, seed):
    """The susceptibility in a transverse field by ALPS, whose spins are ±1/2 where ours are ±1."""
    parameters = {
        "ALGORITHM": "loop",
        "LATTICE": "square lattice",
        "L": int(length),
        "MODEL": "spin",
        "local_S": 0.5,
        "Jz": -4,
        "Jxy": 0,
        "Gamma": 2 * field,
        "T": 1 / beta,
        "THERMALIZATION": 200,
        "SWEEPS": 10_000,
    }
    value, seconds = run_alps("loop", parameters, "Susceptibility", seed)
    return 4 * value.mean, 4 * value.error, seconds


def potts(length, beta, states, seed):
    """The energy per site of the Potts ferromagnet, by the cluster updates of ALPS's spinmc."""
    parameters = {
        "LATTICE": "square lattice",
        "L": int(length),
        "MODEL": "Potts",
        "q": int(states),
        "J": 1,
        "T": 1 / beta,
        "UPDATE": "cluster",
        "THERMALIZATION": 500,
        "SWEEPS": 50_000,
    }
    value, seconds = run_alps("spinmc", parameters, "Energy Density", seed)
    return value.mean, value.error, seconds


outcome = {"wolff": wolff, "loop": loop, "potts": potts}[sys.argv[1]](*map(float, sys.argv[2:]))
print(json.dumps(dict(zip(["mean", "error", "seconds"], outcome))))
