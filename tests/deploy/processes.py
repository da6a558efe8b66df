"""Runs tools and servers for the checks."""

import contextlib
import os
import socket
import subprocess
import time
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
TOKEN = "a-token-for-these-tests"


def run(*command, expect=0, cwd=REPOSITORY, env=None, stdin=None):
    """Returns all that the command printed. It must exit with `expect`."""
    result = subprocess.run(
        command,
        cwd=cwd,
        env=os.environ | (env or {}),
        input=stdin,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
    )
    assert result.returncode == expect, f"{command} exited {result.returncode}:\n{result.stdout}"
    return result.stdout


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return f"127.0.0.1:{listener.getsockname()[1]}"


def wait_until(condition, what):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.1)


@contextlib.contextmanager
def running(command, folder, ready_text, env=None):
    """Keeps a server running, from when its log has `ready_text`."""
    log = folder / f"{command[0]}.log"
    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=folder, env=os.environ | (env or {}), stderr=output)

    def is_ready():
        assert process.poll() is None, log.read_text()
        return ready_text in log.read_text()

    try:
        wait_until(is_ready, command[0])
        yield
    finally:
        process.kill()
        process.wait()


@contextlib.contextmanager
def planyard_server(folder, settings=None):
    """Yields the settings of a running server: those given, with local addresses and files."""
    (folder / "tokens").write_text(f"tests {TOKEN}\n")
    settings = (settings or {}) | {
        "PLANYARD_LISTEN": free_address(),
        "PLANYARD_HEALTH_LISTEN": free_address(),
        "PLANYARD_METRICS_LISTEN": free_address(),
        "PLANYARD_TOKENS": str(folder / "tokens"),
        "PLANYARD_STORE": str(folder / "planyard.db"),
    }
    with running(["planyard-server"], folder, '"event":"listening"', settings):
        yield settings
