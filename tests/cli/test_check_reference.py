"""Other people's certificates."""

import json

import harness


class Reference(harness.CommandTest):
    def test_all_are_accepted_with_their_claims(self):
        folder = harness.reference_folder()
        paths = [*folder.glob("published/certificates/*.json"), *folder.glob("examples/*.json")]
        self.assertEqual(len(paths), 60)
        claims = [json.loads(path.read_text())["claim"]["K_lower_bound"] for path in paths]
        bounds = [result["lower_bound"] for result in self.results("check", *paths)]
        self.assertEqual(bounds, claims)


if __name__ == "__main__":
    harness.main()
