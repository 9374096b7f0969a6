"""Time to a code of the optimal size: hamcover against CBC and CaDiCaL on the exported problem."""

import shutil
import statistics

from measure import Setup, Timing, report, timed

# q, n, R and the optimal size.
CELLS = [(2, 7, 2, 7), (3, 5, 1, 27), (3, 5, 2, 8)]
SEEDS = 3


def solver_command(solver: str, seconds: int) -> list[str]:
    """Both stop at their first solution, and write it to the file `answer`."""
    if solver == "cbc":
        return f"cbc problem.lp seconds {seconds} maxSolutions 1 solve solution answer".split()
    return f"cadical problem.cnf --sat -t {seconds} -w answer".split()


def run(setup: Setup) -> None:
    def hamcover(line: str) -> Timing:
        return timed([setup.hamcover, *line.split(), "--threads", 1, "--quiet"], setup.scratch)

    seconds = 10 if setup.quick else 60
    for q, n, radius, size in CELLS:
        cell = f"-q {q} -n {n} -R {radius} -M {size}"
        searches = [hamcover(f"search {cell} --fresh --seed {seed}") for seed in range(SEEDS)]
        if any(search.status for search in searches):
            raise RuntimeError(f"hamcover search {cell} missed its size")
        ours = statistics.median(search.cpu_seconds for search in searches)
        for solver, problem in ("cbc", "problem.lp"), ("cadical", "problem.cnf"):
            if not shutil.which(solver):
                continue
            if hamcover(f"export {cell} --break-symmetry -o {problem} --force").status:
                raise RuntimeError(f"hamcover export {cell} failed")
            (setup.scratch / "answer").write_text("s UNKNOWN\n")
            theirs = timed(solver_command(solver, seconds), setup.scratch).cpu_seconds
            solved = hamcover(f"export {cell} --solution answer").status == 0
            report(
                f"K{q}({n},{radius}) <= {size}, CPU time against {solver}",
                f"{ours:.3f} s",
                f"{theirs:.2f} s" if solved else f"none in {theirs:.1f} s",
                theirs / ours if solved else None,
            )
