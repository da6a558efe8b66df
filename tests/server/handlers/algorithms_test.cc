#include "engine/classical/algorithms.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>

#include "absl/strings/str_replace.h"
#include "tests/server/handlers/local_call.h"
#include "tests/support/algorithm_names.h"

namespace planyard::handlers {
namespace {

using test_support::AlgorithmNames;
using testing::HasSubstr;

v1::PlanRequest With(const std::string& algorithm, const std::string& example) {
  v1::PlanRequest request = fixtures::Example(example);
  request.set_algorithm(algorithm);
  request.set_include_partial_order(true);
  request.mutable_budget()->mutable_time_limit()->set_seconds(250);
  return request;
}

v1::Plan Solved(const v1::PlanRequest& request) {
  const auto answer = Plan(request);
  EXPECT_EQ(answer.response.outcome(), v1::OUTCOME_SOLVED) << answer.status;
  return answer.response.plan();
}

// How many orders of its steps the plan allows, among those that `accept` takes.
int CountOrders(const v1::Plan& plan,
                const std::function<bool(const std::vector<int>&)>& accept = {}) {
  std::vector<int> places(plan.steps_size());
  std::iota(places.begin(), places.end(), 0);
  int count = 0;
  do {
    const bool fits =
        std::ranges::all_of(plan.partial_order().orderings(), [&](const v1::Ordering& ordering) {
          return places[ordering.before()] < places[ordering.after()];
        });
    count += fits && (!accept || accept(places)) ? 1 : 0;
  } while (std::ranges::next_permutation(places).found);
  return count;
}

// Whether the two steps that have these words can come in either order.
bool AreUnordered(const v1::Plan& plan, const std::string& one, const std::string& other) {
  const auto index = [&](const std::string& word) {
    return std::ranges::find_if(
               plan.steps(),
               [&](const v1::Step& step) { return Contains(step.arguments(), word); }) -
           plan.steps().begin();
  };
  const int before = CountOrders(plan, [&](const std::vector<int>& places) {
    return places.at(index(one)) < places.at(index(other));
  });
  return before > 0 && before < CountOrders(plan);
}

class WorkedExamples : public testing::TestWithParam<std::string> {};

TEST_P(WorkedExamples, HaveTheirKnownAnswers) {
  const std::string& name = GetParam();
  // Those that promise no short plan may take a detour, which mode anytime then removes.
  const auto shortest = [&](const std::string& example, bool takes_detour) {
    v1::PlanRequest request = With(name, example);
    if (takes_detour) request.set_mode(v1::MODE_ANYTIME);
    return Solved(request);
  };
  EXPECT_EQ(shortest("air-cargo", name == "goal-stack").steps_size(), 6);
  EXPECT_EQ(Solved(With(name, "cake")).steps_size(), 2);
  const int moves = Solved(With(name, "sussman")).steps_size();
  EXPECT_TRUE(name == "goal-stack" ? moves > 3 : moves == 3) << moves;

  const v1::Plan tire = Solved(With(name, "spare-tire"));
  ASSERT_EQ(tire.steps_size(), 3);
  EXPECT_TRUE(AreUnordered(tire, "flat", "spare"));

  const v1::Plan shoes = Solved(With(name, "shoes-and-socks"));
  ASSERT_EQ(shoes.steps_size(), 4);
  EXPECT_EQ(shoes.partial_order().orderings_size(), 2);
  EXPECT_EQ(CountOrders(shoes), 6);

  const v1::Plan shopping =
      shortest("shopping", name == "alternation" || name == "ehc" || name == "goal-stack");
  ASSERT_EQ(shopping.steps_size(), 6);
  EXPECT_TRUE(AreUnordered(shopping, "milk", "bananas"));
}

INSTANTIATE_TEST_SUITE_P(Named, WorkedExamples,
                         testing::ValuesIn(AlgorithmNames(classical::Algorithms())),
                         [](const auto& run) {
                           return absl::StrReplaceAll(run.param, {{"-", "_"}});
                         });

// The searches with weaker heuristics do not get through its 200,000 actions.
TEST(AlgorithmsTest, LargeAirCargoTakesFortyOneSteps) {
  for (const char* name : {"graphplan", "satplan", "pop", "regression", "ehc", "astar", "greedy"})
    EXPECT_EQ(Solved(With(name, "large-air-cargo")).steps_size(), 41) << name;
  EXPECT_GT(Solved(With("goal-stack", "large-air-cargo")).steps_size(), 41);
}

TEST(AlgorithmsTest, TheCakeHasItsKnownLevels) {
  for (const auto& [heuristic, estimate] :
       {std::pair("max-level", 1), std::pair("level-sum", 1), std::pair("set-level", 2)})
    EXPECT_EQ(Plan(With(std::string("astar-") + heuristic, "cake"))
                  .response.statistics()
                  .first_estimate(),
              estimate)
        << heuristic;
}

TEST(AlgorithmsTest, TheHeuristicsHaveTheirKnownValues) {
  const auto estimate = [](const std::string& heuristic) {
    return Plan(With("greedy-" + heuristic, "shopping")).response.statistics().first_estimate();
  };
  // Three things to buy in two shops.
  EXPECT_EQ(estimate("goal-count"), 3);
  EXPECT_EQ(estimate("max"), 2);
  EXPECT_EQ(estimate("ff"), 5);
  EXPECT_EQ(estimate("lmcut"), 5);
  EXPECT_EQ(estimate("add"), 6);
}

TEST(AlgorithmsTest, OneThatLacksAFeatureNamesIt) {
  v1::PlanRequest request =
      fixtures::FromPddl(R"((define (domain lamp) (:requirements :adl) (:predicates (on) (lit))
    (:action plug :effect (on)) (:action switch :effect (when (on) (lit)))))",
                         "(define (problem p) (:domain lamp) (:init) (:goal (lit)))");
  for (const char* name :
       {"graphplan", "satplan", "pop", "regression", "goal-stack", "greedy-set-level"}) {
    request.set_algorithm(name);
    const absl::Status status = Plan(request).status;
    EXPECT_EQ(status.code(), absl::StatusCode::kUnimplemented);
    EXPECT_THAT(std::string(status.message()), HasSubstr("cannot take conditional effects;"));
  }
  request.set_algorithm("ehc");
  EXPECT_EQ(Solved(request).steps_size(), 2);
}

