"""inspect against brute force and the Hamming code, and its group as the input of a search."""

import itertools
import random

from harness import CommandTest, main, uncovered

HAMMING = [
    "".join(word)
    for word in itertools.product("01", repeat=7)
    if all(sum(int(word[i - 1]) for i in range(1, 8) if i & bit) % 2 == 0 for bit in (1, 2, 4))
]


def distance(a, b):
    return sum(x != y for x, y in zip(a, b, strict=True))


class Inspect(CommandTest):
    def test_the_hamming_code(self):
        self.write("K2_7_1_M16.txt", "\n".join(HAMMING))
        found = self.result("inspect K2_7_1_M16.txt")
        self.assertEqual(found["distance_distribution"], [0, 0, 0, 56, 56, 0, 0, 8])
        self.assertEqual(found["group_order"], str(16 * 168))
        self.assertEqual(found["orbits"], [{"word": "0000000", "size": 16}])
        self.assertEqual(found["covered_alone"], dict.fromkeys(HAMMING, 8))
        self.assertEqual((found["covers"], found["redundant"]), (True, []))

    def test_text_names_the_redundant_word_and_needs_no_radius(self):
        self.write("code.txt", "\n".join([*HAMMING, "0000001"]))
        text = self.hamcover("inspect code.txt -q 2").stdout
        self.assertIn("17 words, a cover of K2(7,1)", text)
        self.assertIn("automorphism group of order 24:", text)
        self.assertTrue(text.endswith("redundant words: 1\n  0000001\n"), text)

    def test_random_codes_against_brute_force(self):
        draw = random.Random(1)
        for alphabets, radius in [([4, 3, 3, 2], 1), ([2] * 6, 2), ([5], 0), ([3] * 3, 4)]:
            space = ["".join(map(str, w)) for w in itertools.product(*map(range, alphabets))]
            code = sorted(draw.sample(space, min(12, len(space) - 1)))
            self.write("code.txt", "\n".join(code))
            found = self.result(
                "inspect code.txt -R", radius, "-q", ",".join(f"{q}^1" for q in alphabets)
            )
            owners = [[c for c in code if distance(c, x) <= radius] for x in space]
            alone = {c: owners.count([c]) for c in code}
            pairs = [distance(a, b) for a, b in itertools.combinations(code, 2)]
            self.assertEqual(found["covered_alone"], alone)
            self.assertEqual(found["redundant"], [c for c in code if alone[c] == 0])
            self.assertEqual(found["uncovered"], owners.count([]))
            self.assertEqual(
                found["distance_distribution"], [pairs.count(d) for d in range(len(alphabets) + 1)]
            )

    def test_its_group_serves_a_search(self):
        self.write("K2_7_1_M16.txt", "\n".join(HAMMING))
        self.write("group.txt", self.result("inspect K2_7_1_M16.txt")["group"])
        self.hamcover("search -q 2 -n 7 -R 1 -M 16 --fresh --group group.txt -o found.txt")
        found = (self.folder / "found.txt").read_text().split()
        self.assertEqual((len(found), uncovered(found, [2] * 7, 1)), (16, 0))

    def test_refusals(self):
        self.refused("a file is missing", "inspect")
        self.refused("nowhere.txt", "inspect nowhere.txt -q 2")
        self.write("long.txt", "0" * 50)
        self.refused("what each word covers alone", "inspect long.txt -q 2 -R 3")


if __name__ == "__main__":
    main()
