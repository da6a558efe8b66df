#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tests/server/handlers/local_call.h"

namespace planyard::handlers {
namespace {

using fixtures::Edited;
using fixtures::Example;
using fixtures::FromJson;
using fixtures::FromPddl;
using testing::HasSubstr;
using Failure = v1::PlanFailure;

// A kettle that heats while it is on, for as long as the plan likes.
v1::PlanRequest Kettle(const std::string& init, const std::string& rest) {
  return FromPddl(R"((define (domain kettle)
      (:predicates (power) (on) (brewed)) (:functions (heat))
      (:durative-action boil :duration (and (>= ?duration 2) (<= ?duration 10))
        :condition (over all (power))
        :effect (and (at start (on)) (at end (not (on))) (at end (increase (heat) (* 10 ?duration)))))
      (:durative-action brew :duration (= ?duration 6)
        :condition (over all (on)) :effect (at end (brewed)))))",
                  absl::StrCat("(define (problem p) (:domain kettle) (:init (= (heat) 0) ", init,
                               ") ", rest, ")"));
}

TEST(TemporalHandlerTest, ADeliveryRefuelsMeetsItsWindowsAndGivesUpWhatItCannotServe) {
  const v1::PlanRequest request = Example("fuel-delivery");
  const v1::Plan plan = Plan(request).response.plan();
  EXPECT_EQ(plan.makespan(), 95);
  EXPECT_EQ(plan.cost(), 145);
  ASSERT_EQ(plan.violations_size(), 1);
  EXPECT_EQ(plan.violations(0).preference(), "kiosk");
  const v1::Step& last = *plan.steps().rbegin();
  EXPECT_EQ(std::tuple(last.action(), last.start(), last.duration(), last.slack()),
            std::tuple("unload", 90, 5, 0));
  EXPECT_GT(plan.steps(0).slack(), 10);
  EXPECT_EQ(Check(request, plan).cost(), 145);
}

TEST(TemporalHandlerTest, ADeadlineThatNoRouteMeetsIsAProof) {
  EXPECT_EQ(Plan(Edited(Example("fuel-delivery"), "(at 60 (not", "(at 34 (not")).response.outcome(),
            v1::OUTCOME_UNSOLVABLE);
}

TEST(TemporalHandlerTest, ASearchThatRunsOutOfCandidatesIsNoProof) {
  const v1::PlanResponse response =
      Plan(Kettle("(power) (at 10 (not (power)))", "(:goal (= (heat) 10))")).response;
  EXPECT_EQ(response.outcome(), v1::OUTCOME_LIMIT_REACHED);
  EXPECT_EQ(response.limit(), v1::LIMIT_METHOD);
  EXPECT_THAT(response.explanation().reason(), HasSubstr("no proof"));
}

TEST(TemporalHandlerTest, StepsOverlapAndStretchWhereTheyMust) {
  const v1::Plan plan =
      Plan(Kettle("(at 3 (power))", "(:goal (and (brewed) (>= (heat) 100)))")).response.plan();
  ASSERT_EQ(plan.steps_size(), 2);
  EXPECT_EQ(plan.makespan(), 13);
  EXPECT_EQ(plan.steps(1).start(), 3);
}

TEST(TemporalHandlerTest, AStepLastsJustAsLongAsItMust) {
  const v1::Plan plan = Plan(Kettle("(power)", "(:goal (= (heat) 55))")).response.plan();
  ASSERT_EQ(plan.steps_size(), 1);
  EXPECT_EQ(plan.steps(0).duration(), 5.5);
}

TEST(TemporalHandlerTest, AGoalThatATimedFactTakesAwayIsUnsolvable) {
  EXPECT_EQ(Plan(Kettle("(power) (at 9 (not (power)))", "(:goal (power))")).response.outcome(),
            v1::OUTCOME_UNSOLVABLE);
}

TEST(TemporalHandlerTest, AForgottenTableIsNamed) {
  const v1::PlanResponse response =
      Plan(Edited(Example("fuel-delivery"), "(= (room van) 10)", "")).response;
  EXPECT_EQ(response.outcome(), v1::OUTCOME_UNSOLVABLE);
  ASSERT_EQ(response.warnings_size(), 1);
  EXPECT_THAT(response.warnings(0).message(), HasSubstr("'room' has no value"));
}

