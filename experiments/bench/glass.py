"""Times peapods on the cubic glass, on one core, and prints the seconds and energies as JSON.

glass.py COUPLINGS LENGTH INSTANCES SWEEPS BETA...
"""

import json
import os
import sys
import time

os.environ["OMP_NUM_THREADS"] = os.environ["RAYON_NUM_THREADS"] = "1"

import numpy
import peapods

couplings = {"binary": "bimodal", "gaussian": "gaussian"}[sys.argv[1]]
length, instances, sweeps = map(int, sys.argv[2:5])
temperatures = 1 / numpy.array(sys.argv[5:], dtype=float)
model = peapods.Ising((length,) * 3, couplings, temperatures, n_replicas=2, n_disorder=instances)
started = time.perf_counter()
found = model.sample(sweeps, pt_interval=1, warmup_ratio=0.5, sequential=True)
seconds = time.perf_counter() - started
print(json.dumps({"seconds": seconds, "energy": -abs(float(found["energies"][-1]))}))
