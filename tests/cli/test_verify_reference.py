"""The verify command, on other people's files."""

import re

from harness import CommandTest, main, reference_folder

# The options that each file needs, and its q, n, covering radius and size.
COMMUNITY = {
    "raval_code-27.txt": ("-q 4", 4, 8, 4, 27),
    "raval_reference_17_code.txt": ("-q 3", 3, 6, 2, 17),
    "alex_K5_7_3__85.txt": ("", 5, 7, 3, 85),
    "alex_K6_6_2__216.txt": ("", 6, 6, 2, 216),
    "fohn_K20_3_1536.hex": ("--input-format hex", 2, 20, 3, 1536),
    "justus_c18_5_50w.txt": ("--complements", 2, 18, 5, 50),
    "patzdorf_q10_n7_R5_M26.txt": ("", 10, 7, 5, 26),
    "patzdorf_q5_n10_R4_M625.json": ("", 5, 10, 4, 625),
    "patzdorf_q5_n10_R5_M162.json": ("", 5, 10, 5, 162),
    "wu_H_r10_n50.txt": ("-q 2 --parity-check", 2, 50, 2, 2**40),
    "wu_H_R3_r21_n303.txt": ("-q 2 --parity-check", 2, 303, 3, 2**282),
    "florath_ub-3-1-3-5-generated.yaml": ("", 3, 3, 1, 5),
}


class Published(CommandTest):
    def test_the_codes_of_the_paper_cover(self):
        paths = sorted((reference_folder() / "published/codes").glob("*.txt"))
        found = self.results("verify", *paths)
        self.assertEqual(len(found), 23)
        self.assertEqual([row["radius"] for row in found], [row["R"] for row in found])

    def test_the_code_pasted_from_the_appendix_covers(self):
        paper = (reference_folder() / "paper.tex").read_text()
        listing = re.search(
            r"\{\\scriptsize\s*\\begin\{verbatim\}\s*0143.*?\\end\{verbatim\}", paper, re.S
        )
        self.write("pasted", listing.group())
        self.hamcover("verify pasted -q 6 -n 8 -R 4 -M 166 --method all")

    def test_a_near_cover_has_five_holes(self):
        path = reference_folder() / "published/community/raval_near-cover-26-5-holes.txt"
        found = self.result("verify -q 4 -R 4 --uncovered 9 --method all", path, status=1)
        self.assertEqual((found["uncovered"], len(found["holes"])), (5, 5))

    def test_every_other_form_gives_what_its_authors_say(self):
        folder = reference_folder() / "published/community"
        for name, (options, *expected) in COMMUNITY.items():
            found = self.result(f"verify {options}", folder / name)
            self.assertEqual([found[key] for key in ("q", "n", "radius", "size")], expected, name)


if __name__ == "__main__":
    main()
