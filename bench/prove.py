"""CPU time of `check` and `prove`, beside certify.py and SDPA-GMP at 200 bits, on one thread."""

import json
import math
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from measure import Setup, report, timed

PLAIN_CELLS = [(13, 6, 2), (7, 8, 3), (6, 10, 4)]
CAPPED_CELLS = [(13, 6, 2), (2, 13, 1), (21, 8, 2), (6, 10, 4)]
LARGE_CELLS = [(3, 14, 4), (2, 24, 6)]

# Marosi's settings, one a line as SDPA reads them: iterations, epsilon*, lambda*, omega*, the two
# bounds, beta*, beta bar, gamma*, epsilon', bits, and what not to print.
SDPA_SETTINGS = "300 1e-30 1e4 2 -1e7 1e7 0.1 0.3 0.9 1e-30 200 NOPRINT NOPRINT NOPRINT %+10.16e"
# With --quick, SDPA is stopped once it has had this many times our time.
QUICK_RATIO = 60
# The part of its first infeasibility that SDPA's dual may keep and still count as a bound.
FEASIBLE = 1e-9


def prove(setup: Setup, cell: tuple[int, int, int], *more: object) -> tuple[Any, float, int]:
    line = "prove -q {} -n {} -R {} --threads 1 --json --quiet".format(*cell)
    done = timed([setup.hamcover, *line.split(), *more], setup.scratch)
    return json.loads(done.output), done.cpu_seconds, done.peak_bytes


def cpu_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def follow_sdpa(setup: Setup, bound: int, limit: float) -> tuple[float, int, bool]:
    """Seconds and steps until its dual is feasible and gives the bound, and whether it did.

    SDPA prints three digits of the objectives, so the gap decides: the bound counts as reached once
    the gap in the cube root is below one word, which is no later than it really is."""
    program = setup.scratch / "program.dat-s"
    scale = 2.0 ** int(re.findall(r"2\^(\d+)", program.read_text()[:200])[0])
    orders = sum(abs(int(order)) for order in program.read_text().split("\n", 4)[3].split())
    (setup.scratch / "settings").write_text("\n".join(SDPA_SETTINGS.split()) + "\n")
    line = ["stdbuf", "-oL", str(setup.sdpa), "-ds", program.name, "-o", "out", "-p", "settings"]
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    seconds, step, reached = 0.0, 0, False
    with subprocess.Popen(
        line, cwd=setup.scratch, env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        for row in process.stdout or []:
            fields = row.split()
            if len(fields) == 9 and fields[0].isdigit():
                seconds, step = cpu_seconds(process.pid), int(fields[0])
                gap = float(fields[1]) * orders * scale / (3 * bound**2)
                reached = float(fields[3]) < FEASIBLE and gap < 1
                if reached or seconds > limit:
                    break
        process.kill()
    return seconds, step, reached


def compare_solvers(setup: Setup) -> None:
    for cell in PLAIN_CELLS:
        result, ours, _ = prove(setup, cell, "--plain")
        what = "plain K{}({},{}) >= {}".format(*cell, result["lower_bound"])
        if setup.sdpa is None:
            report(what, f"{ours:.2f} s")
            continue
        prove(setup, cell, "--plain", "--sdpa", "program.dat-s")
        limit = QUICK_RATIO * ours if setup.quick else math.inf
        theirs, step, reached = follow_sdpa(setup, result["lower_bound"], limit)
        what += f", SDPA {'there' if reached else 'not there'} at step {step}"
        report(what, f"{ours:.2f} s", f"{theirs:.1f} s", theirs / ours)


def compare_checkers(setup: Setup) -> None:
    if setup.reference is None or setup.coldcase is None:
        return
    paths = sorted(setup.reference.glob("published/certificates/*.json"))
    theirs = {}
    for path in paths:
        if not setup.quick or path.stem == "cert_q6_n10_R4":
            done = timed([sys.executable, setup.coldcase / "lb/certify.py", path], setup.scratch)
            theirs[path] = done.cpu_seconds
    one = [path for path in theirs if path.stem == "cert_q6_n10_R4"]
    for chosen in [one] if setup.quick else [one, paths]:
        ours = timed([setup.hamcover, "check", *chosen], setup.scratch).cpu_seconds
        total = sum(theirs[path] for path in chosen)
        what = "check " + (chosen[0].stem if chosen is one else f"all {len(chosen)}")
        report(what, f"{ours:.3f} s", f"{total:.1f} s", total / ours)


def run(setup: Setup) -> None:
    compare_checkers(setup)
    compare_solvers(setup)
    for cell in CAPPED_CELLS + ([] if setup.quick else LARGE_CELLS):
        result, seconds, peak = prove(setup, cell)
        what = "K{}({},{}) >= {}".format(*cell, result["lower_bound"])
        report(f"{what}, in {peak / 2**20:.0f} MiB", f"{seconds:.2f} s")
