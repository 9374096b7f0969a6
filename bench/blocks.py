"""CPU time of the method blocks, from nothing, to the sizes of Marosi (arXiv:2608.19872)."""

from measure import Setup, time_to_size

# q and the size, for n = 6 and R = 4. The last takes longest.
CELLS = [(12, 39), (13, 45), (14, 50), (15, 57), (8, 19)]


def run(setup: Setup) -> None:
    for q, size in CELLS[:-1] if setup.quick else CELLS:
        time_to_size(setup, "blocks", q, 6, 4, size)
