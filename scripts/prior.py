#!/usr/bin/env python3
"""Fits data/prior.tsv, which tells the portfolio what suits a cell, to journals of campaigns.

An example is a fresh search that came near the smallest code of its cell, with the method that
found its result. A quarter of the cells, by a hash, are left out, so that the schedule can be
judged on cells that it never saw. The features are those of src/search/portfolio/prior.c.
"""

import argparse
import json
import math
import zlib
from pathlib import Path

import numpy as np

METHODS = ["blocks", "cosets", "focused", "matrix", "orbits", "products"]
FEATURES = "one volume ball size alphabet radius radius_alphabet one_error far mixed field prime"
NEAR, PENALTY, STEPS, RATE = 1.03, 2e-4, 20000, 0.3

Cell = tuple[str, int, int]


def is_held_out(cell: Cell) -> bool:
    return zlib.crc32("K{}({},{})".format(*cell).encode()) % 4 == 0


def features(cell: Cell) -> list[float]:
    name, n, radius = cell
    runs = [(run.split("^") + [str(n)])[:2] for run in name.split(",")]
    sizes = [int(q) for q, count in runs for _ in range(int(count))]
    shells = [1] + [0] * radius
    for size in sizes:
        shells = [1] + [shells[d] + shells[d - 1] * (size - 1) for d in range(1, radius + 1)]
    volume, ball = math.log(math.prod(sizes)), math.log(sum(shells))
    q = sizes[0] if len(runs) == 1 else 0
    primes = [p for p in range(2, q + 1) if q % p == 0 and all(p % d for d in range(2, p))]
    share, alphabet = radius / n, volume / n
    return [
        *(1, volume / 10, ball / 10, math.log(1 + volume - ball), alphabet, share),
        *(share * alphabet, radius == 1, 2 * radius >= n and alphabet > 1.5, q == 0),
        *(q > 4 and len(primes) == 1, q > 4 and primes == [q]),
    ]


def read_examples(journals: list[Path]) -> list[tuple[Cell, int]]:
    jobs = [json.loads(line) for path in journals for line in path.read_text().splitlines() if line]
    cells = [((str(job["q"]), job["n"], job["R"]), job) for job in jobs if job.get("method")]
    smallest: dict[Cell, int] = {}
    for cell, job in cells:
        smallest[cell] = min(smallest.get(cell, job["value"]), job["value"])
    return [
        (cell, METHODS.index(job["method"]))
        for cell, job in cells
        if job["method"] in METHODS and not job["start"] and job["value"] <= NEAR * smallest[cell]
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("journals", nargs="+", type=Path)
    examples = read_examples(parser.parse_args().journals)
    held = np.array([is_held_out(cell) for cell, _ in examples])
    inputs = np.array([features(cell) for cell, _ in examples])
    winners = np.array([method for _, method in examples])
    known = sorted(set(winners[~held]))
    wanted = winners[~held, None] == np.array(known)
    weights = np.zeros((inputs.shape[1], len(known)))
    for _ in range(STEPS):
        odds = np.exp(inputs[~held] @ weights)
        miss = odds / odds.sum(axis=1, keepdims=True) - wanted
        weights -= RATE * (inputs[~held].T @ miss / len(miss) + PENALTY * weights)
    right = np.array(known)[(inputs[held] @ weights).argmax(axis=1)] == winners[held]
    lines = ["# Written by scripts/prior.py: weights, in thousandths."]
    lines.append("\t".join(["method", *FEATURES.split()]))
    for method, row in zip(known, weights.T, strict=True):
        lines.append("\t".join([METHODS[method], *(str(round(1000 * w)) for w in row)]))
    (Path(__file__).resolve().parents[1] / "data" / "prior.tsv").write_text("\n".join(lines) + "\n")
    print(
        f"{len(miss)} examples; the favourite won {right.sum()} of {len(right)} held-out searches"
    )


if __name__ == "__main__":
    main()
