"""The engine, judged by Unified Planning's own validators."""

import pytest
import unified_planning.shortcuts as up
from unified_planning.engines import FailedValidationReason
from unified_planning.engines import PlanGenerationResultStatus as Status
from unified_planning.io import PDDLReader
from unified_planning.plans import SequentialPlan
from unified_planning.test.examples import get_example_problems

import planyard.up
from planyard.up import PlanyardEngine
from servers import example

EXAMPLES = get_example_problems()
SUPPORTED = [name for name, case in EXAMPLES.items() if PlanyardEngine.supports(case.problem.kind)]


@pytest.fixture
def engine(server):
    planyard.up.register()
    return {"name": "planyard", "params": {"server": server.address}}


def delivery():
    return PDDLReader().parse_problem(*map(str, example("delivery")))


def reference_verdict(problem, plan):
    is_sequential = isinstance(plan, SequentialPlan)
    name = "sequential_plan_validator" if is_sequential else "up_time_triggered_validator"
    with up.PlanValidator(name=name) as validator:
        validator.skip_checks = True
        return validator.validate(problem, plan)


@pytest.mark.parametrize("name", SUPPORTED)
def test_examples_of_the_supported_kind(engine, name):
    case = EXAMPLES[name]
    with up.OneshotPlanner(**engine) as planner, up.PlanValidator(**engine) as validator:
        result = planner.solve(case.problem, timeout=60)
        assert (result.plan is not None) == case.solvable, result.log_messages
        assert result.plan is None or reference_verdict(case.problem, result.plan)
        for plan in [*case.valid_plans, *case.invalid_plans]:
            verdict = validator.validate(case.problem, plan)
            if name == "temporal_conditional":
                # Its plan has two interfering events at one time, which PDDL forbids.
                assert verdict.reason == FailedValidationReason.MUTEX_CONFLICT
            else:
                assert verdict.status == reference_verdict(case.problem, plan).status


def test_the_kind_has_limits():
    assert {"basic", "robot_loader", "matchcellar"} <= set(SUPPORTED)
    assert not {"robot", "htn-go", "timed_connected_locations"} & set(SUPPORTED)


def test_optimal_and_anytime_agree(engine):
    problem = delivery()
    with up.AnytimePlanner(**engine) as planner:
        *found, last = planner.get_solutions(problem, timeout=60)
    engine["params"]["mode"] = "optimal"
    with up.OneshotPlanner(**engine) as planner:
        best = planner.solve(problem)
    assert {result.status for result in found} == {Status.INTERMEDIATE}
    assert last.status == best.status == Status.SOLVED_OPTIMALLY
    with up.PlanValidator(**engine) as validator:
        values = validator.validate(problem, best.plan).metric_evaluations
    assert values == reference_verdict(problem, last.plan).metric_evaluations


def test_unsolvable(engine):
    problem = delivery()
    problem.add_goal(problem.fluent("road")(problem.object("market"), problem.object("airport")))
    with up.OneshotPlanner(**engine) as planner:
        assert planner.solve(problem).status == Status.UNSOLVABLE_PROVEN


def test_what_a_kind_cannot_express_is_refused_by_the_server(engine):
    problem = EXAMPLES["basic_numeric_with_timed_effect"].problem.clone()
    problem.add_increase_effect(up.GlobalStartTiming(9), problem.fluent("value"), 1)
    with up.OneshotPlanner(**engine) as planner:
        assert planner.solve(problem).status == Status.UNSUPPORTED_PROBLEM


def test_the_validator_names_the_reason(engine):
    case = EXAMPLES["robot_loader"]
    actions = case.valid_plans[0].actions
    with up.PlanValidator(**engine) as validator:
        early = validator.validate(case.problem, SequentialPlan(actions[1:]))
        short = validator.validate(case.problem, SequentialPlan(actions[:1]))
    assert early.inapplicable_action is actions[1]
    assert short.reason == FailedValidationReason.UNSATISFIED_GOALS


def test_constraints_and_a_maximised_value(engine):
    problem = up.Problem("Odd Names!")
    level = problem.add_fluent("Water Level", up.RealType(), default_initial_value=0)
    pour = up.InstantaneousAction("pour more")
    pour.add_increase_effect(level, 2)
    problem.add_action(pour)
    problem.add_state_invariant(up.LE(level, 5))
    problem.add_trajectory_constraint(up.Sometime(up.GE(level, 3)))
    problem.add_quality_metric(up.MaximizeExpressionOnFinalState(level))
    with up.OneshotPlanner(**engine) as planner, up.PlanValidator(**engine) as validator:
        plan = planner.solve(problem).plan
        assert [step.action for step in plan.actions] == [pour, pour]
        assert list(validator.validate(problem, plan).metric_evaluations.values()) == [4]
