"""The verify command, on codes whose covering radius is known."""

import itertools
import math
import signal
import subprocess

from harness import CommandTest, main, uncovered

HAMMING = ["0000", "0111", "0222", "1012", "1120", "1201", "2021", "2102", "2210"]
METHODS = ["auto", "balls", "split", "distance", "dilation", "syndromes", "all"]


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


class Words(CommandTest):
    def test_a_cover_is_reported_in_full(self):
        self.write("K3_4_1_M9.txt", "\n".join(["A title", *HAMMING, "0000"]))
        expected = {"q": 3, "n": 4, "R": 1, "size": 9, "duplicates": 1, "skipped_lines": 1}
        expected |= {"covers": True, "uncovered": 0, "radius": 1, "distance_counts": [9, 72]}
        found = self.result("verify K3_4_1_M9.txt")
        self.assertEqual({key: found[key] for key in expected}, expected)
        self.assertEqual(found["best_known"], 9)
        done = self.hamcover("verify K3_4_1_M9.txt")
        self.assertIn("K3(4,1) <= 9", done.stdout)
        self.assertIn("line 1: skipped as a title: A title", done.stderr)

    def test_every_method_finds_the_holes_of_a_mixed_space(self):
        words = ["00000", "12111", "21010"]
        self.write("code", "\n".join(words))
        missing = uncovered(words, [3, 3, 2, 2, 2], 2)
        for method in METHODS:
            found = self.result(
                "verify code -q 3^2,2^3 -R 2 --uncovered 99 --method", method, status=1
            )
            self.assertEqual((found["covers"], found["uncovered"]), (False, missing))
            self.assertEqual(len(set(found["holes"])), missing)
            for hole, word in itertools.product(found["holes"], words):
                self.assertGreater(sum(a != b for a, b in zip(hole, word, strict=True)), 2)

    def test_without_a_radius_it_finds_one(self):
        found = self.result("verify - -q 2", input="00000\n11111\n")
        self.assertEqual((found["R"], found["radius"]), (2, 2))
        self.refused("give -R", "verify - -q 2 --uncovered 1", input="00\n")
        self.refused("standard input: the alphabet is missing", "verify -", input="00\n")

    def test_a_size_must_be_exact_and_the_worst_status_counts(self):
        for name in "K3_4_1_M9.txt", "K3_4_1_M8.txt", "q3_n4_R1_M10":
            self.write(name, "\n".join(HAMMING))
        self.assertIn("WRONG SIZE", self.hamcover("verify K3_4_1_M8.txt", status=1).stdout)
        self.hamcover("verify K3_4_1_M9.txt -M 10", status=1)
        self.hamcover("verify K3_4_1_M9.txt -R 0", status=1)
        self.hamcover("verify q3_n4_R1_M10 K3_4_1_M9.txt", status=1)
        found = self.results("verify absent K3_4_1_M8.txt K3_4_1_M9.txt", status=2)
        self.assertEqual(len(found), 2)
        self.refused("a file is missing", "verify")

    def test_cosets_are_found_in_a_bare_list_of_words(self):
        """Words at the radius from four Hamming codes side by side miss each of the four."""
        words = ["".join(parts) for parts in itertools.product(HAMMING, repeat=4)]
        self.write("cosets", "\n".join(words))
        found = self.result("verify cosets -q 3 -R 3 --method syndromes", status=1)
        self.assertEqual((found["method"], found["uncovered"]), ("syndromes", 72**4))

    def test_an_interrupt_is_no_verdict(self):
        self.write("code", "A title\n" + "\n".join(f"{i**7:014d}"[-14:] for i in range(2000)))
        command = self.command("verify code -q 10 -R 7 --threads 1")
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=self.folder, text=True, **pipes) as process:
            self.assertIn("title", process.stderr.readline())
            process.send_signal(signal.SIGINT)
            output, notes = process.communicate(timeout=60)
        self.assertEqual((process.returncode, output), (2, ""))
        self.assertIn("stopped", notes)


class Matrices(CommandTest):
    def test_reed_solomon_over_gf8_has_radius_3(self):
        powers = [1, 2, 4, 3, 6, 7, 5]
        self.write("G", lines([powers[i * j % 7] for j in range(7)] for i in range(4)))
        for method in "auto", "dilation":
            found = self.result("verify G -q 8 --generator --method", method)
            self.assertEqual((found["size"], found["radius"]), (8**4, 3))

    def test_a_check_matrix_over_gf4_has_16_cosets(self):
        self.write("H", "1 0 2\n0 1 3\n1 1 1\n")
        found = self.result("verify H -q 4 --parity-check")
        self.assertEqual((found["syndromes"], found["radius"]), (16, 2))
        self.assertIn("16 cosets", self.hamcover("verify H -q 4 --parity-check").stdout)

    def test_a_long_hamming_code_has_exact_counts(self):
        self.write("H", lines([column >> i & 1 for column in range(1, 1024)] for i in range(10)))
        found = self.result("verify H -q 2 -R 0 --parity-check --uncovered 2", status=1)
        self.assertEqual(found["distance_counts"], [2**1013, 1023 * 2**1013])
        self.assertEqual((found["size"], found["uncovered"]), (2**1013, 1023 * 2**1013))
        self.assertEqual([len(hole) for hole in found["holes"]], [1023, 1023])
        self.refused("cannot be listed", "verify H -q 2 --parity-check --method all")

    def test_a_long_generator_matrix_over_a_ring(self):
        """Sums of neighbours generate the words of even length whose alternating sum is zero."""
        self.write("G", lines([int(j in (i, i + 1)) for j in range(100)] for i in range(99)))
        found = self.result("verify G -q 6 --generator --ring")
        self.assertEqual(found["distance_counts"], [6**99, 5 * 6**99])

    def test_the_repetition_code_has_binomial_counts(self):
        self.write("G", "1" * 17)
        found = self.result("verify G -q 2 --generator")
        self.assertEqual(found["distance_counts"], [2 * math.comb(17, d) for d in range(9)])

    def test_inspect_gives_the_weights_of_short_and_long_codes(self):
        self.write("hexacode", "1 0 0 1 2 2\n0 1 0 2 1 2\n0 0 1 2 2 1\n")
        found = self.result("inspect hexacode -q 4 --generator")
        self.assertEqual(found["weight_distribution"], [1, 0, 0, 0, 45, 0, 18])
        self.assertEqual((found["syndromes"], len(found["covered_alone"])), (64, 64))
        self.write("H", lines([column >> i & 1 for column in range(1, 128)] for i in range(7)))
        found = self.result("inspect H -q 2 --parity-check")
        self.assertEqual((found["radius"], found["minimum_distance"]), (1, 3))
        self.assertEqual(found["weight_distribution"][:4], [1, 0, 0, 127 * 126 // 6])
        self.assertEqual(sum(found["weight_distribution"]), 2**120)

    def test_too_many_syndromes_are_refused_at_once(self):
        self.write("H", lines([int(i == j) for j in range(70)] for i in range(34)))
        self.refused("2^33 syndromes", "verify H -q 2 --parity-check")
        self.write("H", lines([int(i == j) for j in range(70)] for i in range(33)))
        self.refused("--memory", "verify H -q 2 --parity-check --memory 1G")


if __name__ == "__main__":
    main()
