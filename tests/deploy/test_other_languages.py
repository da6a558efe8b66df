"""Runs the examples of docs/other-languages.md as they are printed."""

import json
import re

import pytest
from processes import REPOSITORY, TOKEN, planyard_server, run

PAGE = (REPOSITORY / "docs/other-languages.md").read_text()


def blocks(heading, language):
    section = PAGE.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.findall(rf"^```{language}\n(.*?)^```", section, re.DOTALL | re.MULTILINE)


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    with planyard_server(tmp_path_factory.mktemp("server")) as server:
        environment = {
            "CHECKOUT": str(REPOSITORY),
            "SERVER": server["PLANYARD_LISTEN"],
            "PLANYARD_TOKEN": TOKEN,
        }

        def run_script(script, folder):
            output = run("bash", "-euo", "pipefail", "-c", script, cwd=folder, env=environment)
            print(script, output, sep="\n")
            return output

        yield run_script


def test_grpcurl(shell, tmp_path):
    listing, description, answer = (shell(script, tmp_path) for script in blocks("grpcurl", "sh"))
    assert {"planyard.v1.PlanningService", "planyard.v1.ExecutionService"} <= set(listing.split())
    assert "rpc Plan ( .planyard.v1.PlanRequest )" in description
    assert "message PlanRequest {" in description
    assert json.loads(answer)["outcome"] == "OUTCOME_SOLVED"
    assert json.loads(answer)["plan"]["steps"]


def test_go_stubs(shell, tmp_path):
    [script], [program] = blocks("Go", "sh"), blocks("Go", "go")
    (tmp_path / "main.go").write_text(program)
    assert "OUTCOME_SOLVED" in shell(script, tmp_path)


def test_java_stubs(shell, tmp_path):
    [script], [project] = blocks("Java", "sh"), blocks("Java", "xml")
    (tmp_path / "pom.xml").write_text(project)
    shell(script, tmp_path)
    assert (tmp_path / "target/classes/planyard/v1/PlanningServiceGrpc.class").exists()
