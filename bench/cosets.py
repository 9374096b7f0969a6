"""CPU time of the method cosets, from nothing, to sizes below Marosi's (arXiv:2608.19872)."""

from measure import Setup, time_to_size

# q, n, R and the size to reach.
CELLS = [
    (5, 11, 5, 500),
    (6, 10, 5, 432),
    (8, 8, 4, 448),
    (9, 9, 5, 567),
    (6, 9, 5, 118),
    (7, 9, 4, 1200),
    (7, 9, 5, 239),
    (7, 10, 5, 979),
    (8, 10, 5, 1882),
    (8, 10, 6, 323),
    (9, 10, 5, 3392),
    (10, 9, 5, 1054),
    (10, 10, 5, 5798),
]
QUICK_CELLS = 4


def run(setup: Setup) -> None:
    for cell in CELLS[:QUICK_CELLS] if setup.quick else CELLS:
        time_to_size(setup, "cosets", *cell)
