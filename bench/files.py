"""Reading and writing long lists of words, beside `wc`, in CPU time on one thread."""

from pathlib import Path

from measure import Setup, report, timed

LENGTH = 24
WORDS = 4_000_000
SHUFFLE = 10_368_889  # odd, so that its multiples differ


def rate(setup: Setup, path: Path, line: str) -> tuple[float, int]:
    """The best of three runs in MB of the file a second, and the peak memory."""
    words = line.replace("FILE", str(path)).split()
    command = [setup.hamcover if word == "hamcover" else word for word in words]
    best = min((timed(command, setup.scratch) for _ in range(3)), key=lambda run: run.cpu_seconds)
    if best.status != 0:
        raise RuntimeError(f"{line} ended with {best.status}")
    return path.stat().st_size / 1e6 / best.cpu_seconds, best.peak_bytes


def compare(setup: Setup, what: str, path: Path, line: str) -> None:
    ours, peak = rate(setup, path, f"hamcover {line} --threads 1 --quiet")
    theirs, _ = rate(setup, path, "wc FILE")
    what += f", {path.stat().st_size / 1e6:.0f} MB, peak {peak / 1e6:.0f} MB"
    report(what, f"{ours:.0f} MB/s", f"{theirs:.0f} MB/s", ours / theirs)


def run(setup: Setup) -> None:
    """Each time includes the verification of the words."""
    path = setup.scratch / "words.txt"
    compare(setup, "write", path, f"construct -q 2 -n {LENGTH - 2} -R 0 -o FILE --force")
    compare(setup, "read, sorted", path, "verify FILE -q 2")
    for what, start, between, end in [
        ("read, shuffled", "", "\n", "\n"),
        ("read, as JSON", '{"words": ["', '", "', '"]}'),
    ]:
        with path.open("w") as file:
            file.writelines(
                f"{between if i else start}{i * SHUFFLE % 2**LENGTH:0{LENGTH}b}"
                for i in range(WORDS)
            )
            file.write(end)
        compare(setup, what, path, "verify FILE -q 2")
