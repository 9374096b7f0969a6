"""Counting certificates: forgeries, the options of `prove`, and the commands that take them."""

import gzip
import json
import subprocess

import harness

STAND_ALONE = harness.HAMCOVER.with_name("hamcover-check")
GOOD = {
    "kind": "counting",
    "problem": {"q": 7, "n": 4, "R": 1},
    "claim": {"K_lower_bound": 117},
    "unit": "13",
    "terms": [[3, 1, 0, "21"]],
}


def cell(q, n, radius):
    return {"problem": {"q": q, "n": n, "R": radius}}


class Counting(harness.CommandTest):
    def verdict(self, changes, status):
        path = self.write("c.json", json.dumps(GOOD | changes))
        alone = subprocess.run([STAND_ALONE, path], capture_output=True, text=True)
        self.assertEqual(alone.returncode, status, alone.stdout + alone.stderr)
        return self.result("check", path, status=status)

    def assert_reasons(self, status, cases):
        for reason, changes in cases:
            with self.subTest(changes):
                result = self.verdict(changes, status)
                self.assertIn(reason, result["reason"])
                self.assertEqual((result["valid"], result["lower_bound"]), (False, None))

    def test_forms_of_the_same_certificate(self):
        for changes in (
            {},
            {"note": "free"},
            {"claim": {"K_lower_bound": 5}},
            {"terms": [[3, 1, 0, "20"], [3, 1, 0, "1"], [3, 1, 7, "9"]]},
            {"unit": "13" + "0" * 300, "terms": [[3, 1, 0, "21" + "0" * 300]]},
        ):
            result = self.verdict(changes, 0)
            self.assertEqual((result["kind"], result["lower_bound"]), ("counting", 117))

    def test_forgeries_are_rejected(self):
        self.assert_reasons(
            1,
            [
                ("above the 117", {"claim": {"K_lower_bound": 118}}),
                ("above the", cell(6, 4, 1)),
                ("above the", cell(7, 4, 2)),
                ("above the", {"unit": "1"}),
                ("above the 0", {"terms": []}),
                ("above the 0", {"terms": [[3, 1, 0, "9" * 99]], "unit": "1"} | cell(7, 5, 2)),
            ],
        )

    def test_malformed_files_are_refused(self):
        outside = (
            [2, 1, 0],
            [4, 1, 0],
            [3, 0, 0],
            [3, 2, 0],
            [3, 1, -1],
            [3, 1, 8],
            [2**32 + 3, 1, 0],
        )
        self.assert_reasons(
            2,
            [
                *(("out of range", {"terms": [[*term, "21"]]}) for term in outside),
                ("negative", {"terms": [[3, 1, 0, "22"], [3, 1, 0, "-1"]]}),
                ("[k, s, c, w]", {"terms": [[3, 1, 0]]}),
                ("digits", {"terms": [[3, 1, 0, 21.5]]}),
                ("positive", {"unit": "0"}),
                ("positive", {"unit": "-13"}),
                ("1 <= R <= n - 2", cell(7, 4, 0)),
                ("1 <= R <= n - 2", cell(7, 4, 3)),
                ("out of range", cell(7, 5, 1)),
                ("unknown key", {"problem": GOOD["problem"] | {"size_cap": 3}}),
                ("kind", {"kind": "other"}),
                ("profiles, past the limit", cell(36, 12, 9)),
                ("2^63", cell(7, 10**15, 1)),
            ],
        )

    def test_prove_reports_its_method_and_its_command_finds_the_file(self):
        result = self.result("prove K10(8,4) --method counting --set counting_most_rounds=999")
        expected = {"lower_bound": 317, "method": "counting", "size_cap": None, "complete": True}
        self.assertEqual({key: result[key] for key in expected}, expected)
        self.assertTrue(316 < result["value"] < 317)
        text = (self.folder / result["file"]).read_text()
        command = json.loads(text)["provenance"]["command"].removeprefix("hamcover")
        self.assertEqual(self.hamcover(command, "-o", "-").stdout, text)

    def test_the_default_stays_and_says_when_counting_gives_more(self):
        done = self.hamcover("prove K7(4,1) --json")
        self.assertEqual(json.loads(done.stdout)["method"], "sdp")
        self.assertIn("--method counting gives more: 117", done.stderr)
        self.assertNotIn("counting", self.hamcover("prove K2(6,1)").stderr)
        self.assertEqual(self.result("prove K7(4,1) --method best")["lower_bound"], 117)

    def test_cells_outside_the_theorem_or_the_limit_are_refused(self):
        self.refused("1 <= R <= n - 2", "prove K7(4,3) --method counting")
        self.refused("profiles, past the limit", "prove K36(12,9) --method counting")
        self.refused("plain", "prove K7(4,1) --method counting --plain")
        self.refused("--sdpa", "prove K7(4,1) --method counting --sdpa p")
        self.refused("--memory", "prove K2(63,61) --method counting --memory 10M")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_campaign_stores_one_and_the_table_reads_it(self):
        self.hamcover("campaign --store s --cells K7(4,1) --side lower --threads 1")
        (path,) = (self.folder / "s").rglob("K7_4_1_L117.*")
        self.assertEqual(self.result("check", path)["kind"], "counting")
        row = self.result("table K7(4,1) --store s")
        self.assertEqual((row["lower"], row["lower_standing"]), (117, "verified"))

    def test_only_a_valid_counting_certificate_is_printed_for_lean(self):
        good = self.write("good.json.gz", gzip.compress(json.dumps(GOOD).encode()))
        self.assertIn("117 ≤ C.length", self.hamcover("check --lean", good).stdout)
        forged = self.write("forged.json", json.dumps(GOOD | {"unit": "1"}))
        self.assertEqual(self.hamcover("check --lean", forged, status=1).stdout, "")
        self.refused("one file", "check --lean", good, good)
        self.refused("--json", "check --lean --json", good)
        self.refused("only a counting", "check --lean", self.result("prove K2(6,1)")["file"])


if __name__ == "__main__":
    harness.main()
