#!/usr/bin/env python3
"""Shows what a second thread gains on a suite. Runs one task at a time, so it needs two idle cores.

Arguments after the suite's folder go to `planyard`, as in `plan --mode optimal`.
"""

import argparse
import csv
import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

PLANYARD = Path(__file__).resolve().parents[2] / "build/release/bin/planyard"
# A shorter run is over before a second member of a portfolio starts.
LEAST_SECONDS = 0.05


@dataclass
class Run:
    seconds: float
    is_solved: bool
    cost: float


def run(words: list[str], threads: int) -> Run:
    start = time.perf_counter()
    ended = subprocess.run(
        [str(PLANYARD), *words, "--threads", str(threads), "--format", "json"], capture_output=True
    )
    seconds = time.perf_counter() - start
    answer = json.loads(ended.stdout or "{}")
    cost = answer.get("makespan") or answer.get("plan", {}).get("cost", 0)
    return Run(seconds, ended.returncode in (0, 3), float(cost))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("suite", type=Path)
    parser.add_argument("words", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    pairs = []
    with (options.suite / "suite.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            files = [str(options.suite / row[key]) for key in ("domain", "problem") if row.get(key)]
            words = [*options.words, *files, "--time-limit", f"{options.seconds}s"]
            if (alone := run(words, 1)).seconds >= LEAST_SECONDS:
                pairs.append((alone, run(words, 2)))
    print(
        f"{options.suite.name}: {len(pairs)} tasks; solved {sum(one.is_solved for one, _ in pairs)}"
        f" with one thread and {sum(two.is_solved for _, two in pairs)} with two"
    )
    both = [(one, two) for one, two in pairs if one.is_solved and two.is_solved]
    if both:
        print(f"  speed-up {geometric_mean(one.seconds / two.seconds for one, two in both):.2f}")
    if costs := [two.cost / one.cost for one, two in both if one.cost > 0 and two.cost > 0]:
        print(f"  cost with two over cost with one {geometric_mean(costs):.4f}")


if __name__ == "__main__":
    main()
