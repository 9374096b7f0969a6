"""The command `prove`: its answers, and what it does to files."""

import gzip
import json
import signal
import subprocess
import time
from fractions import Fraction

import harness

# The plain program gives less than the true value of 8, and the cap reaches it.
CELL = "prove -q 3 -n 5 -R 2"


class Prove(harness.CommandTest):
    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def bound_in(self, name):
        return self.result("check", name)["lower_bound"]

    def test_only_the_best_certificate_is_left_and_its_command_finds_it(self):
        result = self.result(CELL)
        expected = {"lower_bound": 8, "size_cap": 7, "best_known": 8, "complete": True}
        self.assertEqual({key: result[key] for key in expected}, expected)
        self.assertEqual([result["file"]], self.names())
        self.assertEqual(result["file"], "K3_5_2_L8.json")
        text = (self.folder / result["file"]).read_text()
        command = json.loads(text)["provenance"]["command"].removeprefix("hamcover")
        self.assertEqual(self.hamcover(command, "-o", "-").stdout, text)

    def test_a_plain_certificate_has_the_format_of_the_paper(self):
        result = self.result(CELL, "--plain", "-o", "c.json.gz")
        certificate = json.loads(gzip.decompress((self.folder / "c.json.gz").read_bytes()))
        self.assertEqual(list(certificate["problem"]), ["q", "n", "R", "lambda", "beta"])
        claim = certificate["claim"]
        value = Fraction(int(claim["sdp_bound_num"]), int(claim["sdp_bound_den"]))
        self.assertAlmostEqual(result["value"] ** 3, value, places=6)
        self.assertIsNone(result["size_cap"])

    def test_a_better_certificate_is_never_replaced(self):
        weaker = self.result(CELL, "--plain", "-o", "c.json")["lower_bound"]
        self.assertLess(weaker, self.result(CELL, "-o", "c.json")["lower_bound"])
        self.assertEqual(self.names(), ["c.json"])
        beside = self.result(CELL, "--plain", "-o", "c.json")["file"]
        self.assertEqual((self.bound_in("c.json"), self.bound_in(beside)), (8, weaker))
        self.result(CELL)
        self.assertEqual(self.bound_in(beside), weaker)
        self.result(CELL, "--plain", "-o", "c.json", "--force")
        self.assertEqual(self.bound_in("c.json"), weaker)

    def test_other_files_are_safe(self):
        notes = self.write("K3_5_2_L8.json", "notes")
        self.assertEqual(self.result(CELL)["file"], "K3_5_2_L8.2.json")
        self.refused("--force", CELL, "-o", notes)
        self.refused("--force", CELL, "--sdpa", notes)
        self.refused("is for K3(5,2)", "prove -q 2 -n 5 -R 1 -o K3_5_2_L8.2.json")
        self.refused("named for another cell", CELL, "-o", "K2_7_1_L16.json")
        self.refused("cannot write", CELL, "-o", "missing/c.json")
        self.refused("of its own", CELL, "-o", "c", "--sdpa", "c")
        self.assertEqual(notes.read_text(), "notes")
        self.assertEqual(len(self.names()), 2)

    def test_cells_outside_the_program_are_refused(self):
        self.refused("mixed", "prove -q 3^4,2^5 -R 2")
        self.refused("R >= n", "prove -q 3 -n 4 -R 4")
        self.refused("limit of 16", "prove -q 3 -n 17 -R 4")
        self.refused("--memory", "prove -q 3 -n 14 -R 4 --memory 10M")
        self.assertEqual(self.names(), [])

    def test_no_time_gives_no_certificate(self):
        result = self.result("prove -q 3 -n 12 -R 3 --time 0.001", status=1)
        self.assertEqual((result["lower_bound"], result["file"]), (None, None))
        self.assertEqual(self.names(), [])

    def test_an_interrupt_keeps_the_best_so_far(self):
        line = self.command("prove -q 13 -n 6 -R 2 --json --threads 1 --vector portable")
        with subprocess.Popen(line, cwd=self.folder, stdout=subprocess.PIPE) as process:
            while not list(self.folder.glob("K*")) and process.poll() is None:
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            result = json.loads(process.communicate()[0])
        self.assertEqual((process.returncode, result["complete"]), (0, False))
        self.assertEqual(self.bound_in(result["file"]), result["lower_bound"])

    def test_the_exported_program_is_well_formed_and_exact(self):
        self.result("prove -q 3 -n 4 -R 1 --plain --sdpa p.dat-s")
        heading, variables, _, orders, costs, *entries = (
            (self.folder / "p.dat-s").read_text().splitlines()
        )
        self.assertIn("K3(4,1)^3 >= 2^10 times", heading)
        self.assertEqual(len(costs.split()), int(variables))
        orders = [abs(int(order)) for order in orders.split()]
        for entry in entries:
            variable, block, i, j = map(int, entry.split()[:4])
            self.assertTrue(variable <= int(variables) and 1 <= i <= j <= orders[block - 1])
            denominator = Fraction(entry.split()[4]).denominator
            self.assertEqual(denominator & (denominator - 1), 0)


if __name__ == "__main__":
    harness.main()
