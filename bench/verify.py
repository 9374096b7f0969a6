"""The whole report of `verify` beside the paper's verifiers, in CPU time on one thread."""

import random
import sys
from pathlib import Path

from measure import Setup, Timing, report, timed

CODES = {"K7_9_4_M1475": (7, 9, 4), "K8_10_5_M1884": (8, 10, 5)}
# The paper's other two methods, pure and mindist, are far slower on these codes.
PEERS = {"numpy": "verify_cov.py", "dilate": "verify_independent.py"}
REPEATS = 3


def verify(setup: Setup, path: Path, repeats: int = 1) -> Timing:
    command = [setup.hamcover, "verify", path, "--threads", 1, "--quiet"]
    timings = [timed(command, setup.scratch) for _ in range(repeats)]
    if any(timing.status not in (0, 1) for timing in timings):
        raise RuntimeError(f"hamcover could not verify {path}")
    return sorted(timings, key=lambda timing: timing.cpu_seconds)[repeats // 2]


def beside_the_paper(setup: Setup, coldcase: Path, path: Path) -> None:
    q, n, radius = CODES[path.stem]
    ours = verify(setup, path, REPEATS)
    for method, script in PEERS.items():
        cell = ["-q", q, "-n", n, "-R", radius]
        command = [sys.executable, coldcase / script, path, *cell, "--method", method]
        theirs = timed(command, setup.scratch)
        if ours.status != 0 or theirs.status != 0:
            raise RuntimeError(f"{path} did not verify")
        report(
            f"{path.stem}, against {method}",
            f"{ours.cpu_seconds:.3f} s",
            f"{theirs.cpu_seconds:.1f} s",
            theirs.cpu_seconds / ours.cpu_seconds,
        )


def ten_billion_words(setup: Setup) -> None:
    """Random words have no structure to use, so this is the slow case."""
    path = setup.scratch / "K10_10_5_M6000.txt"
    path.write_text(
        "".join(f"{word:010d}\n" for word in random.Random(1).sample(range(10**10), 6000))
    )
    ours = verify(setup, path)
    report("6000 random words among 10^10", f"{ours.cpu_seconds:.1f} s")
    report("  peak memory", f"{ours.peak_bytes / 2**20:.0f} MiB")


def run(setup: Setup) -> None:
    if setup.coldcase and setup.reference:
        for name in list(CODES)[: 1 if setup.quick else None]:
            beside_the_paper(setup, setup.coldcase, setup.reference / f"published/codes/{name}.txt")
    ten_billion_words(setup)
