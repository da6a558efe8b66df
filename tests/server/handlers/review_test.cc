#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/server/handlers/local_call.h"

namespace planyard::handlers {
namespace {

using fixtures::Edited;
using fixtures::Example;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> Warnings(const v1::PlanRequest& model) {
  const auto answer = Validate(fixtures::ToValidate(model));
  EXPECT_EQ(answer.response.verdict(), v1::VERDICT_VALID) << answer.status;
  std::vector<std::string> warnings;
  for (const v1::Diagnostic& warning : answer.response.warnings())
    warnings.push_back(warning.message());
  return warnings;
}

TEST(ReviewTest, SoundModelsGetNoWarnings) {
  for (const char* name : {"delivery", "fuel-delivery", "cold-chain", "sussman", "cake", "cooler",
                           "uncertain-delivery", "vacuum-slippery", "painting-seeing"})
    EXPECT_THAT(Warnings(Example(name)), IsEmpty()) << name;
  for (const char* name : {"house", "rooms"})
    EXPECT_THAT(Warnings(fixtures::HddlExample(name)), IsEmpty()) << name;
}

TEST(ReviewTest, WarnsOfLikelyMistakes) {
  v1::PlanRequest request = Edited(Example("delivery"), "(:types place", "(:types drone place");
  request = Edited(request, "(:predicates", "(:predicates (cleared) (spare)");
  request = Edited(request, "(:action load",
                   R"((:action fly :parameters (?d - drone) :effect (increase (total-cost) 1))
    (:action export :parameters (?p - parcel ?a - place) :precondition (and (cleared) (parcel-at ?p ?a)) :effect (not (parcel-at ?p ?a)))
    (:action load)");
  request = Edited(request, "(= (road-length market harbour) 20)", "");
  EXPECT_THAT(
      Warnings(request),
      ElementsAre(HasSubstr("'spare' but never uses it"), HasSubstr("'drone' has no objects"),
                  HasSubstr("nothing sets the predicate 'cleared'"),
                  HasSubstr("(road-length market harbour) has no value"),
                  HasSubstr("'fly' can never apply"),
                  HasSubstr("'export' can never apply: 'export' needs (cleared)")));
}

TEST(ReviewTest, ATankThatOnlyRefuellingSetsStillNeedsAValue) {
  EXPECT_THAT(Warnings(Edited(Example("fuel-delivery"), "(= (fuel van) 20)", "")),
              Contains(HasSubstr("(fuel van) has no value")));
}

TEST(ReviewTest, WarnsOfAGoalOutOfReachAndOfATaskTooLargeToCheck) {
  EXPECT_THAT(Warnings(Edited(Example("delivery"), "(parcel-at flowers depot-north)", "")),
              Contains(HasSubstr("cannot reach (parcel-at flowers market)")));
  EXPECT_THAT(Warnings(fixtures::EndlessGrounding()), Contains(HasSubstr("too large")));
}

v1::ValidateRequest Ask(const std::string& queries) {
  v1::ValidateRequest request = fixtures::ToValidate(
      fixtures::FromPddl(R"((define (domain yard) (:requirements :adl :derived-predicates)
    (:types van - vehicle vehicle place) (:predicates (at ?v - vehicle ?p - place) (road ?a ?b - place) (linked ?a ?b - place))
    (:derived (linked ?a ?b - place) (or (exists (?c - place) (and (road ?a ?c) (linked ?c ?b))) (road ?a ?b)))
    (:action drive :parameters (?v - vehicle ?a ?b - place) :precondition (and (at ?v ?a) (road ?a ?b)) :effect (and (not (at ?v ?a)) (at ?v ?b)))))",
                         "(define (problem p) (:domain yard) (:objects v - van a b c - place) "
                         "(:init (at v a) (road a b) (road b a) (road b c)) (:goal (at v c)))"));
  request.MergeFrom(fixtures::FromShorthand<v1::ValidateRequest>("{queries: [" + queries + "]}"));
  return request;
}

std::vector<std::string> Lines(const v1::ValidateRequest& request) {
  const auto answer = Validate(request);
  EXPECT_TRUE(answer.status.ok()) << answer.status;
  std::vector<std::string> lines;
  for (const v1::QueryAnswer& query : answer.response.answers()) {
    for (const v1::Finding& finding : query.findings()) {
      EXPECT_EQ(finding.holds(), finding.grounds(0).text().find("does not") == std::string::npos);
      for (const v1::Ground& ground : finding.grounds())
        lines.push_back(std::string(ground.depth(), '>') + ground.text());
    }
  }
  return lines;
}

TEST(QueryTest, ADerivedFactRestsOnEarlierOnesAndNeverOnItself) {
  EXPECT_THAT(Lines(Ask("<linked a c>")), ElementsAre("(linked a c) holds, as it is derived from:",
                                                      ">(road a b) holds: it is an initial fact",
                                                      ">(linked b c) holds, as it is derived from:",
                                                      ">>(road b c) holds: it is an initial fact"));
  EXPECT_THAT(Lines(Ask("<linked c a>")),
              Contains(">(road c a) does not hold: it is no initial fact"));
}

TEST(QueryTest, TypesAreInherited) {
  EXPECT_THAT(
      Lines(Ask("{predicate: 'vehicle', arguments: ['']}, <van a>")),
      ElementsAre("(vehicle v) holds", ">v is declared as van", ">van is a subtype of vehicle",
                  "(van a) does not hold: a is declared as place"));
}

TEST(QueryTest, APlanCountsAsFarAsItWorks) {
  v1::ValidateRequest request = Ask("{predicate: 'at', arguments: ['v', '']}, <at v a>");
  request.mutable_plan_source()->set_text("(drive v a b) (drive v a c)");
  EXPECT_THAT(Lines(request), ElementsAre("(at v b) holds since step 1, (drive v a b)",
                                          "(at v a) does not hold since step 1, (drive v a b)"));
}

TEST(QueryTest, ABadQueryNamesItsPlace) {
  EXPECT_EQ(Validate(Ask("<at v a>, <at w a>")).error().location().field_path(),
            "queries[1].arguments[0]");
  EXPECT_THAT(Validate(Ask("<van v v>")).error().message(), HasSubstr("van"));
  v1::ValidateRequest alone = Ask("<at v a>");
  alone.clear_problem();
  EXPECT_EQ(Validate(alone).error().location().field_path(), "queries");
}

}  // namespace
}  // namespace planyard::handlers
