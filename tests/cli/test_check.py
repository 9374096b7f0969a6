"""Each way to forge or bloat a certificate, for `check` and for the separate executable."""

import copy
import gzip
import json
import resource
import subprocess

import harness

STAND_ALONE = harness.HAMCOVER.with_name("hamcover-check")


class Check(harness.CommandTest):
    @classmethod
    def setUpClass(cls):
        line = [harness.HAMCOVER, *["prove", "-q", "2", "-n", "6", "-R", "1", "-o", "-"]]
        cls.text = subprocess.run(line, capture_output=True, check=True).stdout
        cls.good = json.loads(cls.text)

    def edited(self, *edits):
        """A copy of the good certificate; each edit is a path of keys and then a new value."""
        certificate = copy.deepcopy(self.good)
        for *path, key, value in edits:
            place = certificate
            for step in path:
                place = place[step]
            if value is None:
                del place[key]
            else:
                place[key] = value
        return json.dumps(certificate)

    def verdict(self, content, status):
        path = self.write("c.json", content)
        alone = subprocess.run([STAND_ALONE, path], capture_output=True, text=True)
        self.assertEqual(alone.returncode, status, alone.stdout + alone.stderr)
        result = self.result("check", path, status=status)
        self.assertEqual(result["valid"], status == 0)
        self.assertIn(result["reason"] or "valid: K2(6,1)", alone.stdout + alone.stderr)
        return result

    def assert_reasons(self, status, cases):
        for reason, content in cases:
            with self.subTest(reason):
                result = self.verdict(content, status)
                self.assertIn(reason, result["reason"])
                self.assertIsNone(result["lower_bound"])

    def test_every_way_to_save_it_reads_the_same(self):
        pretty = json.dumps(self.good | {"note": 'é [[[\\"'}, indent=1, ensure_ascii=False)
        for content in (
            gzip.compress(self.text),
            gzip.compress(self.text[:99]) + gzip.compress(self.text[99:]),
            pretty.replace("\n", "\r\n").encode("utf-8-sig"),
            pretty.encode("utf-16"),
            ("\ufeff" + pretty).encode("utf-16-be"),
            self.edited(("claim", None)),
            self.edited(("kind", "sdp"), ("note", 10**30)),
            self.edited(("claim", {"K_lower_bound": 3})),
        ):
            result = self.verdict(content, 0)
            self.assertEqual([result[key] for key in ("q", "n", "R", "lower_bound")], [2, 6, 1, 12])
        self.assertTrue(self.result("check -", input=self.text.decode())["valid"])

    def test_forgeries_are_rejected(self):
        edit, good = self.edited, self.good
        huge = "9" * 200
        last = len(good["dual_psd"]) - 2  # of order 3, and not used

        def matrix(*rows):
            return edit(("dual_psd", last, [[str(entry) for entry in row] for row in rows]))

        self.assert_reasons(
            1,
            [
                ("above the 12", edit(("claim", "K_lower_bound", 13))),
                ("claimed value", edit(("claim", "sdp_bound_num", huge))),
                ("above the 1 ", edit(("den", huge))),
                ("denominator", edit(("den", "0"))),
                ("denominator", edit(("den", "-" + good["den"]))),
                ("multiplier 3 is negative", edit(("dual_lin", 3, "-1"))),
                ("exceeds the objective", edit(("dual_lin", 3, huge))),
                ("exceeds the objective", edit(("problem", "size_cap", 12))),
                ("multipliers for", edit(("dual_lin", 0, None))),
                ("multipliers for", edit(("dual_lin", [*good["dual_lin"], "0"]))),
                ("matrices for", edit(("dual_psd", 0, None))),
                ("matrices for", edit(("problem", "size_cap", None))),
                ("matrices for", edit(("problem", "q", 3))),
                ("has order 1", edit(("dual_psd", 0, [["1"]]))),
                ("not symmetric", matrix((1, 1, 0), (0, 1, 0), (0, 0, 1))),
                ("semidefinite", matrix((1, 0, 0), (0, 1, 0), (0, 0, -1))),
                ("semidefinite", matrix((0, 0, 1), (0, 0, 0), (1, 0, 9))),
                ("semidefinite", matrix((1, 1, 1), (1, 1, 2), (1, 2, 9))),
                ("semidefinite", matrix((3, -2, -2), (-2, 3, -2), (-2, -2, 3))),
                ("inequality 0", edit(("problem", "beta", 2))),
                ("inequality 0", edit(("problem", "beta", 0))),
                ("inequality 0", edit(("problem", "lambda", 1, 0))),
                ("inequality 0", edit(("problem", "lambda", 6, -1))),
                ("inequality 0", edit(("problem", "R", 2))),
                (
                    "inequality 1",
                    edit(("problem", "inequalities", [{"lambda": [5, 1, 1] + [0] * 4, "beta": 5}])),
                ),
            ],
        )

    def test_malformed_files_are_refused(self):
        edit = self.edited
        self.assert_reasons(
            2,
            [
                ("JSON", ""),
                ("JSON", self.text[:-9]),
                ("JSON", self.text + b"{}"),
                ("duplicate", self.text.replace(b'"R":1', b'"R":1,"R":2')),
                ("gzip", gzip.compress(self.text)[:-4]),
                ("problem is missing", "[]"),
                ("den is missing", edit(("den", None))),
                ("unknown key 'cap'", edit(("problem", "cap", 3))),
                ("unknown key 'q'", edit(("problem", "inequalities", [{"q": 3}]))),
                ("q: expected an integer", edit(("problem", "q", 2.0))),
                ("beta: expected an integer", edit(("problem", "beta", True))),
                ("q >= 2", edit(("problem", "q", 1))),
                ("R < n", edit(("problem", "R", 6))),
                ("n + 1 entries", edit(("problem", "lambda", [1, 1]))),
                ("size_cap", edit(("problem", "size_cap", 0))),
                ("square", edit(("dual_psd", 0, 0, 0, None))),
                ("K_lower_bound", edit(("claim", "K_lower_bound", 12.5))),
                ("sdp_bound_den", edit(("claim", "sdp_bound_den", "-1"))),
                *(("digits", edit(("dual_lin", 0, bad))) for bad in ("1e3", "1 2", "", "-", 0.5)),
            ],
        )

    def test_absurd_sizes_are_refused_in_little_memory(self):
        edit = self.edited
        sphere = {"lambda": [1, 1, 0, 0, 0, 0, 0], "beta": 1}
        self.assert_reasons(
            2,
            [
                ("limit of 16", edit(("problem", "n", 10**15))),
                ("2^63", edit(("problem", "q", 2**40))),
                ("2^40", edit(("problem", "lambda", 0, 2**62))),
                ("8 inequalities", edit(("problem", "inequalities", [sphere] * 8))),
                ("400 digits", edit(("den", "1" * 10**5))),
                ("order 35", edit(("dual_psd", 0, [[]] * 10**4))),
                ("levels", gzip.compress(b"[" * 10**6)),
                ("values", gzip.compress(b"[" + b"{}," * 10**6)),
                ("bytes", gzip.compress(b" " * 2**20) * 1000),
            ],
        )
        self.assertLess(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, 200_000)

    def test_the_memory_limit_is_obeyed(self):
        padded = self.write("c.json", self.edited(("note", [[]] * 200_000)))
        self.assertTrue(self.result("check --memory 100M", padded)["valid"])
        self.refused("--memory", "check --memory 10M", padded)
        self.refused("--memory", "check --memory 10M", self.write("c", gzip.compress(b" " * 2**24)))

    def test_several_files_give_the_worst_status(self):
        good, bad = self.write("good", self.text), self.write("bad", self.edited(("den", "0")))
        results = self.results("check", bad, good, status=1)
        self.assertEqual([result["valid"] for result in results], [False, True])
        self.refused("cannot read", "check", "missing", bad, good)
        self.refused("is missing", "check")
        self.assertEqual(subprocess.run([STAND_ALONE], capture_output=True).returncode, 2)


if __name__ == "__main__":
    harness.main()
