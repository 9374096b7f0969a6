"""The stand-alone checker of codes: against brute force, and on the shipped codes that it fits."""

import math
import random
import subprocess

import harness

CHECKER = harness.HAMCOVER.with_name("hamcover-check-code")
MOST_WORDS = 3**12


def check(alphabets, radius, text):
    command = [CHECKER, ",".join(map(str, alphabets)), str(len(alphabets)), str(radius)]
    return subprocess.run(command, input=text, capture_output=True, text=True)


def alphabets_of(cell):
    runs = [(run.split("^") + [cell["n"]])[:2] for run in str(cell["q"]).split(",")]
    return [int(q) for q, count in runs for _ in range(int(count))]


class CheckCode(harness.CommandTest):
    def test_it_agrees_with_brute_force(self):
        draw = random.Random(1)
        for _ in range(60):
            alphabets = [draw.randint(2, 4) for _ in range(draw.randint(1, 4))]
            words = ["".join(str(draw.randrange(q)) for q in alphabets) for _ in range(6)]
            radius = draw.randint(0, 2)
            left = harness.uncovered(words, alphabets, radius)
            done = check(alphabets, radius, "\n".join(words))
            self.assertEqual(done.returncode, left > 0)
            self.assertIn(f"leave {left} " if left else f"<= {len(set(words))}\n", done.stdout)

    def test_it_refuses_what_is_no_word(self):
        for text in ("002\n", "00\n", "000\n\n", "0 0 0\n"):
            self.assertEqual(check([2, 2, 2], 3, text).returncode, 2)

    def test_the_shipped_codes_have_the_size_that_the_table_promises(self):
        rows = (harness.PROJECT / "data/records.tsv").read_text().splitlines()
        filed = {tuple(row.split("\t")[:3]) for row in rows if "\tupper\t" in row}
        checked = 0
        for cell in self.results("table"):
            q, n, radius = (str(cell[key]) for key in "qnR")
            if (q, n, radius) not in filed or math.prod(alphabets_of(cell)) > MOST_WORDS:
                continue
            words = self.hamcover(f"construct -q {q} -n {n} -R {radius} --threads 1 -o -").stdout
            verdict = check(alphabets_of(cell), radius, words).stdout
            self.assertIn("VERIFIED", verdict, cell)
            self.assertLessEqual(int(verdict.split()[-1]), cell["upper_constructible"], cell)
            checked += 1
        self.assertGreater(checked, 100)


if __name__ == "__main__":
    harness.main()
