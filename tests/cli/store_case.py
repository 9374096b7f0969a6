"""A scratch store, with the shipped records and the user's cache out of the way."""

import os
from unittest import mock

from harness import CommandTest

# A perfect mixed code, 8 words at radius 1. No rule gives it, and no ledger has its cell.
PERFECT = ["00000", "01111", "10011", "11100", "20101", "21010", "30110", "31001"]
PERFECT_NAME = "K4^1,2^4_5_1_M8.txt"
PERFECT_CELL = "-q 4,2^4 -R 1"


class StoreTest(CommandTest):
    def setUp(self):
        super().setUp()
        (self.folder / "store").mkdir()
        settings = {"HAMCOVER_RECORDS": "", "XDG_CACHE_HOME": str(self.folder / "cache")}
        environment = mock.patch.dict(os.environ, settings)
        environment.start()
        self.addCleanup(environment.stop)

    def store(self, name=PERFECT_NAME, words=PERFECT, folder="store"):
        (self.folder / folder).mkdir(parents=True, exist_ok=True)
        return self.write(f"{folder}/{name}", "\n".join(words) + "\n")
