#!/usr/bin/env python3
"""Runs the default and each named classical algorithm on a suite, and prints a Markdown table."""

import argparse
import csv
import json
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOLVED, REFUSED, LIMIT_REACHED = 0, 2, 4


@dataclass
class Run:
    refused: bool
    cost: float | None


def classical_algorithms(program: Path) -> list[str]:
    listing = json.loads(subprocess.check_output([program, "algorithms", "--format", "json"]))
    return [row["name"] for row in listing["algorithms"] if row["subject"] == "classical tasks"]


def run(program: Path, files: list[Path], algorithm: str, seconds: float) -> Run:
    flags = ["--format", "json", "--time-limit", f"{seconds:g}s", "--algorithm", algorithm]
    ended = subprocess.run([program, "plan", *files, *flags], capture_output=True, check=False)
    if ended.returncode not in (SOLVED, REFUSED, LIMIT_REACHED):
        raise RuntimeError(f"{algorithm} on {files[1]}: {ended.stderr!r}")
    cost = json.loads(ended.stdout)["plan"]["cost"] if ended.returncode == SOLVED else None
    return Run(ended.returncode == REFUSED, cost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with a suite.tsv")
    parser.add_argument("algorithms", nargs="*", help="default: all")
    parser.add_argument("--planyard", type=Path, default=ROOT / "build/release/bin/planyard")
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--unsolved", action="store_true", help="only what the default leaves")
    options = parser.parse_args()
    rows = csv.DictReader((options.folder / "suite.tsv").read_text().splitlines(), delimiter="\t")
    tasks = [[options.folder / row["domain"], options.folder / row["problem"]] for row in rows]

    def run_all(algorithm: str) -> list[Run]:
        with ThreadPoolExecutor(options.jobs) as pool:
            return list(
                pool.map(
                    lambda task: run(options.planyard, task, algorithm, options.seconds), tasks
                )
            )

    default = run_all("")
    print(f"The default solved {sum(own.cost is not None for own in default)} of {len(tasks)}\n")
    if options.unsolved:
        tasks = [task for task, own in zip(tasks, default, strict=True) if own.cost is None]
        default = [own for own in default if own.cost is None]
    print("| Algorithm | Solved | Refused | Cost | Beyond the default |\n|---|---|---|---|---|")
    for algorithm in options.algorithms or classical_algorithms(options.planyard):
        runs = run_all(algorithm)
        solved = [row for row in zip(tasks, runs, default, strict=True) if row[1].cost is not None]
        ratios = [named.cost / own.cost for _, named, own in solved if named.cost and own.cost]
        cost = f"{statistics.geometric_mean(ratios):.2f}" if ratios else ""
        beyond = " ".join(
            f"{task[1].parent.name}/{task[1].stem}" for task, _, own in solved if own.cost is None
        )
        refused = sum(named.refused for named in runs)
        print(f"| `{algorithm}` | {len(solved)} | {refused} | {cost} | {beyond} |", flush=True)


if __name__ == "__main__":
    main()
