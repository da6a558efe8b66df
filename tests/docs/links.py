"""Checks that relative links resolve, and that the two indexes leave nothing out."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

from pages import Line, Page, read_page


def anchors_of(page: Page) -> set[str]:
    """The anchors that GitHub gives the headings."""
    counts = Counter(
        re.sub(r"[^\w\- ]", "", heading[1].lower()).replace(" ", "-")
        for line in page.prose
        if (heading := re.fullmatch(r"#+ +(.*?) *", line.text))
    )
    return {f"{slug}-{n}" if n else slug for slug, count in counts.items() for n in range(count)}


def links_of(page: Page) -> Iterator[Line]:
    for line in page.prose:
        for target in re.findall(r"\]\(([^)\s]+)", re.sub("`[^`]*`", "", line.text)):
            if not urlsplit(target).scheme:
                yield Line(line.number, target)


def check_links(root: Path, page: Page) -> Iterator[str]:
    for link in links_of(page):
        file, _, anchor = unquote(link.text).partition("#")
        path = (page.path.parent / file).resolve() if file else page.path
        if not path.exists() or not path.is_relative_to(root):
            yield page.fault(link, f"no such file: {link.text}")
        elif anchor and (path.suffix != ".md" or anchor not in anchors_of(read_page(root, path))):
            yield page.fault(link, f"no such heading: {link.text}")


def check_indexes(root: Path) -> Iterator[str]:
    linked = {link.text for link in links_of(read_page(root, root / "README.md"))}
    for path in sorted(root.glob("docs/*.md")):
        if f"docs/{path.name}" not in linked:
            yield f"README.md: no link to docs/{path.name}"
    named = {span.text for span in read_page(root, root / "examples/README.md").code_spans()}
    for path in sorted(root.glob("examples/*/")):
        if path.name not in named:
            yield f"examples/README.md: `{path.name}` is not listed"
