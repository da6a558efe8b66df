#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tests/server/handlers/local_call.h"

namespace planyard::handlers {
namespace {

using fixtures::FromJson;
using testing::ElementsAre;
using testing::HasSubstr;

v1::ContingentPlanRequest From(const v1::PlanRequest& model) {
  v1::ContingentPlanRequest request;
  *request.mutable_domain() = model.domain();
  *request.mutable_problem() = model.problem();
  return request;
}

v1::ContingentPlanRequest ContingentExample(const std::string& name,
                                            const std::string& old_text = "",
                                            const std::string& new_text = "") {
  const v1::PlanRequest model = fixtures::Example(name);
  return From(old_text.empty() ? model : fixtures::Edited(model, old_text, new_text));
}

v1::ValidateResponse CheckGraph(const v1::ContingentPlanRequest& request,
                                const v1::PlanGraph& graph) {
  v1::ValidateRequest check;
  *check.mutable_domain() = request.domain();
  *check.mutable_problem() = request.problem();
  *check.mutable_graph() = graph;
  return Validate(check).response;
}

// The names of the actions on each run of a graph without cycles.
std::set<std::vector<std::string>> Runs(const v1::PlanGraph& graph, uint32_t index) {
  const v1::GraphNode& node = graph.nodes(static_cast<int>(index));
  if (!node.has_action()) return {{}};
  std::set<std::vector<std::string>> runs;
  for (const v1::GraphEdge& edge : node.edges()) {
    for (std::vector<std::string> run : Runs(graph, edge.next())) {
      run.insert(run.begin(), node.action().name());
      runs.insert(run);
    }
  }
  return runs;
}

auto Runs(const v1::ContingentPlanResponse& response) {
  return Runs(response.plan(), response.plan().root());
}

TEST(ContingentHandlerTest, ABlindPainterOpensOneCanAndPaintsBoth) {
  const v1::ContingentPlanResponse response =
      ContingentPlan(ContingentExample("painting-blind")).response;
  EXPECT_EQ(response.guarantee(), v1::GUARANTEE_CONFORMANT);
  EXPECT_EQ(response.observability(), v1::OBSERVABILITY_NONE);
  EXPECT_THAT(Runs(response), ElementsAre(ElementsAre("open-can", "paint", "paint")));
}

TEST(ContingentHandlerTest, ASeeingPainterPaintsOnlyWhatItMust) {
  v1::ContingentPlanRequest request = ContingentExample("painting-seeing");
  request.set_minimize_cost(true);
  const v1::ContingentPlanResponse response = ContingentPlan(request).response;
  EXPECT_EQ(response.guarantee(), v1::GUARANTEE_STRONG);
  EXPECT_TRUE(response.optimal());
  std::set<int64_t> coats;
  for (const std::vector<std::string>& run : Runs(response))
    coats.insert(std::ranges::count(run, "paint"));
  EXPECT_THAT(coats, ElementsAre(0, 1, 2));
}

TEST(ContingentHandlerTest, ABlindVacuumNeedsFourStepsOrOneToStandOnACleanSquare) {
  EXPECT_THAT(Runs(ContingentPlan(ContingentExample("vacuum-blind")).response),
              ElementsAre(testing::SizeIs(4)));
  const v1::ContingentPlanRequest request =
      ContingentExample("vacuum-blind", "(and (not (dirty left)) (not (dirty right)))",
                        "(exists (?s - square) (and (at ?s) (not (dirty ?s))))");
  EXPECT_THAT(Runs(ContingentPlan(request).response), ElementsAre(ElementsAre("suck")));
}

TEST(ContingentHandlerTest, ASlipperyVacuumNeedsALoop) {
  v1::ContingentPlanRequest request = ContingentExample("vacuum-slippery");
  const v1::ContingentPlanResponse response = ContingentPlan(request).response;
  EXPECT_EQ(response.guarantee(), v1::GUARANTEE_STRONG_CYCLIC);
  EXPECT_EQ(CheckGraph(request, response.plan()).guarantee(), v1::GUARANTEE_STRONG_CYCLIC);
  request.set_acyclic(true);
  EXPECT_EQ(ContingentPlan(request).response.outcome(), v1::OUTCOME_UNSOLVABLE);
}

TEST(ContingentHandlerTest, ADeliveryCopesWithClosedRoadsAndAbsentCustomers) {
  v1::ContingentPlanRequest request = ContingentExample("uncertain-delivery");
  const v1::ContingentPlanResponse response = ContingentPlan(request).response;
  EXPECT_EQ(response.guarantee(), v1::GUARANTEE_STRONG);
  EXPECT_THAT(Runs(response), testing::SizeIs(4));
  request.set_observability(v1::OBSERVABILITY_NONE);
  EXPECT_EQ(ContingentPlan(request).response.outcome(), v1::OUTCOME_UNSOLVABLE);
}

TEST(ContingentHandlerTest, ANodeLimitGivesAPlanThatSaysItIsPartial) {
  v1::ContingentPlanRequest request = ContingentExample("uncertain-delivery");
  request.set_max_nodes(3);
  const v1::ContingentPlanResponse response = ContingentPlan(request).response;
  EXPECT_EQ(response.outcome(), v1::OUTCOME_LIMIT_REACHED);
  EXPECT_EQ(response.limit(), v1::LIMIT_NODES);
  EXPECT_TRUE(response.partial());
  EXPECT_EQ(response.guarantee(), v1::GUARANTEE_UNSPECIFIED);
  EXPECT_EQ(response.plan().nodes_size(), 4);
  EXPECT_EQ(CheckGraph(request, response.plan()).verdict(), v1::VERDICT_PARTIAL);
}

TEST(ContingentHandlerTest, ValidateNamesAFailingWorldAndPath) {
  const v1::GraphFailure failure =
      CheckGraph(ContingentExample("uncertain-delivery"), FromJson<v1::PlanGraph>(R"json({"nodes": [
    {"action": {"name": "drive", "arguments": ["depot", "ferry"]}, "edges": [{"next": 1}]},
    {"action": {"name": "drive", "arguments": ["ferry", "village"]}, "edges": [{"next": 2}]}, {}]})json"))
          .graph_failure();
  EXPECT_EQ(failure.kind(), v1::GraphFailure::KIND_PRECONDITION);
  EXPECT_THAT(failure.path(), ElementsAre(0, 1));
  ASSERT_EQ(failure.world_size(), 1);
  EXPECT_THAT(failure.world(0).arguments(), ElementsAre("ferry", "village"));
  EXPECT_THAT(failure.message(), HasSubstr("(closed ferry village) is true"));
}

TEST(ContingentHandlerTest, AnEdgeToNowhereIsBadInputWithItsPath) {
  v1::ValidateRequest check = fixtures::ToValidate(fixtures::Example("vacuum-blind"));
  *check.mutable_graph() = FromJson<v1::PlanGraph>(
      R"({"nodes": [{"action": {"name": "suck"}, "edges": [{"next": 7}]}]})");
  EXPECT_THAT(std::string(Validate(check).status.message()),
              HasSubstr("graph.nodes[0].edges[0].next"));
}

TEST(ContingentHandlerTest, StructuredDoubtsAndQuestionsKeepTheirNames) {
  v1::ContingentPlanRequest request = ContingentExample("uncertain-delivery");
  *request.mutable_problem()->mutable_structured() = FromJson<v1::StructuredProblem>(R"json({
    "objects": [{"name": "Köln (Hbf)", "types": ["place"]}],
    "facts": [{"predicate": "van-at", "arguments": ["Köln (Hbf)"]}],
    "doubts": [{"unknown": {"predicate": "at-home", "arguments": ["Köln (Hbf)"]}}],
    "goal": {"knowWhether": [{"predicate": "at-home", "arguments": ["Köln (Hbf)"]}]}})json");
  const v1::PlanGraph graph = ContingentPlan(request).response.plan();
  ASSERT_EQ(graph.nodes_size(), 3);
  const v1::GraphEdge& edge = graph.nodes(0).edges(0);
  EXPECT_THAT(edge.literals(0).fact().arguments(), ElementsAre("Köln (Hbf)"));
  EXPECT_EQ(graph.nodes(static_cast<int>(edge.next())).known_literals(0).negated(),
            edge.literals(0).negated());
  EXPECT_EQ(CheckGraph(request, graph).verdict(), v1::VERDICT_VALID);
}

