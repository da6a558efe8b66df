"""What every way of deploying the server must get right."""

import re

from processes import run

# How long the server may need to exit after its last answer.
EXIT_SECONDS = 5


def seconds(text):
    return int(text[:-1]) * {"s": 1, "m": 60}[text[-1]]


def assert_known(names):
    """The server ignores a variable that is misspelled."""
    known = set(re.findall(r"Env:(\w+)", run("planyard-server", "--help")))
    assert {name for name in names if name.startswith("PLANYARD_")} <= known


def assert_solves_outlive_a_stop(settings, grace_seconds):
    drain = seconds(settings["PLANYARD_DRAIN_TIME"])
    assert seconds(settings["PLANYARD_MAX_TIME_LIMIT"]) <= drain <= grace_seconds - EXIT_SECONDS
