#!/usr/bin/env python3
"""Breaks tasks by removing one initial fact, and checks the cause and the remedy that come back.

A cause is true if Fast Downward proves that no link of its chain can ever hold, and the chain ends
at the removed fact or at the remedy; or if it proves that the goals of a minimal conflict cannot.
A remedy works if it adds one fact, not a goal, and the mended
file is solved. Installs the peer from PyPI into build/ on first use.
"""

import argparse
import csv
import json
import random
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from compare_classical import ROOT, install_peer

UNSOLVABLE = 3
PEER_PROVED_UNSOLVABLE = (10, 11)


def section(text: str, name: str) -> slice:
    start = text.index(f"(:{name}")
    depth = 0
    for end in range(start, len(text)):
        depth += {"(": 1, ")": -1}.get(text[end], 0)
        if depth == 0:
            return slice(start, end + 1)
    raise ValueError(f"(:{name} is not closed")


def replaced(text: str, place: slice, new: str) -> str:
    return text[: place.start] + new + text[place.stop :]


def plan(program: Path, domain: Path, problem: Path, seconds: int) -> tuple[int, Any, float]:
    began = time.perf_counter()
    flags = ["--format", "json", "--time-limit", f"{seconds}s"]
    ended = subprocess.run([program, "plan", domain, problem, *flags], capture_output=True)
    return ended.returncode, json.loads(ended.stdout or "{}"), time.perf_counter() - began


def fits(pattern: str, fact: str) -> bool:
    wanted, words = pattern.strip("()").split(), fact.strip("()").split()
    return len(wanted) == len(words) and all(
        one.startswith("?") or one == other for one, other in zip(wanted, words, strict=True)
    )


def never_holds(peer: list[str], domain: Path, text: str, join: str, conditions: list[str]) -> bool:
    def closed(condition: str) -> str:
        variables = " ".join(re.findall(r"\?[^\s)]+", condition))
        return f"(exists ({variables}) {condition})" if variables else condition

    goal = f"(:goal ({join} {' '.join(map(closed, conditions))}))"
    with tempfile.TemporaryDirectory() as scratch:
        problem = Path(scratch, "problem.pddl")
        problem.write_text(replaced(text, section(text, "goal"), goal))
        command = [*peer, "--overall-time-limit", "60s", "--alias", "lama-first", domain, problem]
        ended = subprocess.run([str(word) for word in command], cwd=scratch, capture_output=True)
    return ended.returncode in PEER_PROVED_UNSOLVABLE


def trial(
    program: Path, peer: list[str], domain: Path, text: str, chance: random.Random, problem: Path
) -> tuple[bool, bool, float] | None:
    """Whether the cause is true and the remedy works, and the seconds. None if nothing broke."""
    init = section(text, "init")
    facts = re.finditer(r"(?<!= )\([a-z][^()]*\)", text[init])
    # Each predicate is as likely as another, or large tables of harmless facts would get most.
    by_predicate: dict[str, list[re.Match[str]]] = {}
    for fact in facts:
        by_predicate.setdefault(fact[0].split()[0], []).append(fact)
    removed = chance.choice(chance.choice(list(by_predicate.values())))
    gap = slice(init.start + removed.start(), init.start + removed.end())
    broken = replaced(text, gap, "")
    problem.write_text(broken)
    code, answer, seconds = plan(program, domain, problem, 2)
    if code != UNSOLVABLE:
        return None
    explanation = json.loads(json.dumps(answer["explanation"]).lower())
    remedy = explanation.get("remedy", {"add": [], "remove": [], "numbers": []})
    added = [f"({' '.join([fact['predicate'], *fact['arguments']])})" for fact in remedy["add"]]
    chains = [
        [goal["condition"], *(cause["condition"] for cause in goal["causes"])]
        for goal in explanation["unreachablegoals"]
    ]
    if chains:
        is_true = any(fits(chains[0][-1], fact) for fact in [removed[0], *added])
        is_true = is_true and never_holds(peer, domain, broken, "or", chains[0])
    else:
        conflict = explanation["conflict"]
        is_true = conflict["minimal"] and never_holds(
            peer, domain, broken, "and", conflict["goals"]
        )
    works = len(added) == 1 and not remedy["remove"] and not remedy["numbers"]
    if works:
        problem.write_text(replaced(text, gap, added[0]))
        is_goal = added[0] in text[section(text, "goal")] and added[0] != removed[0]
        works = not is_goal and plan(program, domain, problem, 10)[0] == 0
    root = chains[0][-1] if chains else "a conflict"
    print(
        f"{seconds:6.3f} s {domain.parent.name}: without {removed[0]}; {root}, {is_true};", end=""
    )
    print(f" add {' '.join(added)}, {works}", flush=True)
    return is_true, works, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with a suite.tsv")
    parser.add_argument("domains", nargs="+", help="the folders to take tasks from, in turn")
    parser.add_argument("--planyard", type=Path, default=ROOT / "build/release/bin/planyard")
    parser.add_argument("--count", type=int, default=50)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--solved-in",
        type=float,
        default=0.5,
        help="a remedy is checked by solving, so take tasks solved in so many seconds; 1: all",
    )
    options = parser.parse_args()
    folder = options.folder.resolve()
    rows = list(csv.DictReader((folder / "suite.tsv").read_text().splitlines(), delimiter="\t"))
    chance = random.Random(options.seed)
    peer = install_peer()
    results: list[tuple[bool, bool, float]] = []
    is_easy: dict[str, bool] = {}
    with tempfile.TemporaryDirectory() as scratch:
        while len(results) < options.count:
            name = options.domains[len(results) % len(options.domains)]
            row = chance.choice([row for row in rows if row["problem"].startswith(name)])
            if (solved := is_easy.get(row["problem"])) is None:
                files = [folder / row["domain"], folder / row["problem"]]
                code, _, seconds = plan(options.planyard, files[0], files[1], 1)
                solved = is_easy[row["problem"]] = code == 0 and seconds < options.solved_in
            if not solved and options.solved_in < 1:
                continue
            text = re.sub(r";.*", "", (folder / row["problem"]).read_text().lower())
            problem = Path(scratch, "problem.pddl")
            domain = folder / row["domain"]
            result = trial(options.planyard, peer, domain, " ".join(text.split()), chance, problem)
            results += [result] if result else []
    passed = sum(is_true and works and seconds < 1 for is_true, works, seconds in results)
    times = sorted(seconds for _, _, seconds in results)
    print(
        f"true causes {sum(row[0] for row in results)}, remedies {sum(row[1] for row in results)}"
    )
    print(f"both within a second: {passed} of {len(results)}")
    print(f"median {times[len(times) // 2]:.3f} s, longest {times[-1]:.3f} s")


if __name__ == "__main__":
    main()
