"""Reads as much of Markdown as the checks need."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Line:
    number: int
    text: str


@dataclass(frozen=True)
class Page:
    path: Path
    name: str
    # The lines outside fences, and those inside each.
    prose: list[Line]
    blocks: list[list[Line]]

    def fault(self, line: Line, message: str) -> str:
        return f"{self.name}:{line.number}: {message}"

    def code_spans(self) -> Iterator[Line]:
        for line in self.prose:
            yield from (Line(line.number, span) for span in re.findall("`([^`]+)`", line.text))


def read_page(root: Path, path: Path) -> Page:
    page = Page(path, str(path.relative_to(root)), prose=[], blocks=[])
    fenced = False
    for number, text in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1):
        if text.lstrip().startswith("```"):
            fenced = not fenced
            if fenced:
                page.blocks.append([])
        else:
            (page.blocks[-1] if fenced else page.prose).append(Line(number, text))
    return page


def read_manual(root: Path) -> list[Page]:
    paths = [root / "README.md", root / "examples/README.md", *sorted(root.glob("docs/*.md"))]
    return [read_page(root, path) for path in paths]
