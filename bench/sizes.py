"""Time for `search --fresh` to reach good sizes, and the portfolio beside the paper's own."""

import json
import re

from measure import Setup, report, timed

# (q, n, R, size): Marosi's sizes or less, sizes found by others, and long-known values.
# fmt: off
TARGETS = [
    (5, 11, 5, 500), (6, 10, 5, 432), (8, 8, 4, 448), (9, 9, 5, 567), (6, 7, 3, 195),
    (6, 8, 3, 882), (6, 8, 4, 144), (6, 9, 4, 570), (5, 9, 4, 238),
    (6, 9, 5, 118), (7, 9, 5, 239), (7, 10, 5, 979), (8, 10, 5, 1882), (8, 10, 6, 323),
    (9, 10, 5, 3392), (10, 9, 5, 1054), (10, 10, 5, 5798),
    (8, 6, 4, 19), (12, 6, 4, 39), (13, 6, 4, 45), (14, 6, 4, 50), (15, 6, 4, 57),
    (6, 6, 2, 216), (5, 7, 3, 85), (4, 8, 2, 256), (5, 10, 4, 625), (7, 9, 4, 1200),
    (3, 6, 1, 73), (3, 7, 1, 186), (2, 9, 1, 62), (2, 11, 3, 16), (5, 6, 3, 25),
]
# fmt: on
# Cells that had no part in choosing the policy.
HELD_OUT = [(3, 9, 2), (4, 7, 3), (5, 8, 3), (7, 7, 3), (6, 6, 4)]
THREADS = 2


def search(setup: Setup, cell: tuple[int, ...], *options: object) -> dict[str, float]:
    q, n, radius = cell
    command = [setup.hamcover, "search", "-q", q, "-n", n, "-R", radius, "--fresh", "--seed", 1]
    done = timed([*command, "--json", "--quiet", *options], setup.scratch, THREADS)
    found: dict[str, float] = json.loads(done.output)
    return found


def compare(setup: Setup, cell: tuple[int, int, int], seconds: int) -> None:
    """The peer gets ten times as long to match our size, and only its verified output counts."""
    assert setup.coldcase
    size = int(search(setup, cell, "--time", seconds)["size"])
    options = ["-q", cell[0], "-n", cell[1], "-R", cell[2]]
    peer = [setup.coldcase / "engine" / "covengine", *options, "-M", size - 1, "-t", 10 * seconds]
    output = setup.scratch / "peer.txt"
    output.unlink(missing_ok=True)
    timed([*peer, "--cores", THREADS, "--quiet", "--out", output], setup.scratch, THREADS)
    verdict = timed([setup.hamcover, "verify", output, *options, "--json"], setup.scratch).output
    holes = re.search(r'"uncovered": (\d+)', verdict)
    theirs = f"{holes[1]} holes at {size - 1}" if holes else "no output"
    report("K{}({},{})".format(*cell) + f", {seconds} s against ten times that", str(size), theirs)


def run(setup: Setup) -> None:
    for *cell, size in TARGETS:
        found = search(setup, tuple(cell), "-M", size, "--time", 10 if setup.quick else 600)
        cover = int(found.get("cover_size", found["size"]))
        report("K{}({},{})".format(*cell) + f" <= {size}", f"{cover} in {found['seconds']:.1f} s")
    for held_out in HELD_OUT if setup.coldcase else []:
        compare(setup, held_out, 3 if setup.quick else 60)
