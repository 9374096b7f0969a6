"""CPU time of the method orbits, from nothing to a given size, and the gain of its vector paths."""

from measure import Setup, Timing, report, time_to_size, timed

# q, n, R and the size to reach.
CELLS = [
    (6, 7, 3, 195),
    (6, 8, 3, 882),
    (6, 8, 4, 144),
    (6, 9, 4, 570),
    (5, 9, 4, 238),
    (6, 6, 2, 216),
    (5, 7, 3, 85),
    (4, 8, 2, 256),
    (3, 6, 1, 73),
    (3, 7, 1, 186),
    (2, 9, 1, 62),
    (2, 11, 3, 16),
    (5, 6, 3, 25),
]


def search(setup: Setup, options: str) -> Timing:
    line = f"search --method orbits --fresh --threads 1 --quiet {options}"
    return timed([setup.hamcover, *line.split()], setup.scratch)


def run(setup: Setup) -> None:
    for cell in CELLS:
        time_to_size(setup, "orbits", *cell)
    same_course = "-q 6 -n 9 -R 4 --seed 1 --iterations 50000"
    best = search(setup, same_course).cpu_seconds
    portable = search(setup, f"{same_course} --vector portable").cpu_seconds
    report(
        "K6(9,4), 50000 steps: best path, portable",
        f"{best:.2f} s",
        f"{portable:.2f} s",
        portable / best,
    )
