"""The other side of dimod_test.ts: dimod_peer.py write FOLDER, or dimod_peer.py energies FILE."""

import itertools
import json
import sys
from pathlib import Path

import dimod
from dimod.serialization import coo


def energies(model):
    """Every state, as [label, value] pairs, with its energy."""
    states = itertools.product(sorted(model.vartype.value), repeat=len(model.variables))
    pairs = [list(zip(model.variables, state)) for state in states]
    return [[state, float(model.energy(dict(state)))] for state in pairs]


path = Path(sys.argv[2])
if sys.argv[1] == "energies":
    text = path.read_text()
    is_json = path.suffix == ".json"
    model = dimod.BQM.from_serializable(json.loads(text)) if is_json else coo.loads(text)
    print(json.dumps(energies(model)))
else:
    written = {}
    for vartype in ("SPIN", "BINARY"):
        labelled = dimod.BQM({(0, 1): 0.5, "a": -1, 4: 0}, {((0, 1), "a"): 2, ("a", 4): -1e-7}, 10, vartype)
        numbered = dimod.BQM({0: 0.5, 7: -1}, {(0, 7): 2, (3, 7): -0.125}, 0, vartype)
        (path / f"{vartype}.json").write_text(json.dumps(labelled.to_serializable()))
        (path / f"{vartype}.coo").write_text(coo.dumps(numbered, vartype_header=True))
        written.update({f"{vartype}.json": energies(labelled), f"{vartype}.coo": energies(numbered)})
    print(json.dumps(written))
