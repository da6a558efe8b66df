"""Checks the commands and flags that the manual names against the programs' own help."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from pages import Line, Page

FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")
CALL = re.compile(r"planyard-server\b|planyard [a-z]+")


def read_flags(programs: Path) -> dict[str, set[str]]:
    """The flags of `planyard-server`, of `planyard plan`, and so on."""

    def help_of(call: str) -> str:
        program, *command = call.split()
        return subprocess.check_output([programs / program, *command, "--help"], text=True)

    commands = re.findall(r"^  ([a-z]+) ", help_of("planyard").partition("Subcommands:")[2], re.M)
    calls = ["planyard-server", *(f"planyard {command}" for command in commands)]
    return {call: set(FLAG.findall(help_of(call))) for call in calls}


def calls_in(page: Page) -> Iterator[tuple[str, Line]]:
    """Each call in a code span or a block, once for each of its lines."""
    for lines in [*page.blocks, *([span] for span in page.code_spans())]:
        call = None
        for line in lines:
            if not line.text.startswith(" "):
                call = CALL.match(line.text)
            if call:
                yield call[0], line


def check_calls(page: Page, flags: dict[str, set[str]]) -> Iterator[str]:
    """This covers what cannot be run: synopses, and commands within sentences."""
    for call, line in calls_in(page):
        if call not in flags:
            yield page.fault(line, f"no such command: {call}")
            continue
        for flag in sorted(set(FLAG.findall(line.text)) - flags[call]):
            yield page.fault(line, f"{call} has no {flag}")


def check_lone_flags(page: Page, flags: dict[str, set[str]]) -> Iterator[str]:
    """A code span that starts with a flag is taken to be about one of the two programs."""
    known = set().union(*flags.values())
    for span in page.code_spans():
        if span.text.startswith("--"):
            for flag in sorted(set(FLAG.findall(span.text)) - known):
                yield page.fault(span, f"no such flag: {flag}")


def check_coverage(pages: list[Page], flags: dict[str, set[str]]) -> Iterator[str]:
    named = {flag for page in pages for flag in FLAG.findall(page.path.read_text(encoding="utf-8"))}
    for call, own in flags.items():
        for flag in sorted(own - named - {"--help", "--version"}):
            yield f"docs: no page names {flag} of {call}"
