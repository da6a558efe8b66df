"""Builds the image in a base system and runs it. Usage: check.py ROOT PROGRAMS.

For scripts/check-image, which gives it mount and process namespaces of its own.
"""

import ctypes
import shutil
import subprocess
import sys
import time
from pathlib import Path

from dockerfile import build

REPOSITORY = Path(__file__).resolve().parents[3]
CLONE_NEWNET = 0x40000000
TOKEN = "a-token-for-this-check"
SERVER = ["--server", "127.0.0.1:50051"]
PLAN = ["planyard", "plan", "/mnt/delivery/domain.pddl", "/mnt/delivery/problem.pddl", *SERVER]
WATCH = ["planyard", "watch", *PLAN[2:], "--reports", "/dev/null"]


def host(*command):
    subprocess.run(command, check=True)


def confine(image):
    """Makes all but the volumes read-only, and leaves only loopback for the server to listen on."""
    if ctypes.CDLL(None).unshare(CLONE_NEWNET) != 0:
        sys.exit("cannot make a network namespace")
    host("ip", "link", "set", "lo", "up")
    host("mount", "--rbind", image.root, image.root)
    for volume in image.volumes:
        host("mount", "--bind", image.path(volume), image.path(volume))
    host("mount", "-o", "remount,bind,ro", image.root)


def expect(holds, what, output=""):
    if not holds:
        sys.exit(f"{output}FAILED: {what}")
    print(f"ok: {what}", flush=True)


def check(image):
    def inside(arguments, env=None):
        command = image.command(arguments, env)
        return subprocess.run(command, capture_output=True, text=True, timeout=30)

    def exits(code, what, arguments, env=None, saying=""):
        result = inside(arguments, env)
        output = result.stdout + result.stderr
        expect(result.returncode == code and saying in output, what, output)

    expect(int(inside(["id", "-u"]).stdout) != 0, "the user is not root")
    exits(1, "the root is read-only", ["touch", "/tmp/file"], saying="Read-only")
    exits(2, "without authentication it does not start", image.entrypoint, saying="--tokens")
    exits(5, "without a server it is unhealthy", image.health_check)

    server = subprocess.Popen(image.command(image.entrypoint, {"PLANYARD_TOKENS": "/mnt/tokens"}))
    deadline = time.monotonic() + 20
    while inside(image.health_check).returncode != 0 and time.monotonic() < deadline:
        time.sleep(0.2)
    exits(0, "with a server it is healthy", image.health_check)
    exits(5, "without a token it does not plan", PLAN, saying="token")
    exits(0, "with a token it plans", PLAN, {"PLANYARD_TOKEN": TOKEN}, saying="unload")
    exits(0, "it starts an execution", WATCH, {"PLANYARD_TOKEN": TOKEN}, saying="planned")
    expect(image.path(image.env["PLANYARD_STORE"]).exists(), "the store is in the volume")
    server.terminate()
    expect(server.wait(timeout=10) == 0, "SIGTERM stops it cleanly")


def main():
    root, programs = map(Path, sys.argv[1:])
    host("mount", "-t", "proc", "proc", root / "proc")
    image = build(REPOSITORY / "Dockerfile", root, programs)
    shutil.copytree(REPOSITORY / "examples/delivery", image.path("/mnt/delivery"))
    image.path("/mnt/tokens").write_text(f"check {TOKEN}\n")
    host("chmod", "-R", "a+rX", image.path("/mnt"))
    confine(image)
    check(image)


if __name__ == "__main__":
    main()
