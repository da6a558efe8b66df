"""Starts servers on loopback, puts them under `planyard load`, and watches their processes."""

import json
import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / "build/release/bin"


def free_address() -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{probe.getsockname()[1]}"


@contextmanager
def running(command: list[Any], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen([str(word) for word in command], **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def on_cores(cores: list[int]) -> Iterator[None]:
    """For the processes that are started meanwhile."""
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, cores)
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)


def wait_until_serving(address: str) -> None:
    for _ in range(300):
        health = [str(BIN / "planyard"), "health", "--server", address]
        if subprocess.run(health, capture_output=True).returncode == 0:
            return
        time.sleep(0.1)
    raise RuntimeError(f"nothing serves at {address}")


@dataclass
class Server:
    address: str
    pid: int

    def use(self) -> tuple[float, int, int]:
        """Resident MiB, threads and descriptors."""
        folder = Path(f"/proc/{self.pid}")
        fields = dict(line.split(":") for line in (folder / "status").read_text().splitlines())
        descriptors = len(list((folder / "fd").iterdir()))
        return int(fields["VmRSS"].split()[0]) / 1024, int(fields["Threads"]), descriptors


@contextmanager
def server(*flags: str, address: str = "", store: str = "") -> Iterator[Server]:
    """It logs every call to a file, as in production."""
    address = address or free_address()
    with tempfile.TemporaryDirectory() as scratch, Path(scratch, "log").open("w") as log:
        fixed = ["--listen", address, "--metrics-listen", "off"]
        stored = ["--store", store or Path(scratch, "planyard.db")]
        with running([BIN / "planyard-server", *fixed, *stored, *flags], stderr=log) as process:
            wait_until_serving(address)
            yield Server(address, process.pid)


class Load:
    """A run of `planyard load`, beside the caller until its results are asked for."""

    def __init__(self, address: str, flags: str) -> None:
        command = [str(BIN / "planyard"), "load", "--server", address, "--format", "json"]
        self.process = subprocess.Popen([*command, *flags.split()], stdout=subprocess.PIPE)
        self.report: Any = None

    def endings(self) -> dict[str, Any]:
        self.report = self.report or json.loads(self.process.communicate()[0])
        return {row["ending"]: row for row in self.report["rows"] if row["job"] == "all"}

    def counts(self) -> dict[str, int]:
        return {ending: row["count"] for ending, row in self.endings().items()}

    def rate(self) -> float:
        return float(self.counts()["ok"] / self.report["seconds"])

    def latency(self, ending: str = "ok") -> str:
        row = self.endings()[ending]
        return f"p50 {row['p50Ms']:.1f} ms, p99 {row['p99Ms']:.1f} ms"

    def sample(self, watched: Server, seconds: float) -> list[tuple[float, int, int]]:
        samples = []
        while self.process.poll() is None:
            samples.append(watched.use())
            time.sleep(seconds)
        return samples


@contextmanager
def postgres() -> Iterator[str]:
    """The URL of a new database, which listens only on a socket."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    user = {"user": "postgres"} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory(dir="/tmp") as scratch:
        Path(scratch).chmod(0o777)
        data = ["-D", f"{scratch}/data"]
        quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "cwd": scratch, **user}
        subprocess.run(
            [programs / "initdb", *data, "-U", "planyard", "-A", "trust"], check=True, **quiet
        )
        control = [str(programs / "pg_ctl"), *data, "--wait"]
        subprocess.run([*control, "start", "-o", f"-h '' -k {scratch}"], check=True, **quiet)
        try:
            yield f"postgresql:///postgres?user=planyard&host={scratch}"
        finally:
            subprocess.run([*control, "stop", "-m", "immediate"], check=True, **quiet)
