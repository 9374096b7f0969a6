import json
import os
import shutil
import subprocess

import harness
from store_case import PERFECT, PERFECT_CELL, PERFECT_NAME, StoreTest


class Construct(StoreTest):
    def words(self, result):
        return (self.folder / result["file"]).read_text().split()

    def test_it_reaches_the_table(self):
        for q, n, radius in (3, 11, 2), (7, 6, 2), (8, 4, 2), (9, 7, 2):
            result = self.result(f"construct -q {q} -n {n} -R {radius}")
            self.assertLessEqual(result["size"], result["best_published"])
            self.assertEqual(result["file"], f"K{q}_{n}_{radius}_M{len(self.words(result))}.txt")

    def test_the_code_covers_and_its_recipe_is_kept(self):
        result = self.result("construct -q 6 -n 4 -R 1 -o code.txt")
        self.assertEqual(harness.uncovered(self.words(result), [6] * 4, 1), 0)
        self.assertRegex(result["recipe"], r"^K6\(4,1\) <= 72: .*Hamming code")
        meta = json.loads((self.folder / "code.meta.json").read_text())
        self.assertEqual(meta["recipe"], result["recipe"])

    def test_a_stored_code_is_used_in_any_order_of_coordinates(self):
        self.store("K2^4,4^1_5_1_M8.txt", [word[::-1] for word in PERFECT])
        result = self.result("construct -q 2,4,2^3,5 -R 2 --store store")
        self.assertLessEqual(result["size"], 8)
        result = self.result("construct -q 2,4,2^3,3 -R 1 --store store")
        self.assertLessEqual(result["size"], 24)
        self.assertIn("stored code", result["recipe"])
        self.assertEqual(harness.uncovered(self.words(result), [2, 4, 2, 2, 2, 3], 1), 0)

    def test_a_damaged_code_is_passed_over(self):
        self.store(words=[*PERFECT[:-1], "31000"])
        done = self.hamcover(f"construct {PERFECT_CELL} --store store -o -")
        self.assertIn("does not count", done.stderr)
        self.assertEqual(harness.uncovered(done.stdout.split(), [4, 2, 2, 2, 2], 1), 0)

    def test_an_installed_program_finds_its_records(self):
        self.store(folder="share/hamcover/records")
        (self.folder / "bin").mkdir()
        program = shutil.copy(harness.HAMCOVER, self.folder / "bin")
        del os.environ["HAMCOVER_RECORDS"]
        command = [program, "construct", *PERFECT_CELL.split()]
        self.assertIn(PERFECT_NAME, subprocess.check_output(command, cwd=self.folder, text=True))

    def test_refusals(self):
        notes = self.write("notes.txt", "mine\n")
        self.refused("--force", "construct -q 3 -n 4 -R 1 -o notes.txt")
        self.assertEqual(notes.read_text(), "mine\n")
        self.refused("2^28", "construct -q 2 -n 45 -R 1")
        self.refused("-R is missing", "construct -q 2 -n 5")


if __name__ == "__main__":
    harness.main()
