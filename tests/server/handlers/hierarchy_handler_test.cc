#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "tests/server/handlers/local_call.h"

namespace planyard::handlers {
namespace {

using fixtures::FromJson;
using fixtures::HddlExample;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> Steps(const v1::Plan& plan) {
  std::vector<std::string> steps;
  for (const v1::Step& step : plan.steps())
    steps.push_back(step.action() + (step.inserted() ? "+" : step.has_promise() ? "?" : ""));
  return steps;
}

void Edit(v1::Source& source, const std::string& old_text, const std::string& new_text) {
  ASSERT_GT(absl::StrReplaceAll({{old_text, new_text}}, source.mutable_text()), 0);
}

v1::PlanRequest AirportWith(const std::string& network) {
  v1::PlanRequest request = HddlExample("airport");
  *request.mutable_problem()->mutable_structured() = FromJson<v1::StructuredProblem>(R"({
    "objects": [{"name": "Köln Hbf", "types": ["place"]}, {"name": "CGN <T1>", "types": ["place"]}],
    "facts": [{"predicate": "at", "arguments": ["Köln Hbf"]}, {"predicate": "have-cash"}],
    "network": )" + network + "}");
  return request;
}

TEST(HierarchyHandlerTest, WithoutCashTheWayToTheAirportIsByCarAndShuttle) {
  v1::PlanRequest request = HddlExample("airport");
  const v1::PlanResponse response = Plan(request).response;
  EXPECT_THAT(Steps(response.plan()), ElementsAre("drive", "ride-shuttle"));
  EXPECT_THAT(response.warnings(), testing::IsEmpty());
  const v1::Decomposition& tree = response.plan().decomposition();
  EXPECT_THAT(tree.roots(), ElementsAre(2));
  ASSERT_EQ(tree.tasks_size(), 1);
  EXPECT_EQ(tree.tasks(0).method(), "by-car-and-shuttle");
  EXPECT_THAT(tree.tasks(0).arguments(), ElementsAre("home", "terminal"));
  EXPECT_THAT(tree.tasks(0).children(), ElementsAre(0, 1));
  EXPECT_EQ(Check(request, response.plan()).verdict(), v1::VERDICT_VALID);

  Edit(*request.mutable_problem()->mutable_source(), "(at home)", "(at home) (have-cash)");
  EXPECT_THAT(Steps(Plan(request).response.plan()), ElementsAre("taxi"));
}

TEST(HierarchyHandlerTest, TheHouseNeedsAnInsertedLoan) {
  v1::PlanRequest request = HddlExample("house");
  EXPECT_EQ(Plan(request).response.outcome(), v1::OUTCOME_UNSOLVABLE);
  request.set_allow_task_insertion(true);
  const v1::Plan plan = Plan(request).response.plan();
  EXPECT_THAT(Steps(plan), testing::UnorderedElementsAre("buy-land", "get-permit", "hire-builder",
                                                         "construct", "get-loan+", "pay-builder"));
  EXPECT_EQ(Check(request, plan, /*insertion=*/true).verdict(), v1::VERDICT_VALID);
  EXPECT_EQ(Check(request, plan).failure().kind(), v1::PlanFailure::KIND_DECOMPOSITION);
}

TEST(HierarchyHandlerTest, TheAngelicPairIsProvedWithoutRefiningAndRefinedLater) {
  v1::PlanRequest request = HddlExample("angelic-pair");
  request.set_abstract_plan(true);
  const v1::Plan plan = Plan(request).response.plan();
  ASSERT_THAT(Steps(plan), ElementsAre("h1?", "h2?"));
  EXPECT_TRUE(plan.proved_abstract());
  ASSERT_EQ(plan.steps(0).promise().deletes_size(), 1);
  EXPECT_EQ(plan.steps(0).promise().deletes(0).predicate(), "b");
  EXPECT_EQ(Check(request, plan).verdict(), v1::VERDICT_VALID);

  v1::Plan forged = plan;
  forged.mutable_steps(0)->mutable_promise()->add_adds()->set_predicate("c");
  EXPECT_EQ(Check(request, forged).failure().kind(), v1::PlanFailure::KIND_PROMISE);
  *request.mutable_refine()->mutable_plan() = forged;
  EXPECT_THAT(Plan(request).status.ToString(), HasSubstr("the plan to refine is invalid"));

  *request.mutable_refine()->mutable_plan() = plan;
  request.mutable_refine()->set_step(1);
  *request.mutable_refine()->mutable_plan() = Plan(request).response.plan();
  EXPECT_THAT(Steps(request.refine().plan()), ElementsAre("h1?", "set-c"));
  EXPECT_THAT(Plan(request).status.ToString(), HasSubstr("no abstract step at index 1"));
  request.mutable_refine()->set_step(0);
  const v1::Plan refined = Plan(request).response.plan();
  EXPECT_THAT(Steps(refined), ElementsAre("set-a", "clear-b", "set-c"));
  EXPECT_FALSE(refined.proved_abstract());
}

TEST(HierarchyHandlerTest, AFalseDescriptionIsBadInput) {
  v1::PlanRequest request = HddlExample("angelic-pair");
  request.set_algorithm("angelic");
  Edit(*request.mutable_domain()->mutable_source(), "(and (set-a) (clear-b))",
       "(and (set-a) (clear-b) (clear-c) (set-c))");
  const absl::Status status = Plan(request).status;
  EXPECT_TRUE(absl::IsInvalidArgument(status));
  EXPECT_THAT(status.ToString(), HasSubstr("promises that (h1) can change exactly (a) (not (b))"));
}

TEST(HierarchyHandlerTest, AngelicSearchCleansRoomsWithFewerNodesThanBreadthFirst) {
  v1::PlanRequest request = HddlExample("rooms");
  request.set_algorithm("angelic");
  const v1::PlanResponse angelic = Plan(request).response;
  request.set_algorithm("breadth-first");
  const v1::PlanResponse blind = Plan(request).response;
  ASSERT_EQ(angelic.outcome(), v1::OUTCOME_SOLVED);
  ASSERT_EQ(blind.outcome(), v1::OUTCOME_SOLVED);
  EXPECT_LT(10 * angelic.statistics().expanded_states(), blind.statistics().expanded_states());
  request.clear_algorithm();
  request.set_abstract_plan(true);
  EXPECT_THAT(Steps(Plan(request).response.plan()),
              ElementsAre("clean-room?", "clean-room?", "clean-room?"));
}

TEST(HierarchyHandlerTest, OptionsThatDoNotFitAreRefused) {
  const auto refusal = [](v1::PlanRequest request, const std::string& json) {
    request.MergeFrom(FromJson<v1::PlanRequest>(json));
    const absl::Status status = Plan(request).status;
    return absl::IsInvalidArgument(status) ? status.ToString() : "";
  };
  const v1::PlanRequest airport = HddlExample("airport");
  EXPECT_THAT(refusal(airport, R"({"algorithm": "width"})"), HasSubstr("choose from: depth-first"));
  EXPECT_THAT(refusal(airport, R"({"algorithm": "angelic", "mode": "MODE_OPTIMAL"})"),
              HasSubstr("cannot prove"));
  EXPECT_THAT(refusal(airport, R"({"abstractPlan": true, "mode": "MODE_ANYTIME"})"),
              HasSubstr("in mode first"));
  v1::PlanRequest inserting = airport;
  inserting.set_abstract_plan(true);
  inserting.set_allow_task_insertion(true);
  EXPECT_THAT(std::string(Plan(inserting).status.message()),
              HasSubstr("cannot take inserted steps"));
  EXPECT_THAT(refusal(airport, R"({"learnMethod": "By-Taxi"})"), HasSubstr("already has a method"));
  EXPECT_THAT(refusal(airport, R"({"learnMethod": "a b"})"), HasSubstr("must be a letter"));
  EXPECT_THAT(refusal(fixtures::Example("cake"), R"({"abstractPlan": true})"),
              HasSubstr("only a problem with a task network"));
}

TEST(HierarchyHandlerTest, AStructuredNetworkKeepsItsNames) {
  const v1::Plan plan = Plan(AirportWith(R"({"variables": [{"name": "there", "types": ["place"]}],
      "tasks": [{"name": "Travel", "arguments": ["Köln Hbf", "there"]}],
      "constraint": {"negation": {"equality": {"left": "there", "right": "Köln Hbf"}}}})"))
                            .response.plan();
  ASSERT_EQ(plan.decomposition().tasks_size(), 1);
  EXPECT_THAT(plan.decomposition().tasks(0).arguments(), ElementsAre("Köln Hbf", "CGN <T1>"));
}

TEST(HierarchyHandlerTest, TheVariablesOfANetworkAreNoObjectsOutsideIt) {
  v1::PlanRequest request =
      AirportWith(R"({"variables": [{"name": "there", "types": ["place"]}]})");
  *request.mutable_problem()->mutable_structured()->add_timed_effects() =
      FromJson<v1::TimedEffect>(R"({"add": {"predicate": "at", "arguments": ["there"]}})");
  EXPECT_THAT(Plan(request).status.ToString(),
              HasSubstr("timed_effects[0].add.arguments[0]: unknown object 'there'"));
}

TEST(HierarchyHandlerTest, ErrorsInAStructuredNetworkHaveFieldPaths) {
  const auto error = [](const std::string& network) {
    return Plan(AirportWith(network)).status.ToString();
  };
  const std::string task = R"("tasks": [{"name": "taxi", "arguments": ["Köln Hbf", "Köln Hbf"]}])";
  EXPECT_THAT(error(R"({"tasks": [{"name": "travle"}]})"),
              HasSubstr("problem.structured.network.tasks[0].name: unknown task 'travle'"));
  EXPECT_THAT(error(R"({"tasks": [{"name": "travel", "arguments": ["Köln Hbf", "Bonn"]}]})"),
              HasSubstr("network.tasks[0].arguments[1]: unknown object"));
  EXPECT_THAT(error("{" + task + R"(, "orderings": [{"after": 1}]})"),
              HasSubstr("network.orderings[0]: there is no task 1"));
  EXPECT_THAT(error("{" + task + R"(, "orderings": [{}]})"),
              HasSubstr("network.tasks[0]: the orderings have a cycle"));
  EXPECT_THAT(error(R"({"constraint": {"negation": {}}})"),
              HasSubstr("network.constraint.negation: the condition is missing"));
}

TEST(HierarchyHandlerTest, ALearnedMethodSolvesAProblemWithOtherObjects) {
  v1::PlanRequest request = HddlExample("airport");
  request.set_learn_method("usual-way");
  const std::string method = Plan(request).response.learned_method();
  EXPECT_EQ(method, R"((:method usual-way
  :parameters (?place-1 - place ?place-2 - place ?place-3 - place)
  :task (travel ?place-1 ?place-2)
  :precondition (and
    (at ?place-1)
    (car-at ?place-1)
    (shuttle ?place-3 ?place-2))
  :ordered-subtasks (and
    (drive ?place-1 ?place-3)
    (ride-shuttle ?place-3 ?place-2)))
)");
  request.clear_learn_method();
  Edit(*request.mutable_domain()->mutable_source(), "(:method by-taxi",
       method + "(:method by-taxi");
  Edit(*request.mutable_problem()->mutable_source(), "home", "office");
  const v1::Plan plan = Plan(request).response.plan();
  ASSERT_EQ(plan.decomposition().tasks_size(), 1);
  EXPECT_EQ(plan.decomposition().tasks(0).method(), "usual-way");
}

TEST(HierarchyHandlerTest, AClassicalPlanIsLearnedWithANewTaskAndItsInequalities) {
  v1::PlanRequest request = fixtures::Example("air-cargo");
  request.set_learn_method("swap");
  const std::string method = Plan(request).response.learned_method();
  EXPECT_THAT(method, testing::StartsWith("(:task swap-task :parameters (?"));
  EXPECT_THAT(method, HasSubstr("(not (= ?"));
  std::string& domain = *request.mutable_domain()->mutable_source()->mutable_text();
  domain.insert(domain.rfind(')'), method);
  EXPECT_EQ(Validate(fixtures::ToValidate(request)).response.verdict(), v1::VERDICT_VALID);

  request = fixtures::Doubling(10);
  request.set_learn_method("long");
  const v1::PlanResponse response = Plan(request).response;
  EXPECT_EQ(response.plan().steps_size(), 1024);
  ASSERT_EQ(response.warnings_size(), 1);
  EXPECT_THAT(response.warnings(0).message(), HasSubstr("more than 1000 steps"));
}

}  // namespace
}  // namespace planyard::handlers
