"""Times `cmed region import` on a made-up national list, beside a baseline: `python -m benchmarks.importing`."""

import csv
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import zipcodes
from xlsxwriter import Workbook

from benchmarks.machine import described

ROWS = 8000
HEADINGS = ["NAME", "CITY", "STATE", "ZIP", "COUNTY", "LATITUDE", "LONGITUDE", "TYPE", "STATUS", "TRAUMA", "TELEPHONE"]
UNREAD = 23  # the federal list has 34 columns
NAMES = ["{} GENERAL HOSPITAL", "{} MEMORIAL HOSPITAL", "MERCY MEDICAL CENTER", "ST MARY'S HOSPITAL OF {}"]
TRAUMA = ["NOT AVAILABLE"] * 6 + ["LEVEL IV", "LEVEL III", "LEVEL I ADULT, LEVEL II PEDIATRIC"]

BASELINE = """
import csv, sys, yaml
rows = csv.DictReader(open(sys.argv[1], newline=""))
kept = [{"name": r["NAME"], "town": r["CITY"], "location": {"lat": float(r["LATITUDE"]), "lon": float(r["LONGITUDE"])}}
        for r in rows]
print(yaml.dump(kept, Dumper=getattr(yaml, "CSafeDumper", yaml.SafeDumper)))
"""


def national_list() -> list[list[str]]:
    """Every row is an open emergency department, which is the most work, and one in ten has no position."""
    chance = random.Random(1)
    codes = chance.sample([each for each in zipcodes.list_all() if float(each["lat"] or 0)], ROWS)
    rows = [
        [
            chance.choice(NAMES).format(code["city"].upper()),
            *(code["city"].upper(), code["state"], code["zip_code"], code["county"].upper()),
            *((code["lat"], code["long"]) if number % 10 else ("-999", "-999")),
            *("GENERAL ACUTE CARE", "OPEN", chance.choice(TRAUMA), f"555-01{number % 100:02}"),
            *["NOT AVAILABLE"] * UNREAD,
        ]
        for number, code in enumerate(codes)
    ]
    return [[*HEADINGS, *(f"OTHER_{number}" for number in range(UNREAD))], *rows]


def saved(rows: list[list[str]], folder: Path) -> tuple[Path, Path, Path]:
    whole, short, book = folder / "list.csv", folder / "short.csv", folder / "list.xlsx"
    for path, these in ((whole, rows), (short, rows[:11])):
        with path.open("w", newline="") as out:
            csv.writer(out).writerows(these)
    with Workbook(book) as workbook:
        sheet = workbook.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
    return whole, short, book


def timed(arguments: list[object]) -> tuple[float, float]:
    """Seconds on the clock and on the processor, from the start of the process to its end."""
    before, began = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, check=True)
    return time.perf_counter() - began, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main(rounds: int = 3) -> None:
    with tempfile.TemporaryDirectory() as folder:
        whole, short, book = saved(national_list(), Path(folder))
        command = ["-m", "cmed", "region", "import"]
        cases = {
            "baseline: CSV to YAML, with no checks": ["-c", BASELINE, whole],
            "10 rows, which is mostly start-up": [*command, short],
            f"{ROWS:,} rows of CSV": [*command, whole],
            f"{ROWS:,} rows of XLSX": [*command, book],
        }
        runs = [[timed(arguments) for arguments in cases.values()] for _ in range(rounds)]
    print(f"| median of {rounds} | clock, s | processor, s |\n| --- | --- | --- |")
    for name, times in zip(cases, zip(*runs, strict=True), strict=True):
        print(f"| {name} | {median(each[0] for each in times):.1f} | {median(each[1] for each in times):.1f} |")
    print(f"\n{described()}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
