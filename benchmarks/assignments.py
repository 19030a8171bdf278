"""One batch of all the shipped assignments, timed and with its memory watched.

    python benchmarks/assignments.py FOLDER [options of cadgen batch]

The complete packages take about 13 GB. Give an empty folder, or finished rows are skipped.
"""

import argparse
import csv
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from cadgen.resources import data_folder

SAMPLE_S = 1.0
SHARES = 5  # of the run, each with its own peak


def write_joined(path: Path) -> int:
    """The shipped tables as one, which has the columns of them all. Returns its number of rows."""
    tables = (each.read_text("utf-8") for each in sorted(data_folder("assemblies").glob("*.csv")))
    rows = [row for table in tables for row in csv.DictReader(table.splitlines())]
    # Variant by variant, so that every scheme is met early and each share of the run has the same mix.
    rows.sort(key=lambda row: row["name"].partition("-")[2], reverse=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
        writer.writeheader()
        writer.writerows(rows)
    return len(rows)


def watch(batch: subprocess.Popen[bytes]) -> list[tuple[int, int]]:
    """Until it ends: the bytes that the batch's own process holds, and those of its largest worker."""
    samples, process = [], psutil.Process(batch.pid)
    while batch.poll() is None:
        with suppress(psutil.NoSuchProcess):  # a worker is being replaced
            workers = [each.memory_info().rss for each in process.children(recursive=True)]
            samples.append((process.memory_info().rss, max(workers, default=0)))
        time.sleep(SAMPLE_S)
    return samples


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    arguments, options = parser.parse_known_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    table = arguments.folder / "assignments.csv"
    rows, start = write_joined(table), time.perf_counter()
    batch = subprocess.Popen(
        [sys.executable, "-m", "cadgen", "batch", table, "-o", arguments.folder, *options]
    )
    samples = watch(batch)
    seconds = time.perf_counter() - start
    print(
        f"{rows} rows in {seconds / 60:.1f} min, {seconds / rows:.1f} s each; exit status {batch.returncode}"
    )
    shares = [samples[k * len(samples) // SHARES : (k + 1) * len(samples) // SHARES] for k in range(SHARES)]
    for index, whose in enumerate(("the batch", "a worker")):
        peaks = (f"{max(sample[index] for sample in share) / 1e9:.2f}" for share in shares if share)
        print(f"Peak memory of {whose}, from the start to the end: {', '.join(peaks)} GB")
    return batch.returncode


if __name__ == "__main__":
    sys.exit(main())
