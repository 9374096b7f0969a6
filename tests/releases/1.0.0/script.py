"""Uses every function, argument and attribute of the Python package of release 1.0.0."""

from pathlib import Path

import hamcover

STORE = Path(__file__).resolve().parent / "store"
LIMITS = {"threads": 1, "memory": 1 << 30}

code = hamcover.search(3, 4, 1, size=9, time=20, seed=1, method="auto", fresh=True, **LIMITS)
assert isinstance(code, hamcover.Code) and isinstance(code.words, list)
assert (code.size, code.covers, code.uncovered, code.seed) == (9, True, 0, 1)
assert all(isinstance(word, tuple) and len(word) == 4 for word in code.words)
assert isinstance(code.method, str) and isinstance(code.iterations, int)
again = hamcover.search(
    3, 4, 1, iterations=10, start=code.words, group=None, device=None, store=STORE, progress=print
)
assert again.words == code.words

seen = hamcover.verify(code.words + code.words[:1], 3, 4, 1, method="all", **LIMITS)
assert isinstance(seen, hamcover.Verification) and seen
assert (seen.size, seen.duplicates, seen.covers, seen.uncovered) == (9, 1, True, 0)
assert (seen.radius, seen.distance_counts) == (1, [9, 72])
assert not hamcover.verify(["000", "011"], [2, 2, 2], R=1)

proof = hamcover.prove(3, 5, 2, plain=False, time=60, progress=print, **LIMITS)
assert isinstance(proof, hamcover.Proof) and '"lambda"' in proof.certificate
assert (proof.lower_bound, proof.size_cap) == (8, 7) and proof.value > 7
for certificate in proof, proof.certificate, STORE / "K3_5_2_L8.json":
    verdict = hamcover.check(certificate)
    assert isinstance(verdict, hamcover.Verdict) and verdict and verdict.reason is None
    assert (verdict.q, verdict.n, verdict.R, verdict.lower_bound) == (3, 5, 2, 8)

(cell,) = hamcover.table(3, 5, 2, published=True, store=STORE)
assert cell == hamcover.Bounds(3, 5, 2, 8, 8, "keri2011", "keri2011")

for name in "FileError", "LimitError", "OutOfMemoryError", "StoppedError", "UnavailableError":
    assert issubclass(getattr(hamcover, name), hamcover.Error)
try:
    hamcover.search(1, 4, 1)
except hamcover.InputError:
    print("the script of 1.0.0 runs with", hamcover.__version__)
else:
    raise AssertionError("an alphabet of one symbol was taken")
