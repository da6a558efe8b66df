#!/usr/bin/env python3
"""Times refusals beyond the limits, and jobs of a usual size and of ten times that."""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

from growing_inputs import BEYOND_LIMITS, GROWING, Job

PLANYARD = Path(__file__).resolve().parents[2] / "build/release/bin/planyard"


def measure(job: Job) -> tuple[int, float, float]:
    """The exit code, seconds and resident MiB, of the best of three runs if they are short."""
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in job.files.items():
            Path(scratch, name).write_text(text)
        # The memory of a direct child would include this process's own.
        timed = ["/usr/bin/time", "--quiet", "--format=%M", "--output=peak", str(PLANYARD)]
        command = [*timed, job.command, *job.files, *job.flags, "--time-limit", "10s"]
        runs: list[tuple[int, float, float]] = []
        while len(runs) < 3 and sum(run[1] for run in runs) < 2:
            start = time.perf_counter()
            code = subprocess.run(command, cwd=scratch, capture_output=True).returncode
            seconds = time.perf_counter() - start
            runs.append((code, seconds, int(Path(scratch, "peak").read_text()) / 1024))
    return min(runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="only the rows whose name contains this")
    only = parser.parse_args().only
    for name, make in BEYOND_LIMITS.items():
        if only in name:
            print("{}: exit code {} after {:.3f} s, {:.0f} MiB".format(name, *measure(make())))
    for name, (size, sized) in GROWING.items():
        if only in name:
            usual, large = measure(sized(size)), measure(sized(10 * size))
            print(
                f"{size} {name}: exit codes {usual[0]} and {large[0]};"
                f" {usual[1]:.3f} s x {large[1] / usual[1]:.1f},"
                f" {usual[2]:.0f} MiB x {large[2] / usual[2]:.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
