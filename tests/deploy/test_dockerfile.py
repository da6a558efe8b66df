"""The Dockerfile as text. scripts/check-image runs it."""

import re

from processes import REPOSITORY, run
from settings import assert_known


def test_lint():
    run("hadolint", "--failure-threshold", "style", "Dockerfile")


def test_the_server_knows_every_setting():
    assert_known(re.findall(r"PLANYARD_\w+", (REPOSITORY / "Dockerfile").read_text()))


def test_the_context_has_every_folder_of_the_build():
    project = (REPOSITORY / "CMakeLists.txt").read_text()
    folders = set(re.findall(r"(?:add_subdirectory|include)\((\w+)", project)) - {"tests"}
    allowed = re.findall(r"^!(.*)", (REPOSITORY / ".dockerignore").read_text(), re.MULTILINE)
    assert folders and folders <= set(allowed)
