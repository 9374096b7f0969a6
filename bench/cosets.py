"""CPU time of the method cosets, from nothing, to sizes below Marosi's (arXiv:2608.19872)."""

import statistics

from measure import Setup, report, timed

# q, n, R, the size to reach, and the paper's size.
CELLS = [
    (5, 11, 5, 500, 602),
    (6, 10, 5, 432, 484),
    (8, 8, 4, 448, 505),
    (9, 9, 5, 567, 684),
    (6, 9, 5, 118, 119),
    (7, 9, 4, 1200, 1475),
    (7, 9, 5, 239, 240),
    (7, 10, 5, 979, 980),
    (8, 10, 5, 1882, 1883),
    (8, 10, 6, 323, 324),
    (9, 10, 5, 3392, 3393),
    (10, 9, 5, 1054, 1055),
    (10, 10, 5, 5798, 5799),
]
QUICK_CELLS = 4


def run(setup: Setup) -> None:
    seeds = 3
    for q, n, radius, size, paper in CELLS[:QUICK_CELLS] if setup.quick else CELLS:
        line = f"search -q {q} -n {n} -R {radius} -M {size} --method cosets --fresh --threads 1"
        runs = [
            timed([setup.hamcover, *line.split(), "--quiet", "--seed", seed], setup.scratch)
            for seed in range(1, seeds + 1)
        ]
        seconds = [one.cpu_seconds for one in runs]
        reached = sum(one.status == 0 for one in runs)
        report(
            f"K{q}({n},{radius}) <= {size} in {reached} of {seeds}, slowest {max(seconds):.2f} s",
            f"{statistics.median(seconds):.2f} s",
            f"paper: {paper}",
        )
