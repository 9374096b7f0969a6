"""The pool command, against a brute-force count of the misses."""

import itertools

from harness import CommandTest, main

PICKS = "1X 1X2 2 12 1X2 X2 1X2"


def misses(tickets, outcome):
    return min(sum(a != b for a, b in zip(t, outcome, strict=True)) for t in tickets)


class PoolTest(CommandTest):
    def test_three_triples_and_three_doubles_take_24_tickets(self):
        result = self.result(f"pool {PICKS} --misses 1 -M 24 --time 1m --threads 1")
        self.assertEqual(len(set(result["tickets"])), 24)
        counts = [misses(result["tickets"], x) for x in itertools.product(*PICKS.split())]
        self.assertEqual(result["distance_counts"], [counts.count(0), counts.count(1)])
        self.assertEqual(max(counts), 1)

    def test_printed_tickets_can_be_checked_as_they_are(self):
        line = "pool 1X2 1X2 X 1X2 1X2 --misses 1"
        printed = self.hamcover(line).stdout
        self.assertIn("at least 4 of 5 right", printed)
        self.assertIn("Fewer tickets cannot", printed)
        self.assertEqual(self.result(line, "--check", "-", input=printed)["size"], 9)

    def test_csv_holds_only_tickets_and_replaces_nothing_unasked(self):
        line = "pool 12 X --misses 0"
        table = "Match 1,Match 2\n1,X\n2,X\n"
        self.assertEqual(self.hamcover(line, "--format", "csv").stdout, table)
        path = self.write("tickets.csv", "mine")
        self.refused("--force", line, "-o", path)
        self.assertEqual(path.read_text(), "mine")
        self.hamcover(line, "-o", path, "--force")
        self.assertEqual(path.read_text(), table)
        self.assertTrue(self.result(line, "--check", path)["covers"])

    def test_a_broken_guarantee_comes_with_an_outcome(self):
        tickets = ["1122", "XX12", "22X1"]
        path = self.write("mine.csv", "\r\n".join(map(";".join, tickets)).lower().encode("utf-16"))
        line = "pool 1X2 1X 12 2 --check"
        result = self.result(line, path, "--misses", 1, status=1)
        counts = [misses(tickets, x) for x in itertools.product("1X2", "1X", "12", "2")]
        self.assertEqual(result["uncovered"], sum(count > 1 for count in counts))
        self.assertEqual(misses(tickets, result["worst_outcome"]), max(counts))
        told = self.hamcover(line, path, "--misses", 1, status=1).stdout
        self.assertIn(f"if the matches end {result['worst_outcome']}", told)
        self.assertIn("outside your picks: 1", told)
        self.assertEqual(self.result(line, path)["radius"], max(counts))

    def test_too_few_tickets_is_a_no(self):
        self.assertEqual(self.result("pool 1X2 1X2 --misses 1 -M 2", status=1)["size"], 3)

    def test_bad_input(self):
        self.refused("--misses is missing", "pool 1X2 1X")
        self.refused("match 2", "pool 1X2 1Y --misses 1")
        self.refused("line 2", "pool 1X 1X 1X --check", self.write("short.txt", "1X1\n1X\n"))
        self.refused("takes no -o", "pool 1X --check short.txt -o out.txt")
        self.refused("memory", "pool --misses 2" + " 1X2" * 30)


if __name__ == "__main__":
    main()
