"""Checks that includes follow the architecture.

All targets share one include path, so the compiler would accept any include. Here an engine folder
may include only the folders that its CMake target links, directly or not. And in all of the
product, no folders may include each other in a circle.

"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENGINE = ROOT / "engine"

# The validator must share no code with the planners that it checks.
VALIDATOR_MAY_LINK = {"validation", "model", "base"}
FOREIGN_TO_ENGINE = ("server/", "clients/", "tests/", "planyard/", "grpc", "google/protobuf/")
FOREIGN_TO_HANDLERS = re.compile(r"^grpc|\.grpc\.pb\.h$|^clients/|^server/(?!handlers/)")


PRODUCT = ("engine", "wire", "server", "clients/cpp", "clients/cli")
# Their subfolders hold cases of the folder's own job, and call back into it.
INDIVISIBLE = ("engine/language", "engine/validation", "server/handlers")


def linked_folders(folder: str) -> set[str]:
    """`folder` and every engine folder that it links. Recursion fails on a cycle."""
    direct = re.findall(r"planyard::(\w+)", (ENGINE / folder / "CMakeLists.txt").read_text())
    return {folder}.union(*map(linked_folders, direct))


def includes_in(folder: Path) -> Iterator[tuple[str, str]]:
    """The place and the header of each include in and below `folder`."""
    for path in sorted([*folder.rglob("*.h"), *folder.rglob("*.cc")]):
        for number, line in enumerate(path.read_text().splitlines(), start=1):
            if match := re.match(r'\s*#\s*include\s*["<](.+?)[">]', line):
                yield f"{path.relative_to(ROOT)}:{number}", match[1]


def folder_of(path: str) -> str:
    return next((f for f in INDIVISIBLE if path.startswith(f + "/")), path.rpartition("/")[0])


def circles() -> Iterator[str]:
    uses: defaultdict[str, set[str]] = defaultdict(set)
    for top in PRODUCT:
        for place, header in includes_in(ROOT / top):
            if (ROOT / header).exists() and folder_of(header) != folder_of(place):
                uses[folder_of(place)].add(folder_of(header))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield "folders include each other in a circle: " + " -> ".join(reversed(error.args[1]))


def violations() -> Iterator[str]:
    for extra in sorted(linked_folders("validation") - VALIDATOR_MAY_LINK):
        yield f"engine/validation must not link engine/{extra}"
    for folder in sorted(path for path in ENGINE.iterdir() if path.is_dir()):
        linked = linked_folders(folder.name)
        for place, header in includes_in(folder):
            if header.startswith(FOREIGN_TO_ENGINE) or ".." in header:
                yield f"{place}: the engine must not include {header}"
            elif header.startswith("engine/") and header.split("/")[1] not in linked:
                yield f"{place}: engine/{folder.name} does not link the folder of {header}"
    for place, header in includes_in(ROOT / "server" / "handlers"):
        if FOREIGN_TO_HANDLERS.search(header):
            yield f"{place}: the handlers must not include {header}"


def main() -> int:
    found = [*violations(), *circles()]
    for violation in found:
        print(violation)
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
