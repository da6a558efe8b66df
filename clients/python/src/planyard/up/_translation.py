"""Unified Planning's problems as PDDL, and plans in both directions."""

import re
from fractions import Fraction
from typing import Any

from unified_planning.io import PDDLWriter
from unified_planning.model import DurativeAction, Problem, ProblemKind
from unified_planning.plans import ActionInstance, Plan, SequentialPlan, TimeTriggeredPlan

from planyard import v1

# What both the PDDL writer and the server take. Bounds on numbers, for one, are lost in PDDL.
_FEATURES = """
    ACTION_BASED FLAT_TYPING HIERARCHICAL_TYPING
    NEGATIVE_CONDITIONS DISJUNCTIVE_CONDITIONS EQUALITIES
    EXISTENTIAL_CONDITIONS UNIVERSAL_CONDITIONS
    CONDITIONAL_EFFECTS FORALL_EFFECTS INCREASE_EFFECTS DECREASE_EFFECTS
    STATIC_FLUENTS_IN_BOOLEAN_ASSIGNMENTS FLUENTS_IN_BOOLEAN_ASSIGNMENTS
    SIMPLE_NUMERIC_PLANNING GENERAL_NUMERIC_PLANNING INT_FLUENTS REAL_FLUENTS
    STATIC_FLUENTS_IN_NUMERIC_ASSIGNMENTS FLUENTS_IN_NUMERIC_ASSIGNMENTS UNDEFINED_INITIAL_NUMERIC
    CONTINUOUS_TIME TIMED_EFFECTS DURATION_INEQUALITIES INT_TYPE_DURATIONS REAL_TYPE_DURATIONS
    STATIC_FLUENTS_IN_DURATIONS FLUENTS_IN_DURATIONS
    TRAJECTORY_CONSTRAINTS STATE_INVARIANTS
    PLAN_LENGTH MAKESPAN FINAL_VALUE ACTIONS_COST
    STATIC_FLUENTS_IN_ACTIONS_COST INT_NUMBERS_IN_ACTIONS_COST REAL_NUMBERS_IN_ACTIONS_COST
"""


def supported_kind() -> ProblemKind:
    return ProblemKind(_FEATURES.split(), version=2)


def exact(number: float) -> Fraction:
    """The decimal that a double stands for: 0.001, not its binary neighbour."""
    return Fraction(f"{number:.12g}")


class Translation:
    def __init__(self, problem: Problem) -> None:
        self.original = problem
        self.is_temporal: bool = problem.kind.has_continuous_time()
        self._writer = PDDLWriter(problem, rewrite_bool_assignments=True)
        self.domain = v1.Source(name="domain.pddl", text=self._writer.get_domain())
        # The writer spells a timed value as an effect, and PDDL as a value.
        text = re.sub(r"(\(at [\d.]+ +)\(assign ", r"\1(= ", self._writer.get_problem())
        self.problem = v1.Source(name="problem.pddl", text=text)

    def read_plan(self, plan: v1.Plan) -> Plan:
        environment = self.original.environment
        actions = [self._read_step(step) for step in plan.steps]
        if not self.is_temporal:
            return SequentialPlan(actions, environment)
        timed = [
            (
                Fraction(f"{step.start:.6f}"),
                action,
                exact(step.duration) if isinstance(action.action, DurativeAction) else None,
            )
            for step, action in zip(plan.steps, actions, strict=True)
        ]
        return TimeTriggeredPlan(timed, environment)

    def write_plan(self, plan: Plan) -> tuple[v1.Plan, list[ActionInstance]]:
        """Also returns the action of each step."""
        if isinstance(plan, SequentialPlan):
            return v1.Plan(steps=map(self._write_step, plan.actions)), plan.actions
        if not isinstance(plan, TimeTriggeredPlan):
            raise TypeError(f"cannot validate a {type(plan).__name__}")
        written = v1.Plan()
        timed = sorted(plan.timed_actions, key=lambda item: item[0])
        for start, action, duration in timed:
            step = self._write_step(action)
            step.start, step.duration = float(start), float(duration or 0)
            written.steps.append(step)
        return written, [action for _, action, _ in timed]

    def _read_step(self, step: v1.Step) -> ActionInstance:
        named: Any = self._writer.get_item_named
        return ActionInstance(named(step.action), [named(name) for name in step.arguments])

    def _write_step(self, action: ActionInstance) -> v1.Step:
        name = self._writer.get_pddl_name
        objects = [name(argument.object()) for argument in action.actual_parameters]
        return v1.Step(action=name(action.action), arguments=objects)
