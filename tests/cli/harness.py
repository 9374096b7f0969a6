"""Runs the built command in a scratch folder, as a user would."""

import itertools
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HAMCOVER = Path(os.environ["HAMCOVER"]).resolve()
PROJECT = Path(__file__).resolve().parents[2]
SKIPPED = 77


def reference_folder():
    """The folder of other people's files; skips the test without it."""
    folder = os.environ.get("HAMCOVER_REFERENCE")
    if not folder or not Path(folder).is_dir():
        raise unittest.SkipTest("HAMCOVER_REFERENCE is not set")
    return Path(folder)


def uncovered(words, alphabets, radius):
    """Brute force: how many words are farther than the radius from all of the given ones."""
    code = [[int(symbol, 36) for symbol in word] for word in words]
    return sum(
        all(sum(a != b for a, b in zip(x, c, strict=True)) > radius for c in code)
        for x in itertools.product(*map(range, alphabets))
    )


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def command(self, line, *more):
        return [HAMCOVER, *line.split(), *map(str, more)]

    def hamcover(self, line, *more, status=0, **settings):
        """Runs the words of `line`, then `more` unsplit, and requires the exit status."""
        done = subprocess.run(
            self.command(line, *more),
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=300,
            **settings,
        )
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def results(self, line, *more, **settings):
        output = self.hamcover(line, *more, "--json", **settings).stdout
        return [json.loads(row) for row in output.splitlines()]

    def result(self, line, *more, **settings):
        (only,) = self.results(line, *more, **settings)
        return only

    def refused(self, cause, line, *more, **settings):
        self.assertIn(cause, self.hamcover(line, *more, status=2, **settings).stderr)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path


def main():
    """Runs the calling file's tests; if all were skipped, tells ctest so."""
    result = unittest.main(exit=False, verbosity=2).result
    if not result.wasSuccessful():
        sys.exit(1)
    sys.exit(SKIPPED if len(result.skipped) >= result.testsRun else 0)
