"""Greedy and rebuild as a user runs them."""

import os

from harness import CommandTest, main, uncovered

CELL = "search -q 3^3,4^2 -R 1 --fresh --seed 1"


class RebuildTest(CommandTest):
    def test_rebuild_improves_on_the_greedy_code(self):
        greedy = self.result(f"{CELL} --method greedy -o greedy.txt")
        rebuilt = self.result(
            f"{CELL} --method rebuild --from greedy.txt --iterations 300 -o r.txt"
        )
        self.assertLess(rebuilt["size"], greedy["size"])
        words = (self.folder / "r.txt").read_text().split()
        self.assertEqual(len(words), rebuilt["size"])
        self.assertEqual(uncovered(words, [3, 3, 3, 4, 4], 1), 0)

    def test_a_machine_without_a_device_says_so(self):
        (self.folder / "vendors").mkdir()
        bare = os.environ | {"OCL_ICD_VENDORS": str(self.folder / "vendors")}
        self.refused("leave out --device", f"{CELL} --method greedy --device any", env=bare)

    def test_too_little_memory_is_refused(self):
        self.refused("--memory", "search -q 10 -n 10 -R 5 --method rebuild --memory 2G")


if __name__ == "__main__":
    main()
