"""Each way to install gives a package that works outside the checkout. None needs the network."""

import os
import shutil
import subprocess
import sys

import pytest

from servers import ROOT


def run(*command, cwd, **environment):
    # Under a git hook, these would point git at the real checkout.
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    done = subprocess.run(
        command, cwd=cwd, env=inherited | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def built(kind, directory):
    flags = ["--no-isolation", f"--{kind}", "--outdir", directory]
    run(sys.executable, "-m", "build", *flags, ROOT / "clients/python", cwd=directory)
    return next(directory.glob("planyard-*"))


def git_url(directory):
    """Of a copy, so that changes which are not committed are tested too."""
    for part in ("clients/python", "proto"):
        shutil.copytree(ROOT / part, directory / "repository" / part)
    identity = ["-c", "user.name=Test", "-c", "user.email=test@planyard.test"]
    for command in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Copy"]):
        run("git", *command, cwd=directory / "repository")
    return f"git+{(directory / 'repository').as_uri()}#subdirectory=clients/python"


@pytest.mark.parametrize("form", ["wheel", "sdist", "git"])
def test_installed_package_plans(server, tmp_path, form):
    source = git_url(tmp_path) if form == "git" else built(form, tmp_path)
    site = tmp_path / "site"
    flags = "--no-index --no-deps --no-build-isolation --no-cache-dir --no-compile --target"
    run(sys.executable, "-m", "pip", "install", *flags.split(), site, source, cwd=tmp_path)
    assert (site / "planyard/py.typed").exists()
    assert (site / "planyard/v1/planning_pb2.pyi").exists()

    # Python looks in the working directory before the virtual environment.
    flags = f"--server {server.address} --rate 1 --duration 1ms --timeout 1m --mix plan"
    assert "1 correct" in run(sys.executable, "-m", "planyard.load", *flags.split(), cwd=site)
