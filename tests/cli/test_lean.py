"""The proof in checkers/lean, and the shipped counting certificates in its checker."""

import gzip
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import harness

# Where scripts/setup.sh puts Lean, if the machine has none.
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
ENVIRONMENT = os.environ | {"PATH": f"{os.environ['PATH']}:{CACHE}/hamcover/lean/bin"}
# Its default stacks are so large that a limit on memory leaves no room for its threads.
ENVIRONMENT["LEAN_STACK_SIZE_KB"] = "131072"
AXIOMS = ["propext", "Classical.choice", "Quot.sound"]


def shipped():
    for path in sorted((harness.PROJECT / "records").rglob("K*_L*.json*")):
        content = path.read_bytes()
        certificate = json.loads(gzip.decompress(content) if path.suffix == ".gz" else content)
        if certificate.get("kind") == "counting":
            yield int(re.findall(r"_L(\d+)", path.name)[0]), certificate


def as_line(certificate):
    cell = [certificate["problem"][key] for key in "qnR"]
    terms = [number for term in certificate["terms"] for number in term]
    return " ".join(map(str, [*cell, certificate["unit"], *terms])) + "\n"


@unittest.skipUnless(shutil.which("lake", path=ENVIRONMENT["PATH"]), "Lean is not installed")
class Lean(harness.CommandTest):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.project = Path(scratch.name, "lean")
        shutil.copytree(harness.PROJECT / "checkers/lean", cls.project)
        done = cls.tool("lake", "build")
        assert done.returncode == 0, done.stdout + done.stderr

    @classmethod
    def tool(cls, *line, text=None):
        return subprocess.run(
            line, cwd=cls.project, env=ENVIRONMENT, input=text, capture_output=True, text=True
        )

    def printed(self, cell):
        path = self.result("prove --method counting", cell)["file"]
        return self.hamcover("check --lean", path).stdout

    def run_on_library(self, printed):
        """Only the last theorem, which saves compiling the proof again."""
        text = "import Counting\n" + printed.rpartition("end Counting\n")[2]
        return self.tool("lake", "env", "lean", self.write("K.lean", text))

    def axioms(self, done):
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return re.findall(r"[\w.]+", done.stdout.partition("depends on axioms:")[2])

    def test_the_proved_checker_gives_every_shipped_bound(self):
        bounds, certificates = zip(*shipped(), strict=True)
        checker = self.project / ".lake/build/bin/counting-check"
        done = self.tool(checker, text="".join(map(as_line, certificates)))
        self.assertEqual(tuple(map(int, done.stdout.split())), bounds, done.stderr)

    def test_a_printed_file_stands_alone_and_needs_only_the_kernel(self):
        path = self.write("K.lean", self.printed("K9(5,2)"))
        self.assertEqual(self.axioms(self.tool("lean", path)), AXIOMS)

    def test_a_claim_one_too_high_does_not_compile(self):
        printed = self.printed("K7(4,1)").replace("117 ≤ C.length", "118 ≤ C.length")
        self.assertIn("error", self.run_on_library(printed).stdout)

    def test_a_large_certificate_says_that_it_trusts_the_compiler(self):
        printed = self.printed("K10(8,4)")
        self.assertIn("trusts Lean's compiler", printed)
        (added,) = set(self.axioms(self.run_on_library(printed))) - set(AXIOMS)
        self.assertIn("native_decide", added)

    def test_the_build_fails_on_a_gap_or_an_axiom(self):
        guard = (self.project / "Counting.lean").read_text().partition("\n")[2]
        for proof in "sorry", "assumed":
            text = f"axiom assumed : False\ntheorem Counting.certify : False := {proof}\n{guard}"
            done = self.tool("lean", self.write("Gap.lean", text))
            self.assertIn("does not match", done.stdout)


if __name__ == "__main__":
    harness.main()
