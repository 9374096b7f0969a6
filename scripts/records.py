#!/usr/bin/env python3
"""Writes data/records.tsv and docs/records.md from the files in records/."""

import argparse
import csv
import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

NAME = re.compile(r"K([\d,^]+)_(\d+)_(\d+)_([ML])(\d+)(\.\d+)?(\.txt|\.json|\.json\.gz)")
PAPER = "marosi2026"
MOST_BYTES = 30_000_000

Cell = tuple[str, int, int]


@dataclass(frozen=True)
class Record:
    cell: Cell
    side: str
    value: int
    path: Path
    published: int
    source: str
    listed: bool

    @property
    def is_new(self) -> bool:
        """Only a bound that some source lists can be beaten."""
        return self.listed and self.lead(self.published) > 0

    def lead(self, other: int) -> int:
        return other - self.value if self.side == "upper" else self.value - other


def table(hamcover: Path, *options: object) -> str:
    command = [str(word) for word in (hamcover, "table", "--quiet", *options)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0 or done.stderr:
        sys.exit(done.stderr.strip() or f"{' '.join(command)} failed")
    return done.stdout


def published_rows(hamcover: Path, *options: object) -> dict[Cell, dict[str, Any]]:
    rows = map(json.loads, table(hamcover, "--published", "--json", *options).splitlines())
    return {(str(row["q"]), row["n"], row["R"]): row for row in rows}


def read_records(hamcover: Path, folder: Path) -> list[Record]:
    known = published_rows(hamcover)
    records: dict[tuple[Cell, str], Record] = {}
    for path in folder.glob("K*"):
        if not (name := NAME.fullmatch(path.name)):
            continue
        q, n, radius = cell = name[1], int(name[2]), int(name[3])
        side = "upper" if name[4] == "M" else "lower"
        if (cell, side) in records:
            sys.exit(f"keep only the better of {path} and {records[cell, side].path}")
        row = known.get(cell) or published_rows(hamcover, "-q", q, "-n", n, "-R", radius)[cell]
        source = f"{row[side + '_source']} {row[side + '_key']}".strip()
        records[cell, side] = Record(
            cell, side, int(name[5]), path, row[side], source, row["listed"]
        )
    return sorted(records.values(), key=lambda one: (len(one.cell[0]), one.cell, one.side))


def sheet(records: list[Record]) -> str:
    lines = ["# Written by scripts/records.py.", "q\tn\tR\tside\tvalue\tfile"]
    for one in records:
        fields = (*one.cell, one.side, one.value, f"records/{one.path.name}")
        lines.append("\t".join(map(str, fields)))
    return "\n".join(lines) + "\n"


def read_sheet(path: Path) -> list[dict[str, str]]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader((line for line in lines if line[:1] != "#"), delimiter="\t"))


def summary_row(records: list[Record], side: str, claims: list[dict[str, str]]) -> str:
    ours = {one.cell: one for one in records if one.side == side}
    paper = {
        (claim["q"], int(claim["n"]), int(claim["R"])): int(claim["value"])
        for claim in claims
        if claim["source"] == PAPER and claim["side"] == side
    }
    beaten = {cell for cell, one in ours.items() if one.is_new}
    reached = [cell for cell in paper if cell in ours and ours[cell].lead(paper[cell]) >= 0]
    return (
        f"| {side} | {len(beaten)} | {len(beaten & paper.keys())} of {len(paper)} "
        f"| {len(reached)} of {len(paper)} |"
    )


def method_link(record: Record) -> str:
    meta = record.path.with_suffix(".meta.json")
    if record.side == "lower":
        return "prove"
    if not meta.exists():
        return ""
    method = json.loads(meta.read_text(encoding="utf-8")).get("method", "search")
    return f"[{method}](../records/{quote(meta.name)})"


def section(title: str, records: list[Record]) -> list[str]:
    if not records:
        return []
    lines = ["", f"## {title}", "", "| Cell | hamcover | Published | Source | Gain | Found by |"]
    lines.append("| --- | ---: | ---: | --- | ---: | --- |")
    for one in records:
        q, n, radius = one.cell
        sign, lead = "≤" if one.side == "upper" else "≥", one.lead(one.published)
        lines.append(
            f"| K{q}({n},{radius}) | {sign} [{one.value}](../records/{quote(one.path.name)}) "
            f"| {one.published} | {one.source} | {lead} ({lead / one.published:.2%}) "
            f"| {method_link(one)} |"
        )
    return lines


def page(records: list[Record], data: Path, date: str) -> str:
    claims = read_sheet(data / "published.tsv")
    new = [one for one in records if one.is_new]
    lines = [
        "# Records",
        "",
        "<!-- Written by scripts/records.py. -->",
        "",
        f"These bounds are not in the sources we know, which were compiled up to {date}. Others",
        "may have found them too. Each stands beside the best published bound, after",
        "[closure under the rules](table.md); a letter after a source is Kéri's key. A code's",
        "`.meta.json` and a certificate's own text hold the command that finds it; a `note` there",
        "marks a code that an earlier build found. This verifies every file again:",
        "",
        "    hamcover table --store records --verify",
        "",
        "| Side | New bounds | New, in Marosi's cells | At least as good as Marosi's |",
        "| --- | ---: | ---: | ---: |",
        summary_row(records, "upper", claims),
        summary_row(records, "lower", claims),
        *section("Upper bounds", [one for one in new if one.side == "upper"]),
        *section("Lower bounds", [one for one in new if one.side == "lower"]),
        *section("Other files", [one for one in records if one not in new]),
        "",
        "## Sources",
        "",
        *(f"- {row['source']}: {row['reference']}" for row in read_sheet(data / "sources.tsv")),
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    project = Path(__file__).resolve().parents[1]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if they are out of step")
    parser.add_argument("--hamcover", type=Path, default=project / "build" / "hamcover")
    parser.add_argument("--root", type=Path, default=project, help="the checkout to work on")
    given = parser.parse_args()
    folder = given.root / "records"
    if sum(path.stat().st_size for path in folder.glob("*")) > MOST_BYTES:
        sys.exit(f"{folder} holds more than {MOST_BYTES} bytes")
    # Reading the folder as a store verifies it, and any complaint ends the script.
    store = ["--store", folder] if folder.is_dir() and not given.check else []
    date = re.findall(r"\d{4}-\d\d-\d\d", table(given.hamcover, *store))[-1]
    records = read_records(given.hamcover, folder)
    texts = {
        given.root / "data" / "records.tsv": sheet(records),
        given.root / "docs" / "records.md": page(records, given.root / "data", date),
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