TEST(AlgorithmsTest, GoalStackSaysThatItGaveUp) {
  // Swapping two registers takes the steps for both goals interleaved.
  v1::PlanRequest request = fixtures::FromPddl(
      R"((define (domain registers) (:requirements :equality) (:predicates (has ?r ?v))
    (:action copy :parameters (?from ?v ?to ?old) :precondition (and (has ?from ?v) (has ?to ?old) (not (= ?v ?old)))
      :effect (and (has ?to ?v) (not (has ?to ?old))))))",
      "(define (problem swap) (:domain registers) (:objects x y z a b c) (:init (has x a) (has y "
      "b) (has z c)) (:goal (and (has x b) (has y a))))");
  EXPECT_EQ(Solved(request).steps_size(), 3);
  request.set_algorithm("goal-stack");
  const v1::PlanResponse response = Plan(request).response;
  EXPECT_EQ(response.outcome(), v1::OUTCOME_LIMIT_REACHED);
  EXPECT_EQ(response.limit(), v1::LIMIT_METHOD);
  EXPECT_THAT(response.explanation().reason(), HasSubstr("incomplete"));
}

TEST(AlgorithmsTest, AllStopAtTheirLimitsAndRepeatThemselves) {
  for (const std::string& name : AlgorithmNames(classical::Algorithms())) {
    SCOPED_TRACE(name);
    v1::PlanRequest request = fixtures::EndlessSearch();
    request.set_algorithm(name);
    request.mutable_budget()->set_work_limit(10'000'000);
    const v1::PlanResponse first = Plan(request).response;
    EXPECT_EQ(first.outcome(), v1::OUTCOME_LIMIT_REACHED);
    EXPECT_EQ(Plan(request).response.statistics().DebugString(), first.statistics().DebugString());
  }
  v1::PlanRequest request = fixtures::EndlessSearch();
  request.set_algorithm("satplan");
  request.mutable_budget()->set_memory_limit_bytes(8 << 20);
  EXPECT_EQ(Plan(request).response.limit(), v1::LIMIT_MEMORY);
}

}  // namespace
}  // namespace planyard::handlers