TEST(ContingentHandlerTest, TwoToTheHundredWorldsAreNeverListed) {
  std::string objects;
  std::string doubts;
  for (int index = 0; index < 100; ++index) {
    absl::StrAppend(&objects, " s", index);
    absl::StrAppend(&doubts, "(unknown (on s", index, "))");
  }
  const v1::ContingentPlanRequest request = From(fixtures::FromPddl(
      R"((define (domain d) (:predicates (on ?s))
           (:action look :parameters (?s) :observe (on ?s))
           (:action flip :parameters (?s) :precondition (not (on ?s)) :effect (on ?s))))",
      absl::StrCat("(define (problem p) (:domain d) (:objects", objects, ") (:init", doubts,
                   ") (:goal (forall (?s) (on ?s))))")));
  const v1::ContingentPlanResponse response = ContingentPlan(request).response;
  EXPECT_EQ(response.guarantee(), v1::GUARANTEE_STRONG);
  EXPECT_LT(response.plan().nodes_size(), 400);
}

TEST(ContingentHandlerTest, EveryMixOfIndependentOutcomesIsPlannedFor) {
  const v1::ContingentPlanRequest request = From(fixtures::FromPddl(
      R"((define (domain d) (:predicates (flat) (done))
           (:action trip :precondition (not (flat)) :effect (and (oneof (flat) (and)) (oneof (done) (and))))
           (:action mend :effect (not (flat)))))",
      "(define (problem p) (:domain d) (:goal (and (done) (not (flat)))))"));
  EXPECT_EQ(ContingentPlan(request).response.guarantee(), v1::GUARANTEE_STRONG_CYCLIC);
}

TEST(ContingentHandlerTest, WhatCannotBePlannedIsRefusedWithTheCause) {
  EXPECT_THAT(std::string(Plan(fixtures::Example("vacuum-blind")).status.message()),
              HasSubstr("ContingentPlan"));
  const absl::Status status =
      ContingentPlan(ContingentExample("vacuum-blind", "(:init", "(:init (at left) (at right)"))
          .status;
  EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument);
  EXPECT_THAT(std::string(status.message()), HasSubstr("no initial state"));
}

}  // namespace
}  // namespace planyard::handlers
