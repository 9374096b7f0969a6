import csv
import io
import math
import re

import harness
from store_case import PERFECT, PERFECT_CELL, PERFECT_NAME, StoreTest


class Ledger(StoreTest):
    def test_json_and_csv_agree_on_every_cell(self):
        rows = self.results("table --published")
        sheet = csv.DictReader(io.StringIO(self.hamcover("table --published --format csv").stdout))
        self.assertGreaterEqual(len(rows), 1505)
        rows = [{**row, "listed": str(row["listed"]).lower()} for row in rows]
        as_text = [{key: str(value or "") for key, value in row.items()} for row in rows]
        self.assertEqual(as_text, list(sheet))

    def test_the_summary_counts_what_the_rows_say(self):
        rows, published = self.results("table -q 3"), self.results("table -q 3 --published")
        summary = self.result("table -q 3 --summary")
        pairs = list(zip(rows, published, strict=True))
        in_hand = sum(ours["upper_constructible"] <= known["upper"] for ours, known in pairs)
        records = sum(ours["lower"] > known["lower"] for ours, known in pairs)
        self.assertEqual((summary["cells"], summary["in_hand"]), (len(rows), in_hand))
        self.assertEqual(summary["lower_records"], records)
        gap = sum(math.log(row["upper"] / row["lower"]) for row in rows)
        self.assertAlmostEqual(summary["log_gap"], gap, places=3)

    def test_filters_and_aligned_text(self):
        lines = self.hamcover("table --published -n 3 -R 1").stdout.split("\n\n")[0].splitlines()
        alphabets = ["q", *map(str, range(2, 22)), "3^1,2^2", "3^2,2^1"]
        self.assertEqual([line.split()[0] for line in lines], alphabets)
        self.assertEqual(lines[-3].split()[:5], ["21", "3", "1", "221", "221"])
        self.assertEqual(len({line.index("keri2011") for line in lines[1:]}), 1)

    def test_explain_draws_the_tree_down_to_the_source(self):
        text = self.hamcover("table --published -q 17 -n 7 -R 2 --explain").stdout
        self.assertRegex(text, r"K17\(7,2\) <= 245208  longer code.*\n`- K17\(6,2\) <= 14424  keri")
        self.assertIn("key q, Rivas Soriano", text)
        self.assertIn("also K17(7,2) <= 252735", text)
        self.assertIn("G. Kéri, Tables", text)

    def test_cells_outside_the_ledger(self):
        (row,) = self.results("table --published -q 36 -n 3 -R 1")
        self.assertEqual((row["upper"], row["upper_standing"]), (648, "derived"))
        rows = self.results("table --published -q 5^2,2^2")
        self.assertEqual([row["R"] for row in rows], [1, 2, 3])
        self.assertEqual(len(self.results("table --published -q 25 -R 6")), 2)
        self.assertEqual(self.result("table -q 2 -n 63 -R 0")["upper"], str(2**63))

    def test_latex_escapes_its_text(self):
        text = self.hamcover(f"table {PERFECT_CELL} --format latex").stdout
        body = re.sub(r"(?m)^%.*\n", "", text)
        self.assertIn(r"4\^{}1,2\^{}4 & 5 & 1 & 8 &", body)
        self.assertNotRegex(body, r"[^\\][_^]")

    def test_bad_requests(self):
        self.refused("no cell of the ledger", "table -n 50")
        self.refused("exclude each other", "table --json --format csv")
        self.refused("--explain needs", "table --explain --format csv")
        self.refused("cannot read the store missing", "table --store missing")
        self.refused("were not found", "table --verify")


class Store(StoreTest):
    def test_a_file_counts_and_spreads_by_the_rules(self):
        self.store()
        row = self.result(f"table {PERFECT_CELL} --store store")
        self.assertEqual((row["upper"], row["upper_standing"]), (8, "verified"))
        self.assertEqual(row["upper_file"], f"store/{PERFECT_NAME}")
        self.assertGreater(
            self.result(f"table {PERFECT_CELL} --store store --published")["upper"], 8
        )
        self.assertEqual(
            self.result("table -q 2^4,4,5 -R 2 --store store")["upper_standing"], "derived"
        )
        self.assertEqual(self.result("table -q 4^2,2^4 -R 1 --store store")["upper"], 32)

    def test_only_a_listed_cell_can_be_improved(self):
        path = self.store()
        self.assertFalse(self.result(f"table {PERFECT_CELL} --store store")["listed"])
        self.assertNotIn("*", self.hamcover(f"table {PERFECT_CELL} --store store").stdout)
        text = self.hamcover("construct -q 5^3,2^2 -R 1").stdout
        self.assertIn("we know no published bound", text)
        self.assertNotIn("better", text + self.hamcover("verify", path).stdout)
        self.assertGreater(self.result("verify", path)["best_published"], 8)
        row = self.result("table -q 2^3,3^3 -R 1 --published")
        self.assertEqual((row["upper"], row["upper_key"], row["listed"]), (24, "b", True))

    def test_bad_files_are_reported_and_left_alone(self):
        bad = [
            self.store(words=[*PERFECT[:-1], "31000"]),
            self.store("K4^1,2^4_5_1_M9.txt"),
            self.store("K2_9_1_M2.txt", ["0" * 9, "1" * 9]),
            self.store("K3_5_2_L9.json", ["{"]),
            self.store("best.txt"),
        ]
        self.store("README.md")
        done = self.hamcover(f"table {PERFECT_CELL} --store store --json")
        self.assertNotIn('"verified"', done.stdout)
        self.assertIn("uncovered", done.stderr)
        self.assertIn("8 distinct words", done.stderr)
        done = self.hamcover("table --store store --verify", status=1)
        self.assertEqual(done.stderr.count("does not count"), len(bad))
        for path in bad:
            self.assertIn(path.name, done.stderr)
            self.assertTrue(path.exists())

    def test_a_query_verifies_only_what_it_rests_on(self):
        self.store(words=[*PERFECT[:-1], "31000"])
        self.assertEqual(self.hamcover("table -q 6 -n 3 -R 1 --store store").stderr, "")
        done = self.hamcover("table -q 4^2,2^4 -R 1 --store store --explain")
        self.assertIn("does not count", done.stderr)
        self.assertNotIn("store", done.stdout)

    def test_a_remembered_verdict_follows_the_content(self):
        self.hamcover("construct -q 2 -n 22 -R 1 -o store/K2_22_1_M262144.txt")
        self.hamcover("table -q 2 -n 22 -R 1 --store store")
        self.assertEqual(len(list(self.folder.glob("cache/hamcover/verified/*"))), 1)
        path = self.folder / "store/K2_22_1_M262144.txt"
        path.write_text(path.read_text().replace("0" * 22, "1" + "0" * 21, 1))
        self.assertIn("does not count", self.hamcover("table -q 2 -n 22 -R 1 --store store").stderr)

    def test_verify_lists_the_stored_cells(self):
        self.store()
        self.assertEqual(self.result("table --store store --verify")["upper"], 8)

    def test_a_path_stays_text_in_csv(self):
        self.store(folder='=a,"b')
        text = self.hamcover(f"table {PERFECT_CELL} --format csv --store", '=a,"b').stdout
        (row,) = csv.DictReader(io.StringIO(text))
        self.assertEqual(row["upper_file"], f'./=a,"b/{PERFECT_NAME}')


if __name__ == "__main__":
    harness.main()
