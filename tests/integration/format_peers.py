"""The formats' own writers and readers.

write FOLDER   writes files, and prints what each must be worth in every state
read FILE      prints that for one of our files
fixtures FOLDER   writes tests/fixtures/binary
"""
import itertools
import json
import lzma
import shutil
import sys
from pathlib import Path

import dimod
import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse as sparse
from pysat.formula import WCNF


def states(size, values=(0, 1)):
    """In the order of the tests' allStates: site 0 changes fastest."""
    return [np.array(state[::-1]) for state in itertools.product(values, repeat=size)]


def quadratic(matrix):
    return [float(x @ np.asarray(matrix, dtype=float) @ x) for x in states(len(matrix))]


def coupled(graph):
    edges = list(graph.edges(data="weight", default=1))
    return [float(sum(w * s[u] * s[v] for u, v, w in edges)) for s in states(len(graph), (-1, 1))]


def violated(formula):
    def cost(x):
        def fails(clause):
            return not any(x[abs(literal) - 1] == (literal > 0) for literal in clause)

        soft = sum(weight for clause, weight in zip(formula.soft, formula.wght) if fails(clause))
        return float(soft + (sum(formula.wght) + 1) * sum(map(fails, formula.hard)))

    return [cost(x) for x in states(formula.nv)]


def save_bqm(path, bqm, **options):
    with open(path, "wb") as file:
        shutil.copyfileobj(bqm.to_file(**options), file)


def write(folder):
    expected = {}

    def path(name, values):
        expected[name] = values
        return folder / name

    random = np.random.default_rng(1)
    q = np.round(8 * random.normal(size=(5, 5))) / 4 * (random.random((5, 5)) < 0.8)
    for k, array in enumerate([q, np.asfortranarray(q), q.astype(">f4"), q.astype("f2"), (4 * q).astype("i8"), q > 0]):
        np.save(path(f"{k}.npy", quadratic(array)), array)
    np.savez(path("stored.npz", quadratic(q)), Q=q)
    np.savez_compressed(path("packed.npz", quadratic(q)), q)
    for layout in ["csr", "csc", "coo", "dia"]:
        for kind in ["matrix", "array"]:
            sparse.save_npz(path(f"{layout}-{kind}.npz", quadratic(q)), getattr(sparse, f"{layout}_{kind}")(q))
    np.savetxt(path("spaces.txt", quadratic(q)), q)
    np.savetxt(path("commas.csv.gz", quadratic(q)), q, delimiter=",", header="A QUBO")
    for name, matrix in {"general": q, "symmetric": q + q.T}.items():
        scipy.io.mmwrite(path(f"dense-{name}.mtx", quadratic(matrix)), matrix, symmetry=name)
        scipy.io.mmwrite(path(f"sparse-{name}.mtx", quadratic(matrix)), sparse.coo_matrix(matrix), symmetry=name)
    path("dict.txt", quadratic(q)).write_text(str({key: q[key] for key in np.ndindex(5, 5)}))

    for vartype, values in {"SPIN": (-1, 1), "BINARY": (0, 1)}.items():
        for kind in [dimod.BinaryQuadraticModel, dimod.Float32BQM]:
            bqm = kind(np.diag(q), q - np.diag(np.diag(q)), 1.5, vartype)
            energies = bqm.energies((np.array(states(5, values)), range(5))).tolist()
            name = f"{vartype}-{kind.__name__}"
            path(f"{name}.json", energies).write_text(json.dumps(bqm.to_serializable()))
            save_bqm(path(f"{name}.bqm", energies), bqm)
            bqm.relabel_variables({0: "a", 1: (0, ("b", 1))})
            for version in [1, 2]:
                save_bqm(path(f"{name}-{version}.bqm", energies), bqm, version=version)

    graph = nx.wheel_graph(6)
    nx.write_edgelist(graph, path("bare.edgelist", coupled(graph)))
    nx.write_edgelist(graph.to_directed(), path("both-ways.txt", coupled(graph)), data=False)
    for k, (u, v) in enumerate(graph.edges):
        graph[u][v].update(label="a, 'weight': 9}", weight=np.float64(k - 2.5), colour=(1, 2))
    nx.write_edgelist(graph, path("weighted.edgelist", coupled(graph)))
    nx.write_edgelist(graph, path("weighted.csv", coupled(graph)), delimiter=",")
    scipy.io.mmwrite(path("graph.mtx", coupled(graph)), nx.to_scipy_sparse_array(graph))

    counts = nx.to_scipy_sparse_array(nx.wheel_graph(6), dtype="uint32")
    scipy.io.mmwrite(path("unsigned.mtx", coupled(nx.wheel_graph(6))), counts)
    grid = nx.grid_2d_graph(2, 3)
    # Variables are numbered as the file first names them.
    numbers = {node: k for k, node in enumerate(dict.fromkeys(itertools.chain(*grid.edges)))}
    nx.write_edgelist(grid, path("grid.edgelist", coupled(nx.relabel_nodes(grid, numbers))))

    formula = WCNF()
    for clause, weight in [([1, -2], None), ([2, 3, -4], None), ([-1], 3), ([4], 70), ([-3, 2], 1)]:
        formula.append(clause, weight=weight)
    for name in ["a.wcnf", "a.wcnf.xz"]:
        formula.to_file(str(path(name, violated(formula))))
    return expected


