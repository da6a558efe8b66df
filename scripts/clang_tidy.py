"""Runs clang-tidy on the given sources, except those that have passed with the same inputs.

Sources that are compiled as one unit are checked as one. A unit's inputs are the tool's version and
configuration, its compile flags, and the content of every file that it includes. Passes are
remembered in the user's cache folder, under keys that do not depend on where the checkout is.
Headers are checked through the sources that include them.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TOOL = "clang-tidy-22"
ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "release"
CONFIGURATION = ROOT / ".clang-tidy"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "planyard" / "clang-tidy"


@dataclass
class Unit:
    compiler: str
    flags: list[str]
    sources: list[Path]

    @staticmethod
    def of(entry: dict[str, str]) -> "Unit":
        words = shlex.split(entry["command"])
        file = Path(entry["file"])
        names = [str(file)]
        if file.parent.name == "Unity":
            names = re.findall(r'^#include "(.*)"', file.read_text(), re.MULTILINE)
        return Unit(words[0], words[1 : words.index("-o")], [Path(n).resolve() for n in names])

    def text(self) -> str:
        """Joined, not included, because some checks look at the main file alone."""
        return "".join(source.read_text() for source in self.sources)

    def place_of(self, line: int) -> str:
        for source in self.sources[:-1]:
            length = source.read_text().count("\n")
            if line <= length:
                return f"{source}:{line}"
            line -= length
        return f"{self.sources[-1]}:{line}"


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=BUILD, capture_output=True, text=True, check=True).stdout


@functools.cache
def tool_identity() -> str:
    return output_of(TOOL, "--version") + CONFIGURATION.read_text()


@functools.cache
def content_digest(path: str) -> str:
    return hashlib.sha256((BUILD / path).read_bytes()).hexdigest()


def key_of(unit: Unit, joined: str) -> str:
    rule = output_of(unit.compiler, *unit.flags, "-M", joined)
    headers = shlex.split(rule.replace("\\\n", " "))[2:]
    inputs = [tool_identity(), *unit.flags, unit.text()]
    inputs += [f"{path} {content_digest(path)}" for path in headers]
    return hashlib.sha256("\n".join(inputs).replace(str(ROOT), "").encode()).hexdigest()


def check(unit: Unit) -> str:
    """Returns "cached", "passed" or "failed", and prints the reason for a failure."""
    with tempfile.NamedTemporaryFile("w", suffix=".cc") as joined:
        joined.write(unit.text())
        joined.flush()
        try:
            marker = CACHE / key_of(unit, joined.name)
            if marker.exists():
                return "cached"
            # Compiler warnings are GCC's job; Clang's differ, and -Werror would fail on them.
            flags = [*unit.flags, "-w"]
            output_of(TOOL, "--quiet", f"--config-file={CONFIGURATION}", joined.name, "--", *flags)
        except subprocess.CalledProcessError as error:
            places = re.compile(re.escape(joined.name) + r":(\d+)")
            report = places.sub(lambda at: unit.place_of(int(at[1])), error.stdout + error.stderr)
            print(report, flush=True)
            return "failed"
    marker.touch()
    return "passed"


def main() -> int:
    sources = {Path(name).resolve() for name in sys.argv[1:] if name.endswith(".cc")}
    database = json.loads((BUILD / "compile_commands.json").read_text())
    units = [unit for unit in map(Unit.of, database) if sources.intersection(unit.sources)]
    # The largest go first, so that no core idles at the end.
    units.sort(key=lambda unit: -len(unit.sources))
    unbuilt = sources.difference(*(unit.sources for unit in units))
    for source in sorted(unbuilt):
        print(f"{source}: no CMake target builds this file", flush=True)
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(check, units))
    print(
        f"{TOOL}: {results.count('failed')} of {len(results)} units have findings"
        f" ({results.count('cached')} unchanged since they last passed)"
    )
    return int("failed" in results or bool(unbuilt))


if __name__ == "__main__":
    sys.exit(main())
