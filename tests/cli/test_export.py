"""The export command, and round trips through CBC and CaDiCaL where they are installed."""

import shutil
import subprocess
import unittest

from harness import CommandTest, main, uncovered

# On five binary coordinates: the cycle of the coordinates, with orbits of sizes 1 and 5.
CYCLE = "Group([ (1,3,5,7,9)(2,4,6,8,10) ])"
# The cell, its alphabets, and the fewest words.
CASES = [
    ("-q 3 -n 3 -R 1", [3] * 3, 5),
    ("-q 3^1,2^3 -R 1 --break-symmetry", [3, 2, 2, 2], 6),
    ("-q 2 -n 5 -R 1 --group cycle --break-symmetry", [2] * 5, 10),
]


class ExportTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("cycle", CYCLE)

    def solve(self, line):
        subprocess.run(line.split(), cwd=self.folder, capture_output=True, check=False)

    def assert_code(self, cell, alphabets, size):
        result = self.result(f"export {cell} --solution answer")
        words = (self.folder / result["file"]).read_text().split()
        self.assertEqual((result["size"], len(words)), (size, size))
        self.assertEqual(uncovered(words, alphabets, 1), 0)

    def assert_infeasible(self, cell):
        result = self.result(f"export {cell} --solution answer", status=1)
        self.assertEqual((result["solver_status"], result["file"]), ("infeasible", None))

    @unittest.skipUnless(shutil.which("cbc"), "CBC is not installed")
    def test_round_trips_through_cbc(self):
        for cell, alphabets, size in CASES:
            with self.subTest(cell):
                self.hamcover(f"export {cell} -o problem.lp --force")
                self.solve("cbc problem.lp solve solution answer")
                self.assert_code(cell, alphabets, size)
        self.hamcover("export -q 2 -n 4 -R 1 -M 3 -o few.lp")
        self.solve("cbc few.lp solve solution answer")
        self.assert_infeasible("-q 2 -n 4 -R 1")

    @unittest.skipUnless(shutil.which("cadical"), "CaDiCaL is not installed")
    def test_round_trips_through_cadical(self):
        for cell, alphabets, size in CASES:
            with self.subTest(cell):
                self.hamcover(f"export {cell} -M {size} -o problem.cnf --force")
                self.solve("cadical problem.cnf -w answer")
                self.assert_code(cell, alphabets, size)
                self.hamcover(f"export {cell} -M {size - 1} -o problem.cnf --force")
                self.solve("cadical problem.cnf -w answer")
                self.assert_infeasible(cell)

    def test_a_wrong_solution_is_never_saved(self):
        self.write("answer", "x1 1\nx2 1\n")
        result = self.result("export -q 2 -n 3 -R 1 --solution answer", status=1)
        self.assertEqual((result["covers"], result["uncovered"]), (False, 2))
        self.assertEqual(list(self.folder.glob("K*")), [])

    def test_the_problem_goes_to_standard_output(self):
        lines = self.hamcover("export -q 2 -n 3 -R 1").stdout.splitlines()
        self.assertIn(" cover1: x1 + x2 + x3 + x5 >= 1", lines)
        self.assertEqual(lines[-1], "End")

    def test_bad_input(self):
        self.refused("give -M", "export -q 2 -n 3 -R 1 --format cnf")
        self.refused("--force", "export -q 2 -n 3 -R 1 -o cycle")
        self.refused("needs -o", "export -q 2 -n 3 -R 1 --json")
        self.refused("the limit is", "export -q 6 -n 10 -R 4")
        self.refused("the limit is", "export -q 2 -n 31 -R 2 --group cycle")
        self.refused("cycle", "export -q 2 -n 3 -R 1 --group cycle")
        self.refused("no solver's solution", "export -q 2 -n 3 -R 1 --solution cycle")


if __name__ == "__main__":
    main()
