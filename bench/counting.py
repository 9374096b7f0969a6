"""CPU time of the counting bound on one thread: the whole table, and cells beyond it."""

import json

from measure import Setup, report, timed

from prove import prove

LARGE_CELLS = [(36, 10, 5), (30, 12, 7)]


def run(setup: Setup) -> None:
    table = timed([setup.hamcover, "table", "--published", "--json", "--quiet"], setup.scratch)
    rows = map(json.loads, table.output.splitlines())
    cells = [
        (row["q"], row["n"], row["R"])
        for row in rows
        if isinstance(row["q"], int) and 1 <= row["R"] <= row["n"] - 2
    ]
    runs = [prove(setup, cell, "--method", "counting") for cell in cells]
    proving = sum(seconds for _, seconds, _ in runs)
    gains = sum(result["lower_bound"] > result["best_published"] for result, _, _ in runs)
    report(f"prove {len(cells)} cells, {gains} above the published bound", f"{proving:.1f} s")
    paths = [result["file"] for result, _, _ in runs]
    checking = timed([setup.hamcover, "check", *paths], setup.scratch).cpu_seconds
    report("check them all, against proving", f"{checking:.2f} s", "", proving / checking)
    for cell in LARGE_CELLS:
        result, seconds, peak = prove(setup, cell, "--method", "counting")
        what = "K{}({},{}) >= {}".format(*cell, result["lower_bound"])
        report(f"{what}, in {peak / 2**20:.0f} MiB", f"{seconds:.2f} s")
    line = "prove K36(12,9) --method counting"
    refusal = timed([setup.hamcover, *line.split()], setup.scratch)
    report(f"K36(12,9), refused with status {refusal.status}", f"{refusal.cpu_seconds:.3f} s")
