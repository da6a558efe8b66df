"""Checks the manual: README.md, docs/*.md and examples/README.md.

Usage: check_docs.py PROGRAMS, the folder with `planyard` and `planyard-server`.
`commands.py` says how to write an example so that it is run.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from commands import check_commands, commands_of
from flags import check_calls, check_coverage, check_lone_flags, read_flags
from links import check_indexes, check_links
from pages import Page, read_manual

ROOT = Path(__file__).resolve().parents[2]

# These pages also name the flags of other programs.
WITH_FOREIGN_FLAGS = {
    f"docs/{name}.md" for name in ("installation", "python", "testing", "typescript")
}


def check_page(root: Path, page: Page, programs: Path, flags: dict[str, set[str]]) -> Iterator[str]:
    yield from check_links(root, page)
    yield from check_calls(page, flags)
    if page.name not in WITH_FOREIGN_FLAGS:
        yield from check_lone_flags(page, flags)
    if commands_of(page):
        with tempfile.TemporaryDirectory() as scratch:
            yield from check_commands(root, page, programs, Path(scratch).resolve())


def main(programs: Path) -> int:
    pages = read_manual(ROOT)
    flags = read_flags(programs)
    faults = [*check_indexes(ROOT), *check_coverage(pages, flags)]
    for page in pages:
        faults += check_page(ROOT, page, programs, flags)
    commands = [command for page in pages for command in commands_of(page)]
    compared = sum(bool(command.output) for command in commands)
    for fault in faults:
        print(fault)
    print(f"{len(pages)} pages, {len(commands)} commands, {compared} outputs: {len(faults)} faults")
    return 1 if faults or not compared else 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]).resolve()))
