"""CPU time of the method blocks, from nothing, to the sizes of Marosi (arXiv:2608.19872)."""

import statistics

from measure import Setup, report, timed

# q and the size, for n = 6 and R = 4. The last takes longest.
CELLS = [(12, 39), (13, 45), (14, 50), (15, 57), (8, 19)]
SEEDS = 3


def run(setup: Setup) -> None:
    for q, size in CELLS[:-1] if setup.quick else CELLS:
        line = f"search -q {q} -n 6 -R 4 -M {size} --method blocks --fresh --threads 1 --time 10m"
        runs = [
            timed([setup.hamcover, *line.split(), "--quiet", "--seed", seed], setup.scratch)
            for seed in range(1, SEEDS + 1)
        ]
        seconds = [one.cpu_seconds for one in runs]
        reached = sum(one.status == 0 for one in runs)
        report(
            f"K{q}(6,4) <= {size} in {reached} of {SEEDS} runs, slowest {max(seconds):.2f} s",
            f"{statistics.median(seconds):.2f} s",
        )
