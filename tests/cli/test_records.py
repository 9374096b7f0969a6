"""The one test that depends on what is in records/, and the script behind it."""

import os
import shutil
import subprocess
import sys

import harness
from store_case import PERFECT, PERFECT_NAME, StoreTest


class Records(StoreTest):
    def script(self, *options):
        command = [sys.executable, harness.PROJECT / "scripts/records.py", *options]
        return subprocess.run(
            [*command, "--hamcover", harness.HAMCOVER], capture_output=True, text=True
        )

    def test_the_list_and_the_page_are_in_step_with_the_files(self):
        del os.environ["HAMCOVER_RECORDS"]  # the page says which codes are in hand
        done = self.script("--check")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_only_verified_files_are_listed(self):
        shutil.copytree(harness.PROJECT / "data", self.folder / "data")
        (self.folder / "docs").mkdir()
        self.store(words=[*PERFECT[:-1], "31000"], folder="records")
        self.assertIn("does not count", self.script("--root", self.folder).stderr)
        self.store(folder="records")
        self.assertIn("out of step", self.script("--root", self.folder, "--check").stderr)
        self.assertEqual(self.script("--root", self.folder).returncode, 0)
        rows = (self.folder / "data/records.tsv").read_text().splitlines()
        self.assertEqual(rows[2:], [f"4^1,2^4\t5\t1\tupper\t8\trecords/mixed/{PERFECT_NAME}"])
        self.assertTrue((self.folder / "records/mixed" / PERFECT_NAME).exists())
        self.assertNotIn("K4^1,2^4", (self.folder / "docs/records.md").read_text())


if __name__ == "__main__":
    harness.main()
