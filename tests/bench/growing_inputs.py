"""Inputs that grow in one way each, for which time and memory should grow in step."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field

DOMAIN = """(define (domain grow) (:requirements :adl :fluents :durative-actions :hierarchy)
  (:types item {types}) (:predicates (new ?x - item) (done ?x - item) (link ?x ?y - item) {more})
  {actions})"""
FINISH = """(:action finish :parameters (?x - item)
  :precondition (new ?x) :effect (and (not (new ?x)) (done ?x)))"""
TIMED = """(:durative-action finish :parameters (?x - item) :duration (= ?duration 2)
  :condition (at start (new ?x)) :effect (and (at start (not (new ?x))) (at end (done ?x))))"""
METHOD = """(:task do :parameters (?x - item))
  (:method m :parameters (?x - item) :task (do ?x) :subtasks (finish ?x))"""
PASS_ON = """(:action pass :parameters (?x ?y - item)
  :precondition (and (done ?x) (link ?x ?y)) :effect (and (not (done ?x)) (done ?y)))"""


@dataclass
class Job:
    command: str
    # By name, in the order of the command line.
    files: dict[str, str]
    flags: list[str] = field(default_factory=list)


def each(form: str, count: int) -> str:
    return " ".join(form.format(at=at, next=at + 1) for at in range(count))


def task(
    size: int, facts: str = "", goal: str = "", actions: str = FINISH, **extra: str
) -> dict[str, str]:
    parts = {"types": "", "more": "", "network": "", **extra}
    return {
        "domain.pddl": DOMAIN.format(actions=actions, **parts),
        "problem.pddl": "(define (problem p) (:domain grow)"
        f" (:objects {each('x{at}', size)} - item)"
        f" {parts['network']} (:init {facts or each('(new x{at})', size)})"
        f" (:goal (and {goal or each('(done x{at})', size)})))",
    }


def with_plan(size: int) -> dict[str, str]:
    return {**task(size), "plan.txt": each("(finish x{at})\n", size)}


def chain(size: int) -> dict[str, str]:
    facts = "(done x0) " + each("(link x{at} x{next})", size - 1)
    return task(size, facts, f"(done x{size - 1})", PASS_ON)


def schemas(size: int) -> dict[str, str]:
    actions = each("(:action a{at} :precondition (p{at}) :effect (p{next}))", size)
    return task(1, "(p0)", "(p3)", actions, more=each("(p{at})", size + 1))


def network(size: int) -> dict[str, str]:
    tasks = f"(:htn :ordered-subtasks (and {each('(do x{at})', size)}))"
    return task(size, actions=METHOD + FINISH, network=tasks)


def activities(size: int, unit: int = 1) -> dict[str, str]:
    listed = [
        {"name": f"a{at}", "duration": unit * (1 + at % 9), "demands": [{"resource": f"r{at % 7}"}]}
        for at in range(size)
    ]
    resources = [{"name": f"r{at}", "capacity": 3} for at in range(7)]
    return {"problem.json": json.dumps({"resources": resources, "activities": listed})}


FIRST = ["--mode", "first"]
# A large but usual size, and the job of a size.
GROWING: dict[str, tuple[int, Callable[[int], Job]]] = {
    "objects and ground actions": (50_000, lambda n: Job("plan", task(n, goal="(done x0)"))),
    "goals": (2_000, lambda n: Job("plan", task(n))),
    "steps in a row": (2_000, lambda n: Job("plan", chain(n))),
    "actions in the domain": (2_000, lambda n: Job("plan", schemas(n))),
    "types": (2_000, lambda n: Job("plan", task(1, types="- t0 " + each("t{at} - t{next}", n)))),
    "durative steps": (200, lambda n: Job("plan", task(n, actions=TIMED))),
    "tasks in a network": (2_000, lambda n: Job("plan", network(n))),
    "steps in a plan graph": (200, lambda n: Job("contingent", chain(n))),
    "steps to validate": (20_000, lambda n: Job("validate", with_plan(n))),
    "steps to repair": (2_000, lambda n: Job("replan", with_plan(n), ["--true", "(done x7)"])),
    "activities": (10_000, lambda n: Job("schedule", activities(n), FIRST)),
    "horizon": (10**8, lambda n: Job("schedule", activities(10_000, n), FIRST)),
}

BLOWN_UP = """(:action blow :parameters (?a ?b ?c ?d - item)
  :precondition (new ?a) :effect (and (not (new ?a)) (big ?a ?b ?c ?d)))"""
BEYOND_LIMITS: dict[str, Callable[[], Job]] = {
    "size": lambda: Job("plan", task(1, " " * (64 << 20))),
    "nesting": lambda: Job("plan", task(1, goal="(and " * 10**6 + ")" * 10**6)),
    "name": lambda: Job("plan", task(1, "(new " + "x" * 10**7 + ")")),
    "formulas": lambda: Job("plan", task(1, goal="(done x0) " * (10**6 + 1))),
    "objects, in 64 MiB": lambda: Job(
        "plan", task(3 * 10**6, "(new x0)", "(done x0)"), ["--memory-limit", "64MiB"]
    ),
    "ground actions, in 64 MiB": lambda: Job(
        "plan",
        task(1000, actions=BLOWN_UP + FINISH, more="(big ?a ?b ?c ?d - item)"),
        ["--memory-limit", "64MiB", "--mode", "optimal"],
    ),
    "horizon": lambda: Job("schedule", activities(10_000, 10**12)),
}
