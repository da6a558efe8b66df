"""Spoils a right page in one way after another, and expects the checks to say so.

Usage: check_wrong_pages.py PROGRAMS
"""

import shutil
import sys
import tempfile
import unittest
from pathlib import Path

from check_docs import ROOT, check_page
from commands import output_matches
from flags import check_coverage, read_flags
from links import check_indexes
from pages import read_page

RIGHT = """\
# A cake

See [the domain](../examples/cake/domain.pddl), [above](#a-cake), `planyard health` and `--seed`.

```
planyard plan DOMAIN PROBLEM
              [--partial-order]
```
```
cd examples/cake
planyard-server --workers 1
planyard validate domain.pddl problem.pddl --server 127.0.0.1:50051
```
```
$ planyard plan domain.pddl problem.pddl \\
    --mode optimal
Solved: 2 steps, cost 2, optimal
...
$ planyard plan domain.pddl missing.pddl 2>/dev/null  # exits with 2
```
"""

# What to replace, with what, and a part of the fault.
MISTAKES = [
    ("cake/domain.pddl", "cake/domian.pddl", "no such file"),
    ("#a-cake", "#a-pie", "no such heading"),
    ("planyard health", "planyard wealth", "no such command"),
    ("--seed", "--sead", "no such flag"),
    ("[--partial-order]", "[--acyclic]", "planyard plan has no --acyclic"),
    ("cd examples/cake", "cd examples/pie", "no such folder"),
    ("--workers 1", "--workers many", "the server did not start"),
    ("validate domain.pddl", "validate other.pddl", "exited with 2, not 0"),
    ("--server 127.0.0.1:50051", "--server unix:socket", "no address but"),
    ("--mode optimal", "--mode best", "exited with 2, not 0"),
    ("cost 2", "cost 3", "the output differs"),
    ("...\n", "", "the output differs"),
    ("exits with 2", "exits with 3", "exited with 2, not 3"),
]


class WrongPages(unittest.TestCase):
    programs: Path

    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        shutil.copytree(ROOT / "examples/cake", self.root / "examples/cake")
        (self.root / "docs").mkdir()
        self.path = self.root / "docs/cake.md"
        self.path.write_text(RIGHT)
        self.flags = read_flags(self.programs)

    def faults(self, text: str) -> str:
        self.path.write_text(text)
        page = read_page(self.root, self.path)
        return "\n".join(check_page(self.root, page, self.programs, self.flags))

    def test_the_right_page_passes(self) -> None:
        self.assertEqual(self.faults(RIGHT), "")

    def test_each_mistake_is_named(self) -> None:
        for right, wrong, fault in MISTAKES:
            with self.subTest(right):
                self.assertIn(fault, self.faults(RIGHT.replace(right, wrong)))

    def test_what_the_manual_leaves_out_is_named(self) -> None:
        (self.root / "README.md").touch()
        (self.root / "examples/README.md").touch()
        self.assertEqual(
            list(check_indexes(self.root)),
            ["README.md: no link to docs/cake.md", "examples/README.md: `cake` is not listed"],
        )
        self.assertIn(
            "docs: no page names --queue-size of planyard-server",
            check_coverage([read_page(self.root, self.path)], self.flags),
        )

    def test_only_a_line_with_times_may_differ(self) -> None:
        self.assertTrue(output_matches(["width, search 0.3 ms"], ["width, search 1.25 s"]))
        self.assertFalse(output_matches(["width, search 0.3 ms"], ["astar, search 0.3 ms"]))
        self.assertFalse(output_matches(["6 steps"], ["7 steps"]))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    WrongPages.programs = Path(sys.argv.pop()).resolve()
    unittest.main()
