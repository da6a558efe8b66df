#!/usr/bin/env python3
"""Measures the server under load, on loopback. `restarts` needs Debian's haproxy.

Installs Fast Downward from PyPI into build/ on first use.
"""

import argparse
import os
import random
import re
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from compare_classical import install_peer
from service_rig import (
    BIN,
    ROOT,
    Load,
    free_address,
    on_cores,
    postgres,
    running,
    server,
    wait_until_serving,
)

CORES = len(os.sched_getaffinity(0))
EVERY_KIND = "plan=60,stream=10,schedule=10,validate=10,replan=8,execution=2"


def write_delivery(folder: Path, seed: int, parcels: int = 10) -> list[str]:
    """A problem of the kind that `planyard load` sends, for its domain."""
    source = (ROOT / "clients/cli/load/delivery.cc").read_text()
    (folder / "domain.pddl").write_text(re.findall(r'R"\((.*?)\)";', source, re.DOTALL)[0])
    chance = random.Random(seed)
    roads = [[a, (a + 1) % 8] for a in range(8)] + [chance.sample(range(8), 2) for _ in range(2)]
    trips = [chance.sample(range(8), 2) for _ in range(parcels)]
    facts = [f"(road p{a} p{b}) (road p{b} p{a})" for a, b in roads]
    facts += [f"(truck-at t{truck} p{chance.randrange(8)})" for truck in range(3)]
    facts += [f"(parcel-at x{parcel} p{trip[0]})" for parcel, trip in enumerate(trips)]
    goals = [f"(parcel-at x{parcel} p{trip[1]})" for parcel, trip in enumerate(trips)]
    names = " ".join(f"x{parcel}" for parcel in range(parcels))
    (folder / "problem.pddl").write_text(
        f"(define (problem one) (:domain load) (:objects p0 p1 p2 p3 p4 p5 p6 p7 - place"
        f" t0 t1 t2 - truck {names} - parcel)"
        f" (:init {' '.join(facts)}) (:goal (and {' '.join(goals)})))"
    )
    return [str(folder / "domain.pddl"), str(folder / "problem.pddl")]


def throughput() -> None:
    """Small plans, against empty health checks and against a peer that is started for each."""
    driver = install_peer()

    def run_peer(seed: int) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            command = [*driver, "--alias", "lama-first", *write_delivery(Path(scratch), seed)]
            subprocess.run(command, cwd=scratch, capture_output=True, check=True)

    # In turns, because a shared machine's speed drifts.
    with server() as own:
        rounds = [
            [
                Load(
                    own.address, f"--mix {job} --connections 16 --duration 2s --seed {seed}"
                ).rate()
                for job in ("health", "plan")
            ]
            for seed in range(10)
        ]
    checks, plans = (statistics.mean(rates) for rates in zip(*rounds, strict=True))
    shares = [plan_rate / check_rate for check_rate, plan_rate in rounds]
    print(f"plans: {plans:.0f} a second; by round {min(shares):.1%} to {max(shares):.1%}")
    began = time.perf_counter()
    with ThreadPoolExecutor(CORES) as pool:
        peer = len(list(pool.map(run_peer, range(100)))) / (time.perf_counter() - began)
    print(f"health checks: {checks:.0f} a second; plans reach {plans / checks:.1%}")
    print(f"Fast Downward: {peer:.1f} a second; plans reach {plans / peer:.0f} times that")


def overload(parcels: int) -> None:
    """A minute at three times the capacity. The tester has cores of its own, as real callers do."""
    cores = sorted(os.sched_getaffinity(0))
    job = f"--mix plan --parcels {parcels} --no-retry"
    with (
        on_cores(cores[: CORES // 2]),
        server("--queue-size=64") as own,
        on_cores(cores[CORES // 2 :]),
    ):
        peak = Load(own.address, f"{job} --connections 16").rate()
        before = Load(own.address, f"{job} --rate {peak / 2} --duration 5s")
        print(f"{parcels} parcels: peak {peak:.0f} a second; at half of it {before.latency()}")
        flood = Load(own.address, f"{job} --rate {3 * peak} --duration 60s")
        memory = [round(sample[0]) for sample in flood.sample(own, 10)]
        print(f"at 3x: {flood.counts()}, useful {flood.rate() / peak:.0%} of the peak")
        print(f"answers {flood.latency()}; MiB every 10 s: {memory}")
        if "RESOURCE_EXHAUSTED" in flood.counts():
            print(f"refusals {flood.latency('RESOURCE_EXHAUSTED')}")
        after = Load(own.address, f"{job} --rate {peak / 2} --duration 5s")
        print(f"afterwards, at half: {after.counts()}, {after.latency()}")


def long_solves() -> None:
    """Small plans while every worker has a solve of 10 s, and as many more wait."""
    with server() as own, tempfile.TemporaryDirectory() as scratch, ExitStack() as solves:
        files = write_delivery(Path(scratch), 0, parcels=60)
        flags = ["--server", own.address, "--mode", "optimal", "--time-limit", "10s"]
        command = [BIN / "planyard", "plan", *files, *flags]
        started = [
            solves.enter_context(running(command, stdout=subprocess.DEVNULL))
            for _ in range(2 * CORES)
        ]
        time.sleep(0.5)
        small = Load(own.address, "--mix plan --rate 200 --duration 8s --no-retry")
        print(f"small plans: {small.counts()}, {small.latency()}")
        print(f"long solves still running: {sum(solve.poll() is None for solve in started)}")


def restarts() -> None:
    """Three replicas behind HAProxy on PostgreSQL, each restarted twice under load."""
    front, *addresses = (free_address() for _ in range(4))
    names = {f"PLANYARD_REPLICA_{at + 1}": address for at, address in enumerate(addresses)}
    proxy = ["haproxy", "-q", "-f", ROOT / "deploy/haproxy/haproxy.cfg"]
    with postgres() as url, ExitStack() as everything:
        replicas = [everything.enter_context(ExitStack()) for _ in addresses]
        for replica, address in zip(replicas, addresses, strict=True):
            replica.enter_context(server(address=address, store=url))
        environment = {**os.environ, **names, "PLANYARD_FRONT": front}
        everything.enter_context(running(proxy, env=environment))
        wait_until_serving(front)
        load = Load(front, f"--mix {EVERY_KIND} --rate 400 --duration 30s")
        restarted = 0
        for replica, address in 2 * list(zip(replicas, addresses, strict=True)):
            time.sleep(2)
            replica.close()
            replica.enter_context(server(address=address, store=url))
            restarted += load.process.poll() is None
        print(f"{restarted} restarts under load: {load.counts()}, {load.latency()}")


def soak() -> None:
    """100,000 mixed jobs, a tenth of them cancelled at random, after 10,000 to warm up."""
    with server() as own:
        for seed in range(11):
            flags = f"--mix {EVERY_KIND} --connections 8 --cancel 0.1 --seed {seed}"
            counts = Load(own.address, f"{flags} --jobs 10000 --duration 10m").counts()
            time.sleep(0.5)
            print("{:.1f} MiB, {} threads, {} descriptors".format(*own.use()), counts, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=["throughput", "overload", "long", "restarts", "soak"])
    parser.add_argument("--parcels", type=int, default=300, help="for overload")
    options = parser.parse_args()
    if options.name == "overload":
        return overload(options.parcels)
    {"throughput": throughput, "long": long_solves, "restarts": restarts, "soak": soak}[
        options.name
    ]()


if __name__ == "__main__":
    main()
