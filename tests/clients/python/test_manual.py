"""Each example in the manual prints what the manual says."""

import re

import pytest

from servers import ROOT

MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```python\n(.*?)```\n```text\n(.*?)```", MANUAL, re.DOTALL)


def test_every_example_has_its_output():
    assert len(EXAMPLES) == MANUAL.count("```python") > 0


@pytest.mark.parametrize(("code", "output"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_example(server, monkeypatch, capsys, code, output):
    assert '"127.0.0.1:50051"' in code
    monkeypatch.chdir(ROOT)
    exec(code.replace("127.0.0.1:50051", server.address), {})
    assert capsys.readouterr().out == output
