"""Times ALPS's loop algorithm on the square Ising lattice in a transverse field, on one core.

loop.py LENGTH BETA FIELD SWEEPS SEED prints the susceptibility in Pauli units, as JSON.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"

import numpy
import pyalps

length, beta, field, sweeps, seed = map(float, sys.argv[1:])
# ALPS's spins are ±1/2, so its coupling is 4 times ours, and its field twice.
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
    "SWEEPS": int(sweeps),
}
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    job = pyalps.writeInputFiles("race", [parameters], baseseed=int(seed))
    program = Path(pyalps.__file__).parent / "bin" / "loop"
    started = time.perf_counter()
    subprocess.run([program, "--Tmin", "1", job], capture_output=True, check=True)
    seconds = time.perf_counter() - started
    [[measured]] = pyalps.loadMeasurements(pyalps.getResultFiles(prefix="race"), ["Susceptibility"])
    value = numpy.ravel(measured.y)[0]
print(json.dumps({"mean": 4 * value.mean, "error": 4 * value.error, "seconds": seconds}))
