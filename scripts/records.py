#!/usr/bin/env python3
"""Keeps records/ in order, and writes data/records.tsv and docs/records.md from it."""

import argparse
import csv
import json
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

NAME = re.compile(r"K([\d,^]+)_(\d+)_(\d+)_([ML])(\d+)(\.txt|\.json|\.json\.gz)")
PAPER = "marosi2026"
MOST_BYTES = 40_000_000

Cell = tuple[str, int, int]
Row = dict[str, Any]


@dataclass(frozen=True)
class File:
    cell: Cell
    side: str
    value: int
    path: Path

    @property
    def place(self) -> str:
        """Where it belongs in records/."""
        folder = f"q{self.cell[0]}" if self.cell[0].isdigit() else "mixed"
        return f"{folder}/{self.path.name}"

    @property
    def method(self) -> str:
        if self.side == "lower" or self.path.suffix != ".json":
            return "prove" if self.side == "lower" else "search"
        provenance = json.loads(self.path.read_text(encoding="utf-8")).get("provenance", {})
        return str(provenance.get("method", "search"))


def lead(side: str, value: int, other: int) -> int:
    return other - value if side == "upper" else value - other


def list_files(folder: Path) -> list[File]:
    names = ((NAME.fullmatch(path.name), path) for path in sorted(folder.rglob("K*")))
    return [
        File((m[1], int(m[2]), int(m[3])), "upper" if m[4] == "M" else "lower", int(m[5]), path)
        for m, path in names
        if m
    ]


def best_files(files: list[File]) -> dict[tuple[Cell, str], File]:
    """Of equals, the first."""
    best: dict[tuple[Cell, str], File] = {}
    for one in files:
        if lead(one.side, one.value, best.setdefault((one.cell, one.side), one).value) > 0:
            best[one.cell, one.side] = one
    return best


def table(hamcover: Path, *options: object) -> str:
    command = [str(word) for word in (hamcover, "table", "--quiet", *options)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0 or done.stderr:
        sys.exit(done.stderr.strip() or f"{' '.join(command)} failed")
    return done.stdout


def rows_of(hamcover: Path, *options: object) -> dict[Cell, Row]:
    rows = map(json.loads, table(hamcover, "--json", *options).splitlines())
    return {(str(row["q"]), row["n"], row["R"]): row for row in rows}


def tidy(hamcover: Path, folder: Path, stores: list[Path]) -> None:
    """Brings the best file of each cell and side to its place. Only verified files beat others."""
    own = list_files(folder)
    offered = [one for store in stores for one in list_files(store)]
    for store in (folder, *stores):
        table(hamcover, "--store", store)
    best = set(best_files(own + offered).values())
    for one in best:
        if (place := folder / one.place) != one.path:
            place.parent.mkdir(exist_ok=True)
            shutil.copyfile(one.path, place)
    for one in own:
        if one not in best or folder / one.place != one.path:
            one.path.unlink()


def sheet(files: list[File]) -> str:
    lines = ["# Written by scripts/records.py.", "q\tn\tR\tside\tvalue\tfile"]
    for one in files:
        lines.append("\t".join(map(str, (*one.cell, one.side, one.value, f"records/{one.place}"))))
    return "\n".join(lines) + "\n"


def read_sheet(path: Path) -> list[dict[str, str]]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader((line for line in lines if line[:1] != "#"), delimiter="\t"))


@dataclass(frozen=True)
class Record:
    cell: Cell
    side: str
    value: int
    published: Row
    file: File | None  # None for a bound that the rules derive from other files

    @property
    def method(self) -> str:
        return self.file.method if self.file else "rule"

    def line(self) -> str:
        (q, n, radius), side, published = self.cell, self.side, self.published[self.side]
        value = f"[{self.value}](../records/{quote(self.file.place)})" if self.file else self.value
        source = f"{self.published[side + '_source']} {self.published[side + '_key']}".strip()
        gain = lead(side, self.value, published) / published
        fields = (f"K{q}({n},{radius})", value, published, source, f"{gain:.2%}", self.method)
        return f"| {' | '.join(map(str, fields))} |"


def find_records(files: list[File], ours: dict[Cell, Row], known: dict[Cell, Row]) -> list[Record]:
    """Only a bound that some source lists can be beaten."""
    backing = {(one.cell, one.side, one.value): one for one in files}
    return [
        Record(cell, side, ours[cell][side], row, backing.get((cell, side, ours[cell][side])))
        for side in ("upper", "lower")
        for cell, row in known.items()
        if row["listed"] and lead(side, ours[cell][side], row[side]) > 0
    ]


