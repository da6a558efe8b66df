"""Carries out the last stage of a Dockerfile in a folder that holds its base system."""

import json
import shlex
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

BASE = "debian:12-slim"


@dataclass
class Image:
    root: Path
    env: dict = field(default_factory=lambda: {"PATH": "/usr/local/bin:/usr/sbin:/usr/bin:/bin"})
    user: str = "0:0"
    workdir: str = "/"
    volumes: list = field(default_factory=list)
    health_check: list = field(default_factory=list)
    entrypoint: list = field(default_factory=list)

    def path(self, inside):
        return self.root / inside.lstrip("/")

    def command(self, arguments, env=None):
        """The host's command that runs `arguments` inside, with the image's user and variables."""
        variables = [f"{name}={value}" for name, value in (self.env | (env or {})).items()]
        enter = ["chroot", f"--userspec={self.user}", "--groups=", self.root]
        return [*enter, "env", "-i", f"--chdir={self.workdir}", *variables, *arguments]


def last_stage(dockerfile):
    lines = [line for line in dockerfile.read_text().splitlines() if not line.startswith("#")]
    joined = "\n".join(lines).replace("\\\n", "").splitlines()
    steps = [line.split(maxsplit=1) for line in joined if line.strip()]
    return steps[max(index for index, step in enumerate(steps) if step[0] == "FROM") :]


def build(dockerfile, root, programs):
    """`programs` is a folder that stands in for what the build stage installs."""
    image = Image(root)
    for keyword, text in last_stage(dockerfile):
        print(keyword, " ".join(text.split()), flush=True)
        match keyword, text.split():
            case "FROM", [base] if base == BASE:
                pass
            case "RUN", _:
                subprocess.run(image.command(["/bin/sh", "-c", text]), check=True)
            case "COPY", ["--from=build", source, target]:
                prefix = source.removesuffix("/bin/")
                if f"--prefix {prefix} " not in dockerfile.read_text():
                    raise ValueError(f"the build stage installs no programs in {source}")
                for name in "planyard", "planyard-server":
                    shutil.copy(programs / name, image.path(target))
            case "COPY", [source, target]:
                shutil.copy(dockerfile.parent / source, image.path(target))
            case "ENV", _:
                image.env |= dict(pair.split("=", 1) for pair in shlex.split(text))
            case "USER", [user]:
                image.user = user
            case "WORKDIR", [folder]:
                image.workdir = folder
            case "VOLUME", _:
                image.volumes += json.loads(text)
            case "EXPOSE", _:
                pass
            case "HEALTHCHECK", _:
                image.health_check = json.loads(text.partition("CMD")[2])
            case "ENTRYPOINT", _:
                image.entrypoint = json.loads(text)
            case _:
                raise ValueError(f"cannot carry out: {keyword} {text}")
    return image