TEST(TemporalHandlerTest, ValidateNamesWhatIsWrongWithTimes) {
  const v1::PlanRequest request = Kettle("(power) (at 12 (not (power)))", "(:goal (brewed))");
  EXPECT_EQ(CheckText(request, "0: (boil) [6] 0: (brew) [6]").makespan(), 6);
  for (const auto& [plan, kind, message] :
       std::vector<std::tuple<std::string, Failure::Kind, std::string>>{
           {"0: (boil) [11] 1: (brew) [6]", Failure::KIND_TIMING,
            "lasts 11, but its duration must be <= 10"},
           {"0: (boil) [6] 1: (brew) [6]", Failure::KIND_INVARIANT,
            "at time 6, step 2, (brew), cannot go on: (on) is false"},
           {"5: (boil) [8] 5: (brew) [6]", Failure::KIND_INVARIANT, "at time 12"},
           {"0: (boil) [2] 2.0005: (boil) [7] 3: (brew) [6]", Failure::KIND_INTERFERENCE,
            "interfere on (on)"}}) {
    const Failure failure = CheckText(request, plan).failure();
    EXPECT_EQ(failure.kind(), kind) << plan;
    EXPECT_THAT(failure.message(), HasSubstr(message));
  }
}

TEST(TemporalHandlerTest, AFalseComparisonShowsItsValues) {
  EXPECT_THAT(
      CheckText(Example("fuel-delivery"), "0: (drive van depot bakery) [30]").failure().message(),
      HasSubstr("(>= (fuel van) (distance depot bakery)) is false; (fuel van) is 20; (distance "
                "depot bakery) is 30"));
}

TEST(TemporalHandlerTest, TheColdChainHoldsAndOnlyWhatPaysIsDelivered) {
  v1::PlanRequest request = Example("cold-chain");
  request.set_mode(v1::MODE_OPTIMAL);
  const v1::PlanResponse response = Plan(request).response;
  EXPECT_TRUE(response.optimal());
  EXPECT_EQ(response.plan().cost(), 39);
  const Failure failure =
      CheckText(request, "(load peas van depot) (drive van depot shop) (unload peas van shop)")
          .failure();
  EXPECT_EQ(failure.kind(), Failure::KIND_CONSTRAINT);
  EXPECT_EQ(failure.step(), 0);
  EXPECT_EQ(Plan(Edited(request, "(cooled reefer)", "")).response.outcome(),
            v1::OUTCOME_UNSOLVABLE);
}

TEST(TemporalHandlerTest, ACounterIsReachedWithoutTryingEveryValue) {
  const v1::PlanResponse response =
      Plan(FromPddl(
               R"((define (domain d) (:functions (x) (y)) (:action up :effect (increase (x) 1))
           (:action down :effect (decrease (x) 1)) (:action other :effect (increase (y) 3))))",
               "(define (problem p) (:domain d) (:init (= (x) 0) (= (y) 0)) (:goal (and (= (x) "
               "-200) (> (y) 150))) (:metric maximize (- (y))))"))
          .response;
  EXPECT_EQ(response.plan().steps_size(), 251);
  EXPECT_EQ(response.plan().cost(), 153);
  EXPECT_LT(response.statistics().evaluated_states(), 2000);
}

v1::PlanRequest StructuredRound(const std::string& rest) {
  v1::PlanRequest request = Example("fuel-delivery");
  *request.mutable_problem()->mutable_structured() = FromJson<v1::StructuredProblem>(R"({
    "objects": [{"name": "TRK 7", "types": ["truck"]}, {"name": "Köln", "types": ["place"]}, {"name": "Bonn", "types": ["place"]}],
    "facts": [{"predicate": "truck-at", "arguments": ["TRK 7", "Köln"]}],
    "numbers": [{"function": "fuel", "arguments": ["TRK 7"], "value": 30}, {"function": "tank", "arguments": ["TRK 7"], "value": 50},
                {"function": "distance", "arguments": ["Köln", "Bonn"], "value": 28}],
    )" + rest + "}");
  return request;
}

