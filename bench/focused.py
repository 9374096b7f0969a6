"""The focused search on the paper's three reference cells, in processor time on one core."""

import json
import math
from dataclasses import dataclass
from statistics import geometric_mean, median

from measure import Setup, report, timed

UNLIMITED = 10**12
PEER_SECONDS = 120


@dataclass(frozen=True)
class Cell:
    q: int
    n: int
    R: int
    size: int
    holes: int  # the paper's target
    steps: int  # enough to measure a rate
    seeds: int
    peer_seeds: int

    def __str__(self) -> str:
        return f"K{self.q}({self.n},{self.R}) at {self.size}"


CELLS = [
    Cell(6, 6, 3, 41, holes=30, steps=20000, seeds=21, peer_seeds=9),
    Cell(6, 8, 4, 169, holes=20, steps=2000, seeds=21, peer_seeds=5),
    Cell(8, 9, 4, 2944, holes=10800, steps=200, seeds=3, peer_seeds=1),
]
FROM_NOTHING = [
    ("3^3,2^3", 6, 1, 24),
    ("3", 5, 1, 27),
    ("3", 6, 2, 17),
    ("3", 6, 1, 73),
    ("2", 9, 1, 62),
    ("6", 7, 3, 245),
    ("6", 8, 4, 175),
]


def ours(
    setup: Setup,
    cell: Cell,
    *,
    holes: int = 0,
    steps: int = UNLIMITED,
    seed: int = 1,
    mode: str = "tagged",
    path: str = "best",
) -> dict[str, float]:
    command = [setup.build / "bench_focused", cell.q, cell.n, cell.R, cell.size]
    timing = timed([*command, holes, steps, seed, mode, path], setup.scratch)
    figures: dict[str, float] = json.loads(timing.output)
    return figures | {"total": timing.cpu_seconds, "bytes": timing.peak_bytes}


def theirs(setup: Setup, cell: Cell, seed: int, *options: object) -> tuple[float, float]:
    """Seconds to the target with set-up, infinite if it was missed, and iterations a second."""
    assert setup.coldcase
    command = [setup.coldcase / "engine" / "covsearch2e", "--preset", "p5b", "--threads", 1]
    command += ["-q", cell.q, "-n", cell.n, "-R", cell.R, "-M", cell.size, "-s", seed]
    timing = timed([*command, "--target", cell.holes, "--quiet", *options], setup.scratch)
    figures = dict(pair.split("=") for pair in timing.output.split("RESULT")[1].split())
    reached = 0 <= int(figures["uncovered"]) <= cell.holes
    rate = int(figures["iters"]) / float(figures["cpu"])
    return timing.cpu_seconds if reached else math.inf, rate


def against_the_paper(setup: Setup, cell: Cell) -> tuple[float, float, float]:
    """The ratios of iterations a second, moves a second, and time to the target."""
    seeds = range(1, (1 if setup.quick else cell.peer_seeds) + 1)
    narrow = [theirs(setup, cell, seed, "-t", PEER_SECONDS) for seed in seeds]
    their_time = median(seconds for seconds, _ in narrow)
    their_rate = median(rate for _, rate in narrow)
    # A wide run matters only if it is the quicker.
    limit = min(their_time, PEER_SECONDS)
    wide = [theirs(setup, cell, seed, "--wide", "--cpu", limit, "-t", 1e6)[0] for seed in seeds]
    their_time = min(their_time, median(wide))
    runs = [ours(setup, cell, holes=cell.holes, seed=seed + 1) for seed in range(cell.seeds)]
    our_time = median(run["total"] for run in runs)
    paced = ours(setup, cell, steps=cell.steps)
    steps, moves = (paced[key] / paced["search"] for key in ("steps", "moves"))
    for what, rate in ("iterations", steps), ("moves made", moves):
        report(f"{cell}, {what} a second", f"{rate:.0f}", f"{their_rate:.0f}", rate / their_rate)
    sooner = their_time / our_time
    report(f"{cell}, to {cell.holes} holes", f"{our_time:.3f} s", f"{their_time:.2f} s", sooner)
    return steps / their_rate, moves / their_rate, sooner


def against_plain(setup: Setup, cell: Cell) -> None:
    def rate(steps: int, mode: str, path: str) -> tuple[float, float]:
        run = ours(setup, cell, steps=steps, mode=mode, path=path)
        return run["steps"] / run["search"], run["bytes"] / cell.q**cell.n

    plain, _ = rate(cell.steps // 40, "plain", "best")
    for mode, path in (
        ("tagged", "best"),
        ("tagged", "avx2"),
        ("tagged", "portable"),
        ("lean", "best"),
    ):
        kept, memory = rate(cell.steps, mode, path)
        report(f"{cell}, {mode}, {path}; plain", f"{kept:.0f}/s", f"{plain:.1f}/s", kept / plain)
        if cell is CELLS[-1] and path == "best":
            report(f"{cell}, {mode}, peak bytes a word", f"{memory:.2f}")


def from_nothing(setup: Setup, alphabets: str, n: int, radius: int, size: int) -> None:
    command = [setup.hamcover, "search", "-q", alphabets, "-n", n, "-R", radius, "-M", size]
    command += ["--method", "focused", "--fresh", "--threads", 1, "--time", "2m", "--quiet"]
    runs = [timed([*command, "--seed", seed], setup.scratch) for seed in range(1, 6)]
    seconds = median(math.inf if run.status else run.cpu_seconds for run in runs)
    report(f"K{alphabets}({n},{radius}) <= {size} from nothing", f"{seconds:.2f} s")


def run(setup: Setup) -> None:
    cells = CELLS[:-1] if setup.quick else CELLS
    for cell in cells:
        against_plain(setup, cell)
    if setup.coldcase:
        ratios = zip(*(against_the_paper(setup, cell) for cell in cells), strict=True)
        for what, each in zip(("iterations", "moves", "time to target"), ratios, strict=True):
            report(f"geometric mean against p5b: {what}", "", "", geometric_mean(each))
    for task in FROM_NOTHING:
        from_nothing(setup, *task)