def read(file):
    if file.suffix == ".wcnf":
        return violated(WCNF(from_file=str(file)))
    if file.suffix != ".mtx":
        return quadratic(np.loadtxt(file, delimiter="," if file.suffix == ".csv" else None))
    matrix = scipy.io.mmread(file).toarray()
    return coupled(nx.from_numpy_array(matrix)) if "graph" in file.name else quadratic(matrix)


def packed(folder):
    """One text, packed by liblzma in ways that reach each part of the decoder."""
    random = np.random.default_rng(1)
    rows = "".join(f"{i} {j} {random.normal()}\n" for i, j in random.integers(99, size=(9000, 2)))
    # Noise is stored as it is, and the zeros fill more than one chunk.
    text = rows.encode() + random.bytes(150_000) + bytes(2_200_000) + rows.encode()
    (folder / "text").write_bytes(text)
    tuned = lambda **options: {"filters": [{"id": lzma.FILTER_LZMA2, "preset": 1, **options}]}
    ways = {
        "default.xz": {},
        "crc32.xz": {"preset": 0, "check": lzma.CHECK_CRC32},
        "unchecked.xz": {"preset": 1, "check": lzma.CHECK_NONE},
        "small-window.xz": tuned(dict_size=4096, lc=0, lp=4, pb=0),
        "long-context.xz": tuned(lc=4, pb=4),
    }
    for name, options in ways.items():
        (folder / name).write_bytes(lzma.compress(text, **options))
    return list(ways)


def fixtures(folder):
    q = np.array([[-2, 2, 0, 0], [2, -3, 1, 0], [0, 1, -1, 1], [0, 0, 1, -2]], dtype=float)
    np.save(folder / "plain.npy", q)
    np.savez(folder / "stored.npz", q)
    for layout in ["csr", "coo", "dia"]:
        sparse.save_npz(folder / f"{layout}.npz", sparse.coo_matrix(q).asformat(layout))
    bqm = dimod.BinaryQuadraticModel(np.diag(q), q - np.diag(np.diag(q)), 10, "BINARY")
    save_bqm(folder / "first.bqm", bqm, version=1)
    save_bqm(folder / "labelled.bqm", bqm.relabel_variables({0: "a", 1: (0, 1)}))
    rows = [" ".join(map(str, row)).encode() + b"\n" for row in q]
    halves = [lzma.compress(b"".join(half), preset=0) for half in (rows[:2], rows[2:])]
    (folder / "two-streams.txt.xz").write_bytes((b"\0" * 4).join(halves))


actions = {"write": write, "read": read, "packed": packed, "fixtures": fixtures}
print(json.dumps(actions[sys.argv[1]](Path(sys.argv[2]))))
