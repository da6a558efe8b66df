"""Puts load on a Planyard server and checks every answer.

Exits with 0 if all were correct, 1 after a wrong answer, 2 for bad usage and 5 after a failed call.
"""

import argparse
import asyncio
import json
import math
import os
import re
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from planyard import NO_RETRY, AsyncClient, RetryPolicy, Tls
from planyard._connection import DEFAULT_SERVER
from planyard.load.runner import Runner
from planyard.load.scenarios import SCENARIOS
from planyard.load.tally import as_text

_UNITS = {"ms": 0.001, "s": 1, "m": 60, "h": 3600}


def positive_number(text: str) -> float:
    number = float(text)
    if not 0 < number < math.inf:
        raise ValueError(text)
    return number


def positive_integer(text: str) -> int:
    return int(positive_number(str(int(text))))


def duration(text: str) -> float:
    unit = re.search(r"(ms|s|m|h)$", text)
    return (
        positive_number(text[: unit.start()]) * _UNITS[unit[0]] if unit else positive_number(text)
    )


def mix(text: str) -> dict[str, float]:
    weights = {}
    for part in text.split(","):
        name, _, weight = part.partition("=")
        if name not in SCENARIOS:
            raise argparse.ArgumentTypeError(f"'{name}' is none of {', '.join(SCENARIOS)}")
        if weight != "0":
            weights[name] = positive_number(weight or "1")
    if not weights:
        raise argparse.ArgumentTypeError("all weights are 0")
    return weights


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m planyard.load", description=__doc__)
    add = parser.add_argument
    add("--server", default=DEFAULT_SERVER, metavar="HOST:PORT", help="default: %(default)s")
    add("--rate", type=positive_number, help="jobs a second, in an open loop; without it, closed")
    add("--connections", type=positive_integer, default=4, help="default: %(default)s")
    add("--duration", type=duration, default="10s", help="default: %(default)s")
    add("--timeout", type=duration, default="10s", help="of each call; default: %(default)s")
    add(
        "--mix",
        type=mix,
        default="plan=70,schedule=10,validate=10,replan=5,execution=5",
        help="default: %(default)s",
    )
    add("--seed", type=int, default=0)
    add("--no-retry", action="store_true", help="count every refusal as a failure")
    add("--format", choices=["text", "json"], default="text")
    add("--tls", action="store_true", help="implied by the next three")
    add("--tls-ca", type=Path, metavar="FILE")
    add("--tls-cert", type=Path, metavar="FILE")
    add("--tls-key", type=Path, metavar="FILE")
    add("--token-file", type=Path, metavar="FILE", help="default: the variable PLANYARD_TOKEN")
    add("--allow-insecure-token", action="store_true", help="send it without TLS beyond loopback")
    return parser


def make_client(flags: argparse.Namespace) -> AsyncClient:
    has_tls = flags.tls or flags.tls_ca or flags.tls_cert or flags.tls_key
    token = flags.token_file.read_text() if flags.token_file else os.environ.get("PLANYARD_TOKEN")
    return AsyncClient(
        flags.server,
        tls=Tls(ca=flags.tls_ca, cert=flags.tls_cert, key=flags.tls_key) if has_tls else None,
        token=token or None,
        allow_insecure_token=flags.allow_insecure_token,
        timeout=flags.timeout,
        retry=NO_RETRY if flags.no_retry else RetryPolicy(),
    )


async def run(flags: argparse.Namespace, clients: Sequence[AsyncClient]) -> int:
    runner = Runner(clients, flags.mix, flags.seed, flags.timeout)
    start = time.monotonic()
    try:
        if flags.rate is None:
            await runner.closed_loop(flags.duration)
        else:
            await runner.open_loop(flags.rate, flags.duration)
        seconds = max(time.monotonic() - start, flags.duration)
    finally:
        for client in clients:
            await client.close()
    tally = runner.tally
    summary = tally.summary(seconds)
    print(json.dumps(summary) if flags.format == "json" else as_text(summary))
    for complaint in tally.complaints:
        print(f"wrong answer to {complaint}", file=sys.stderr)
    return 1 if tally.wrong else 5 if tally.failures or tally.unsent else 0


def main(arguments: Sequence[str] | None = None) -> int:
    parser = make_parser()
    flags = parser.parse_args(arguments)
    try:
        clients = [make_client(flags) for _ in range(flags.connections)]
    except (OSError, ValueError) as error:
        parser.error(str(error))
    return asyncio.run(run(flags, clients))


if __name__ == "__main__":
    sys.exit(main())
