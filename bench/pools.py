"""Pool systems with conditions, beside the greedy reduction and an integer program."""

import itertools
import json
import random
import re
import shutil
import statistics
from typing import Any

from measure import Setup, report, timed

COUPONS = 20
SECONDS = 10


def coupon(seed: int, matches: int, triples: int, doubles: int) -> list[str]:
    """Picks, and conditions around what such picks give on average."""
    chance = random.Random(seed)
    picks = ["1X2"] * triples + chance.choices(["1X", "12", "X2"], [5, 2, 3], k=doubles)
    picks += chance.choices("12", [3, 1], k=matches - len(picks))
    chance.shuffle(picks)
    conditions = []
    for sign in "1X2":
        mean = round(sum(1 / len(pick) for pick in picks if sign in pick))
        conditions.append(
            f"{sign}={max(mean - chance.randint(1, 2), 0)}-{mean + chance.randint(1, 2)}"
        )
    if seed % 2:
        conditions.append(f"run<={chance.randint(4, 5)}")
    if seed % 3 == 0:
        base = "".join(pick[0] for pick in picks)
        conditions.append(f"misses<={(triples + doubles) // 2 + 1} from {base}")
    return [*picks, "--where", ";".join(conditions)]


def pool(setup: Setup, words: list[str], options: str) -> dict[str, Any]:
    command = [
        setup.hamcover,
        "pool",
        *words,
        *options.split(),
        "--json",
        "--quiet",
        "--threads",
        1,
    ]
    return dict(json.loads(timed(command, setup.scratch).output))


def beside_greedy(setup: Setup) -> None:
    savings = []
    for seed in range(COUPONS):
        chance = random.Random(-seed - 1)
        triples, doubles, misses = (
            chance.randint(3, 8),
            chance.randint(3, 5),
            chance.choice([1, 1, 2]),
        )
        words = coupon(seed, 13 + seed % 2, triples, doubles)
        greedy = pool(setup, words, f"--misses {misses} --method greedy")["size"]
        ours = pool(setup, words, f"--misses {misses} --time {1 if setup.quick else SECONDS}")
        savings.append(100 * (1 - ours["size"] / greedy))
        what = f"{ours['outcomes']} outcomes, {misses} wrong, at least {ours['lower_bound']}"
        report(what, str(ours["size"]), f"greedy {greedy}", greedy / ours["size"])
    report("tickets saved: mean, least", f"{statistics.mean(savings):.1f}%", f"{min(savings):.1f}%")


def beside_cbc(setup: Setup) -> None:
    for seed in range(10):
        words = coupon(seed, 13, 2 + seed % 3, 4 - seed % 3)
        rows = list(itertools.product(*words[:-2]))
        names = [f"x{j}" for j in range(len(rows))]
        lines = ["Minimize", " + ".join(names), "Subject To"]
        for outcome in pool(setup, words, "--misses 0")["tickets"]:
            near = (sum(a != b for a, b in zip(row, outcome, strict=True)) <= 1 for row in rows)
            lines.append(" + ".join(itertools.compress(names, near)) + " >= 1")
        (setup.scratch / "pool.lp").write_text("\n".join([*lines, "Binary", *names, "End\n"]))
        theirs = timed(["cbc", "pool.lp", "seconds", SECONDS, "solve"], setup.scratch).output
        size = re.findall(r"Objective value: +(\d+)", theirs)[0]
        ours = pool(setup, words, "--misses 1 --time 1")
        proof = "optimal" if "Optimal solution found" in theirs else "unproved"
        report(f"{ours['outcomes']} outcomes, against CBC", str(ours["size"]), f"{proof} {size}")


def fifteen_triples(setup: Setup) -> None:
    for options in "--misses 2 --where X=3-6", "--misses 3 --where X=3-6 --budget 500":
        command = [setup.hamcover, "pool", *["1X2"] * 15, *options.split(), "--quiet"]
        run = timed(command, setup.scratch)
        report(
            f"15 triples, {options}", f"{run.peak_bytes / 2**20:.0f} MiB", f"{run.seconds:.0f} s"
        )


def run(setup: Setup) -> None:
    beside_greedy(setup)
    if shutil.which("cbc"):
        beside_cbc(setup)
    fifteen_triples(setup)
