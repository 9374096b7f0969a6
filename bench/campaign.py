"""What a job costs the coordinator, and so how many workers one coordinator can feed."""

import re

from measure import Setup, report, timed

SUMMARY = re.compile(r"by (\d+) jobs.* ([\d.]+) s in jobs, ([\d.]+) s in the coordinator")


def run(setup: Setup) -> None:
    """A new store is the worst case: the jobs are at their shortest, and many gain."""
    for side in "upper", "lower":
        command = [setup.hamcover, "campaign", "--store", side, "--side", side, "--threads", 1]
        output = timed([*command, "--time", 40 if setup.quick else 300, "--quiet"], setup.scratch)
        summary = SUMMARY.search(output.output)
        assert summary
        jobs, working, coordinating = map(float, summary.groups())
        what = f"{side}, {jobs:.0f} jobs: in a worker, in the coordinator"
        each = f"{working / jobs:.3f} s", f"{coordinating / jobs:.3f} s"
        report(what, *each, working / coordinating)