def summary_row(records: list[Record], side: str, claims: list[dict[str, str]]) -> str:
    cells = {one.cell for one in records if one.side == side}
    mixed = sum(not cell[0].isdigit() for cell in cells)
    paper = {
        (claim["q"], int(claim["n"]), int(claim["R"]))
        for claim in claims
        if claim["source"] == PAPER and claim["side"] == side
    }
    return f"| {side} | {len(cells) - mixed} | {mixed} | {len(cells & paper)} of {len(paper)} |"


def section(side: str, records: list[Record]) -> list[str]:
    return [
        *("", f"## {side.capitalize()} bounds", ""),
        "| Cell | hamcover | Published | Source | Gain | Found by |",
        "| --- | ---: | ---: | --- | ---: | --- |",
        *(one.line() for one in records if one.side == side),
    ]


def missing(known: dict[Cell, Row], ours: dict[Cell, Row]) -> list[str]:
    cells: dict[str, list[str]] = {}
    for (q, n, radius), row in known.items():
        if (
            row["listed"]
            and (size := int(ours[q, n, radius]["upper_constructible"])) > row["upper"]
        ):
            source = f"{row['upper_source']} {row['upper_key']}" if row["upper_key"] else "other"
            kind = "one alphabet" if q.isdigit() else "binary/ternary"
            cells.setdefault(f"{kind}, {source}", []).append(
                f"K{q}({n},{radius}) {size}/{row['upper']}"
            )
    return [
        *("", "## Codes that are not in hand", ""),
        "In these cells `construct` gives the first size, and the second is published.",
        "",
        *(f"- {source}: {'; '.join(listed)}" for source, listed in sorted(cells.items())),
    ]


def page(records: list[Record], lacking: list[str], data: Path, date: str) -> str:
    claims = read_sheet(data / "published.tsv")
    wins = Counter(one.method for one in records if one.side == "upper").most_common()
    hours = sum(float(row["core_hours"]) for row in read_sheet(data / "campaigns.tsv"))
    lines = [
        "# Records",
        "",
        "<!-- Written by scripts/records.py. -->",
        "",
        f"These bounds are not in the sources we know, which were compiled up to {date}. Others",
        "may have found them too. Each stands beside the best published bound, after",
        "[closure under the rules](table.md); a letter after a source is Kéri's key. A file holds",
        "the command that finds it. A bound found by a rule follows from other files:",
        "`table --explain` shows how, and `construct` writes its code. This verifies every file:",
        "",
        "    hamcover table --store records --verify",
        "",
        "| Side | New, over one alphabet | New, binary/ternary | New, in Marosi's cells |",
        "| --- | ---: | ---: | ---: |",
        summary_row(records, "upper", claims),
        summary_row(records, "lower", claims),
        "",
        f"The campaigns for upper bounds have had {hours:.1f} core-hours (`data/campaigns.tsv`).",
        "",
        "| Method | Upper records |",
        "| --- | ---: |",
        *(f"| {method} | {count} |" for method, count in wins),
        *section("upper", records),
        *section("lower", records),
        *lacking,
        "",
        "## Sources",
        "",
        *(f"- {row['source']}: {row['reference']}" for row in read_sheet(data / "sources.tsv")),
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    project = Path(__file__).resolve().parents[1]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stores", nargs="*", type=Path, help="take the better files of these")
    parser.add_argument("--check", action="store_true", help="fail if they are out of step")
    parser.add_argument("--hamcover", type=Path, default=project / "build" / "hamcover")
    parser.add_argument("--root", type=Path, default=project, help="the checkout to work on")
    given = parser.parse_args()
    folder, hamcover = given.root / "records", given.hamcover
    if not given.check:
        tidy(hamcover, folder, given.stores)
    if sum(path.stat().st_size for path in folder.rglob("*")) > MOST_BYTES:
        sys.exit(f"{folder} holds more than {MOST_BYTES} bytes")
    files = sorted(list_files(folder), key=lambda one: (len(one.cell[0]), one.cell, one.side))
    # When they are in step, the program has the folder's bounds built in.
    ours = rows_of(hamcover, *([] if given.check else ["--store", folder]))
    known = rows_of(hamcover, "--published")
    records = find_records(files, ours, known)
    date = re.findall(r"\d{4}-\d\d-\d\d", table(hamcover))[-1]
    texts = {
        given.root / "data" / "records.tsv": sheet(files),
        given.root / "docs" / "records.md": page(
            records, missing(known, ours), given.root / "data", date
        ),
    }
    for path, text in texts.items():
        if path.exists() and path.read_text(encoding="utf-8") == text:
            continue
        if given.check:
            sys.exit(f"{path} is out of step with {folder}: run scripts/records.py")
        path.write_text(text, encoding="utf-8")
        print(f"wrote {path}")


if __name__ == "__main__":
    main()
