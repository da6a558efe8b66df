import re
import shutil

import yaml
from processes import REPOSITORY, run
from settings import assert_known, assert_solves_outlive_a_stop, seconds

FOLDER = REPOSITORY / "deploy/compose"
TEXT = (FOLDER / "compose.yaml").read_text()
COMPOSE = yaml.safe_load(TEXT)
SERVICES = COMPOSE["services"]


def test_schema():
    run("check-jsonschema", "--builtin-schema", "vendor.compose-spec", FOLDER / "compose.yaml")


def test_ports_are_published_on_loopback_only():
    for service in SERVICES.values():
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))


def test_mounts_have_sources():
    for service in SERVICES.values():
        for mount in service.get("volumes", []):
            source = mount.split(":")[0]
            assert source in COMPOSE["volumes"] or (FOLDER / source).is_dir()


def test_settings():
    server = SERVICES["planyard"]
    assert_known(server["environment"])
    assert_solves_outlive_a_stop(server["environment"], seconds(server["stop_grace_period"]))


def test_secrets_are_complete_private_and_made_once(tmp_path):
    script = shutil.copy(FOLDER / "make-secrets", tmp_path)
    run(script)
    passwords, tokens = tmp_path / ".env", tmp_path / COMPOSE["secrets"]["tokens"]["file"]
    made = passwords.read_text(), tokens.read_text()
    assert set(re.findall(r"(\w+)=\w{16}", made[0])) == set(re.findall(r"\$\{(\w+)", TEXT))
    assert re.fullmatch(r"\w+ \w{16,}\n", made[1])
    assert passwords.stat().st_mode & 0o77 == tokens.parent.stat().st_mode & 0o77 == 0
    run(script)
    assert (passwords.read_text(), tokens.read_text()) == made
    for secret in passwords, tokens:
        run("git", "check-ignore", FOLDER / secret.relative_to(tmp_path))
