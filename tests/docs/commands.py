"""Runs the commands of a page in order, in a scratch folder that holds a copy of `examples/`.

A block that starts with `$ ` is a transcript. All its commands run, and each must print the lines
below it, with standard error among them. A line `...` stands for any lines, and on a line that
reports times, such as `search 0.3 ms`, the numbers may differ.

In any other block only `planyard` and `planyard-server` run, with any `cd` and `echo` beside them.
A line with a placeholder, such as `DOMAIN` or `[--flag]`, is a synopsis and does not run.

A command must exit with 0, or as its comment says: `# exits with 3`.

Pages address a server as 127.0.0.1:50051. That stands for the one that the page has started, or
else one with the defaults; either really listens on a free port.
"""

import difflib
import json
import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pages import Line, Page

ADDRESS = "127.0.0.1:50051"
FREE_ADDRESS = "127.0.0.1:0"
TIMEOUT_SECONDS = 60
LOAD_JOBS = 100

PROGRAM = re.compile(r"(\w+=.* )?(\S*/)?planyard(-server)?( |$)")
PLACEHOLDER = re.compile(r"\[--|\b(DOMAIN|PROBLEM|FILE)\b")
TIME = re.compile(r"\d (ms|s)\b")


class CommandError(Exception):
    pass


@dataclass
class Command:
    line: Line
    text: str
    exit_code: int
    # None if the page does not show it.
    output: list[str] | None


def parse_command(line: Line, output: list[str] | None) -> Command:
    text, _, comment = line.text.removeprefix("$ ").partition(" # ")
    code = re.search(r"exits with (\d+)", comment)
    return Command(line, text.strip(), int(code[1]) if code else 0, output)


def join_continuations(block: list[Line]) -> list[Line]:
    lines: list[Line] = []
    for line in block:
        if lines and lines[-1].text.endswith(" \\"):
            lines[-1] = Line(lines[-1].number, lines[-1].text[:-1] + line.text.lstrip())
        else:
            lines.append(line)
    return lines


def commands_of(page: Page) -> list[Command]:
    commands = []
    for block in map(join_continuations, page.blocks):
        if block and block[0].text.startswith("$ "):
            output: list[str] = []
            for line in block:
                if line.text.startswith("$ "):
                    output = []
                    commands.append(parse_command(line, output))
                else:
                    output.append(line.text)
        elif any(PROGRAM.match(line.text) for line in block):
            commands += [
                parse_command(line, None)
                for line in block
                if (PROGRAM.match(line.text) or line.text.startswith(("cd ", "echo ")))
                and not PLACEHOLDER.search(line.text)
            ]
    return commands


def without_times(line: str) -> str:
    return re.sub(r"\d[\d.,]*( m?s\b)?", "N", line) if TIME.search(line) else line.rstrip()


def output_matches(shown: list[str], printed: list[str]) -> bool:
    pattern = "".join(
        r"(.*\n)*" if line.strip() == "..." else re.escape(without_times(line) + "\n")
        for line in shown
    )
    return bool(re.fullmatch(pattern, "".join(without_times(line) + "\n" for line in printed)))


class Shell:
    """The reader's terminal: a current folder, and at most one server."""

    def __init__(self, root: Path, programs: Path, scratch: Path) -> None:
        shutil.copytree(root / "examples", scratch / "examples")
        (scratch / "build/release").mkdir(parents=True)
        (scratch / "build/release/bin").symlink_to(programs)
        self._root = root
        self._scratch = scratch
        self._folder = scratch
        self._environment = {
            **{name: value for name, value in os.environ.items() if "PLANYARD_" not in name},
            "PATH": f"{programs}:{os.environ['PATH']}",
            "PLANYARD_LISTEN": FREE_ADDRESS,
            "PLANYARD_METRICS_LISTEN": "off",
        }
        self._server: subprocess.Popen[bytes] | None = None
        self._address = ""

    def run(self, command: Command) -> None:
        elsewhere = re.search(r"(--server|-listen)[ =](?!127\.0\.0\.1:50051\b)|://", command.text)
        if elsewhere:
            raise CommandError(f"an example may use no address but {ADDRESS}")
        if command.text.startswith("cd "):
            self._change_folder(command.text.removeprefix("cd "))
        elif re.match(r"(\S*/)?planyard-server", command.text):
            # Its log is needed here, for the port.
            self._start_server(re.sub(r"( 2> ?\S+)?( &)?$", "", command.text))
        else:
            self._run_to_end(command)

    def stop_server(self) -> None:
        if self._server:
            self._server.kill()
            self._server.wait()
            self._server = None

    def _change_folder(self, name: str) -> None:
        folder = (self._folder / name).resolve()
        if not folder.is_relative_to(self._scratch):
            raise CommandError("that leaves the checkout")
        if (self._root / folder.relative_to(self._scratch)).is_dir():
            folder.mkdir(parents=True, exist_ok=True)
        if not folder.is_dir():
            raise CommandError("no such folder")
        self._folder = folder

    def _start_server(self, text: str) -> None:
        self.stop_server()
        log = self._scratch / "server.log"
        with log.open("wb") as output:
            self._server = subprocess.Popen(
                ["bash", "-c", "exec " + text.replace(ADDRESS, FREE_ADDRESS)],
                cwd=self._folder,
                env=self._environment,
                stdout=output,
                stderr=output,
            )
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while self._server.poll() is None and time.monotonic() < deadline:
            if event := re.search(r'.*"event":"listening".*\n', log.read_text()):
                self._address = f"127.0.0.1:{json.loads(event[0])['port']}"
                return
            time.sleep(0.01)
        self.stop_server()
        raise CommandError(f"the server did not start:\n{log.read_text()}")

    def _aim_at_own_server(self, text: str) -> str:
        if "--server" not in text:
            text = re.sub(r"planyard (load|health)\b", rf"\g<0> --server {ADDRESS}", text)
        if "--jobs" not in text:
            text = text.replace("planyard load", f"planyard load --jobs {LOAD_JOBS}")
        if ADDRESS in text and not self._server:
            self._start_server("planyard-server")
        return text.replace(ADDRESS, self._address)

    def _run_to_end(self, command: Command) -> None:
        text = self._aim_at_own_server(command.text)
        result = subprocess.run(
            # Unlike Python's own timeout, this one also ends the shell's children.
            ["timeout", str(TIMEOUT_SECONDS), "bash", "-o", "pipefail", "-c", text],
            cwd=self._folder,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        )
        printed = result.stdout.splitlines()
        if result.returncode != command.exit_code:
            heading = f"exited with {result.returncode}, not {command.exit_code}"
            raise CommandError("\n".join([heading, *printed[:20]]))
        if command.output is not None and not output_matches(command.output, printed):
            diff = difflib.unified_diff(command.output, printed, "shown", "printed", lineterm="")
            raise CommandError("\n".join(["the output differs", *diff]))


def check_commands(root: Path, page: Page, programs: Path, scratch: Path) -> Iterator[str]:
    shell = Shell(root, programs, scratch)
    try:
        for command in commands_of(page):
            try:
                shell.run(command)
            except CommandError as error:
                yield page.fault(command.line, f"{command.text}: {error}")
    finally:
        shell.stop_server()
