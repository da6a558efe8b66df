"""Generates `planyard.v1` from the API's .proto files whenever the package is built."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from google.protobuf.descriptor_pb2 import FileDescriptorSet
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

API = "planyard/v1"


class GenerateStubs(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        protos = find_protos(root)
        self.scratch = tempfile.TemporaryDirectory()
        if self.target_name == "sdist":
            build_data["force_include"][str(protos / API)] = f"proto/{API}"
        elif version == "editable":
            shutil.rmtree(root / "src" / API, ignore_errors=True)
            generate(protos, root / "src")
        else:
            generate(protos, Path(self.scratch.name))
            build_data["force_include"][str(Path(self.scratch.name, API))] = API

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def find_protos(root: Path) -> Path:
    """An sdist carries its own copy; a checkout has them at its top."""
    for directory in (root / "proto", root.parent.parent / "proto"):
        if (directory / API).is_dir():
            return directory
    raise FileNotFoundError(f"no proto/{API}: build from a whole checkout or from an sdist")


def generate(protos: Path, output: Path) -> None:
    files = sorted(path.relative_to(protos).as_posix() for path in (protos / API).glob("*.proto"))
    services = [file for file in files if file.endswith("_service.proto")]
    descriptors = output / "descriptors.bin"
    run_protoc(
        protos,
        f"--python_out={output}",
        f"--mypy_out=quiet:{output}",
        f"--descriptor_set_out={descriptors}",
        *files,
    )
    run_protoc(protos, f"--grpc_python_out={output}", f"--mypy_grpc_out=quiet:{output}", *services)
    index = index_module(FileDescriptorSet.FromString(descriptors.read_bytes()))
    (output / API / "__init__.py").write_text(index)
    descriptors.unlink()


def run_protoc(protos: Path, *arguments: str) -> None:
    # protoc finds plug-ins on the PATH, which lacks a virtual environment that is not activated.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    subprocess.run(
        [sys.executable, "-m", "grpc_tools.protoc", f"--proto_path={protos}", *arguments],
        env={**os.environ, "PATH": path},
        check=True,
    )


def index_module(descriptors: FileDescriptorSet) -> str:
    """Exports every name from one module, so that callers need not know the API's files."""
    lines = ['"""The messages and enums of the API. Generated."""', ""]
    for file in descriptors.file:
        names = [message.name for message in file.message_type]
        for enum in file.enum_type:
            names += [enum.name, *(value.name for value in enum.value)]
        module = f"{Path(file.name).stem}_pb2"
        lines.append(f"from . import {module} as {module}")
        lines += [f"from .{module} import {name} as {name}" for name in names]
    return "\n".join(lines) + "\n"