TEST(TemporalHandlerTest, StructuredWindowsConstraintsAndSoftGoals) {
  const auto cost_with_penalty = [](int penalty) {
    return Plan(StructuredRound(absl::StrCat(R"(
      "timedEffects": [{"time": 7, "add": {"predicate": "has-pump", "arguments": ["Köln"]}}],
      "constraints": [
        {"kind": "KIND_ALWAYS", "variables": [{"name": "t", "types": ["truck"]}], "condition": {"comparison": {
          "left": {"term": {"function": "fuel", "arguments": ["t"]}}, "relation": "RELATION_AT_LEAST", "right": {"number": 5}}}},
        {"preference": "go <home>", "condition": {"fact": {"predicate": "truck-at", "arguments": ["TRK 7", "Bonn"]}}, "penalty": )",
                                             penalty, "}]")))
        .response.plan()
        .cost();
  };
  EXPECT_NEAR(cost_with_penalty(100), 7 + 2 + 28, 0.01);
  EXPECT_EQ(cost_with_penalty(20), 20);
}

TEST(TemporalHandlerTest, StructuredMistakesHaveTheirFieldPaths) {
  for (
      const auto& [json, path] : std::vector<std::pair<std::string, std::string>>{
          {R"("timedEffects": [{"time": -1, "add": {"predicate": "open", "arguments": ["Bonn"]}}])",
           "timed_effects[0]"},
          {R"("timedEffects": [{"remove": {"predicate": "open", "arguments": ["Bon"]}}])",
           "timed_effects[0].remove.arguments[0]"},
          {R"("constraints": [{"kind": "KIND_SOMETIME_AFTER", "condition": {"allOf": {}}}])",
           "constraints[0].other"},
          {R"("constraints": [{"penalty": 3, "condition": {"allOf": {}}}])",
           "constraints[0].preference"},
          {R"("goal": {"conditions": [{"comparison": {"relation": "RELATION_LESS", "left": {"number": 1}, "right": {"term": {"function": "fule"}}}}]})",
           "goal.conditions[0].comparison.right.term.function"},
          {R"("goal": {"actorGoals": [{"actor": "TRK 8", "condition": {"allOf": {}}}]})",
           "goal.actor_goals[0].actor"},
          {R"("objective": {"operation": {"operator": "OPERATOR_ADD", "operands": [{"violations": "x"}]}})",
           "objective.operation.operands[0].violations"}}) {
    EXPECT_THAT(std::string(Plan(StructuredRound(json)).status.message()),
                testing::StartsWith("problem.structured." + path + ":"));
  }
}

TEST(TemporalHandlerTest, TextMistakesAreNamed) {
  for (const auto& [old_text, new_text, message] :
       std::vector<std::tuple<std::string, std::string, std::string>>{
           {"(over all (truck-at ?t ?p)))", "(truck-at ?t ?p))",
            "expected '(at start ...)', '(over all ...)' or '(at end ...)'"},
           {":duration (= ?duration 5)", "", "needs a ':duration'"},
           {"(is-violated kiosk)", "(is-violated kiosks)", "unknown preference 'kiosks'"},
           {"(at 95 (not", "(at 90 (not", "already gets another value at this time"}}) {
    EXPECT_THAT(
        std::string(Plan(Edited(Example("fuel-delivery"), old_text, new_text)).status.message()),
        HasSubstr(message));
  }
}

TEST(TemporalHandlerTest, TwoCarsTake115FromTheirActionsAlone) {
  const v1::PlanRequest request = Example("two-cars");
  v1::Plan plan = Plan(request).response.plan();
  EXPECT_EQ(plan.makespan(), 115);
  EXPECT_EQ(Check(request, plan).makespan(), 115);
  for (v1::Step& step : *plan.mutable_steps())
    step.set_start(step.action() == "add-engine" ? 0 : step.start());
  EXPECT_THAT(Check(request, plan).failure().message(), HasSubstr("engine-hoists"));
  EXPECT_EQ(Plan(Edited(request, "(lug-nuts) 500", "(lug-nuts) 39")).response.outcome(),
            v1::OUTCOME_UNSOLVABLE);
  EXPECT_EQ(
      Plan(Edited(request, "(engine-hoists) 1", "(engine-hoists) 2")).response.plan().makespan(),
      85);
}

TEST(TemporalHandlerTest, AScheduleBeyondTheLatestTimeIsALimit) {
  const auto answer = Plan(FromPddl(R"((define (domain slow) (:predicates (half) (whole))
      (:action first :effect (half) :duration (= ?duration 3000000000))
      (:action second :precondition (half) :effect (whole) :duration (= ?duration 3000000000))))",
                                    "(define (problem p) (:domain slow) (:goal (whole)))"));
  EXPECT_EQ(answer.status, absl::OkStatus());
  EXPECT_EQ(answer.response.limit(), v1::LIMIT_METHOD);
}

TEST(TemporalHandlerTest, ATaskNetworkIsScheduledUnderItsOrderings) {
  const v1::PlanRequest cars = Edited(Example("two-cars"), "(:action add-engine", R"(
      (:task build :parameters (?c - car))
      (:method in-line :parameters (?c - car) :task (build ?c) :ordered-subtasks (and (add-engine ?c) (add-wheels ?c) (inspect ?c)))
      (:action add-engine)");
  const auto with = [&](const std::string& key) {
    return Edited(cars, "(:goal", "(:htn " + key + " (and (build car-1) (build car-2))) (:goal");
  };
  EXPECT_EQ(Plan(with(":subtasks")).response.plan().makespan(), 115);
  EXPECT_EQ(Plan(with(":ordered-subtasks")).response.plan().makespan(), 155);
  EXPECT_EQ(Plan(Edited(with(":subtasks"), "(lug-nuts) 500", "(lug-nuts) 39")).response.limit(),
            v1::LIMIT_METHOD);
}

}  // namespace
}  // namespace planyard::handlers
