#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tests/server/handlers/local_call.h"

namespace planyard::handlers {
namespace {

using fixtures::Edited;
using fixtures::Example;
using fixtures::FromPddl;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

template <typename Response>
v1::Explanation Unsolvable(const Answer<Response>& answer) {
  EXPECT_EQ(answer.response.outcome(), v1::OUTCOME_UNSOLVABLE) << answer.status;
  return answer.response.explanation();
}

std::vector<std::string> Causes(const v1::Explanation& explanation, int goal = 0) {
  std::vector<std::string> causes;
  if (goal >= explanation.unreachable_goals_size()) return causes;
  for (const v1::Cause& cause : explanation.unreachable_goals(goal).causes())
    causes.push_back(cause.needed_by() + ": " + cause.condition());
  return causes;
}

std::vector<std::string> Changes(const v1::Explanation& explanation) {
  std::vector<std::string> changes;
  const auto show = [](const std::string& name, const auto& arguments) {
    return absl::StrCat("(", name, arguments.empty() ? "" : " ", absl::StrJoin(arguments, " "),
                        ")");
  };
  for (const v1::Fact& fact : explanation.remedy().add())
    changes.push_back("+" + show(fact.predicate(), fact.arguments()));
  for (const v1::Fact& fact : explanation.remedy().remove())
    changes.push_back("-" + show(fact.predicate(), fact.arguments()));
  for (const v1::Number& number : explanation.remedy().numbers())
    changes.push_back(
        absl::StrCat(show(number.function(), number.arguments()), "=", number.value()));
  return changes;
}

v1::PlanRequest CutOffAirport() {
  return Edited(Edited(Example("delivery"), "(road hospital airport)", ""),
                "(road harbour airport)", "");
}

TEST(ExplanationTest, FollowsAGoalDownToTheMissingRoad) {
  const v1::Explanation explanation = Unsolvable(Plan(CutOffAirport()));
  ASSERT_EQ(explanation.unreachable_goals_size(), 1);
  EXPECT_EQ(explanation.unreachable_goals(0).condition(), "(parcel-at spare-parts airport)");
  EXPECT_THAT(Causes(explanation),
              ElementsAre("unload: (truck-at ?truck airport)", "drive: (road ?from airport)"));
  EXPECT_THAT(explanation.unreachable_goals(0).message(),
              HasSubstr("which no action brings about"));
  EXPECT_THAT(Changes(explanation),
              ElementsAre(testing::AnyOf("+(road hospital airport)", "+(road harbour airport)")));
  EXPECT_TRUE(explanation.remedy().smallest());
  EXPECT_FALSE(explanation.has_conflict() || explanation.has_compromise());
}

TEST(ExplanationTest, ABriefOneHasJustTheProof) {
  v1::PlanRequest request = CutOffAirport();
  request.mutable_explain()->set_brief(true);
  const v1::Explanation explanation = Unsolvable(Plan(request));
  EXPECT_EQ(explanation.unreachable_goals_size(), 1);
  EXPECT_THAT(Causes(explanation), IsEmpty());
  EXPECT_FALSE(explanation.has_remedy());
}

TEST(ExplanationTest, FindsAParcelThatIsNowhere) {
  const v1::Explanation explanation =
      Unsolvable(Plan(Edited(Example("delivery"), "(parcel-at flowers depot-north)", "")));
  EXPECT_THAT(Causes(explanation),
              ElementsAre("unload: (carries ?truck flowers)", "load: (parcel-at flowers ?place)"));
  EXPECT_THAT(Changes(explanation), ElementsAre(testing::AllOf(HasSubstr("+(parcel-at flowers"),
                                                               testing::Not(HasSubstr("market")))));
}

TEST(ExplanationTest, FindsAMissingNumber) {
  const v1::Explanation explanation =
      Unsolvable(Plan(Edited(Edited(Example("delivery"), "(road harbour airport)", ""),
                             "(= (road-length hospital airport) 16)", "")));
  EXPECT_THAT(Causes(explanation),
              testing::Contains("drive: a value for (road-length hospital airport)"));
  EXPECT_THAT(Changes(explanation), ElementsAre("(road-length hospital airport)=16"));
}

TEST(ExplanationTest, FindsTheWayOutOfADeadEnd) {
  const v1::Explanation explanation =
      Unsolvable(Plan(Edited(Example("delivery"), "(road depot-north market)", "")));
  EXPECT_EQ(explanation.conflict().goals_size(), 1);
  EXPECT_THAT(Changes(explanation), ElementsAre("+(road depot-north market)"));
}

TEST(ExplanationTest, ANewRoadComesWithItsLength) {
  const v1::Explanation explanation = Unsolvable(
      Plan(Edited(Edited(Example("delivery"), "airport - place", "airport island - place"),
                  "(parcel-at flowers market)", "(parcel-at flowers island)")));
  EXPECT_THAT(Causes(explanation), testing::Contains("drive: (road ?from island)"));
  EXPECT_THAT(Changes(explanation), ElementsAre(HasSubstr("+(road "), HasSubstr("(road-length ")));
  EXPECT_FALSE(explanation.remedy().smallest());
}

constexpr char kOneWay[] =
    R"((define (domain one-way) (:requirements :typing :numeric-fluents) (:types place)
  (:predicates (at ?p - place) (road ?a ?b - place) (seen ?p - place))
  (:action go :parameters (?a ?b - place) :precondition (and (at ?a) (road ?a ?b)) :effect (and (not (at ?a)) (at ?b) (seen ?b)))))";

v1::PlanRequest Fork() {
  return FromPddl(kOneWay,
                  R"((define (problem fork) (:domain one-way) (:objects home hub a b b2 - place)
    (:init (at home) (road home hub) (road hub a) (road hub b) (road b b2)) (:goal (and (seen hub) (seen a) (seen b) (seen b2)))))");
}

TEST(ExplanationTest, GivesAMinimalConflictARemedyAndTheBestCompromise) {
  v1::PlanRequest request = Fork();
  request.set_mode(v1::MODE_OPTIMAL);
  request.mutable_explain()->set_include_compromise(true);
  const v1::Explanation explanation = Unsolvable(Plan(request));
  EXPECT_THAT(explanation.conflict().goals(), ElementsAre("(seen a)", "(seen b)"));
  EXPECT_TRUE(explanation.conflict().minimal());
  EXPECT_THAT(Changes(explanation), ElementsAre(HasSubstr("+(road ")));
  // Keeping what is listed first would give up two.
  EXPECT_THAT(explanation.compromise().dropped_goals(), ElementsAre("(seen a)"));
  EXPECT_TRUE(explanation.compromise().fewest() && explanation.compromise().optimal());
  EXPECT_EQ(explanation.compromise().plan().steps_size(), 3);
}

TEST(ExplanationTest, SaysWhenAConflictIsNotProvedMinimal) {
  // Without either of the two new goals, what is left is too hard to decide.
  v1::PlanRequest request =
      Edited(fixtures::EndlessSearch(), "(:goal (and", "(:goal (and (up) (down)");
  request = Edited(request, "(:predicates", "(:predicates (up) (down) (level)");
  request = Edited(request, "(:init", "(:init (level)");
  request = Edited(request, "(:action",
                   R"((:action rise :precondition (level) :effect (and (not (level)) (up)))
    (:action fall :precondition (level) :effect (and (not (level)) (down))) (:action)");
  const v1::GoalConflict conflict = Unsolvable(Plan(request)).conflict();
  EXPECT_THAT(conflict.goals(), UnorderedElementsAre("(up)", "(down)"));
  EXPECT_TRUE(conflict.minimal());
  const v1::PlanResponse proof = Plan(request).response;
  uint64_t work = 0;
  for (const v1::PhaseUse& use : proof.usage().phases())
    work += use.phase() == v1::PHASE_EXPLAIN ? 0 : use.work();
  request.mutable_budget()->set_work_limit(work + 30'000);
  EXPECT_FALSE(Unsolvable(Plan(request)).conflict().minimal());
}

v1::PlanRequest Thirsty(const std::string& fuel) {
  return FromPddl(
      R"((define (domain thirsty) (:requirements :numeric-fluents) (:predicates (at ?p) (road ?a ?b)) (:functions (fuel))
    (:action go :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b) (>= (fuel) 10)) :effect (and (not (at ?a)) (at ?b) (decrease (fuel) 10)))))",
      "(define (problem p) (:domain thirsty) (:objects a b c) (:init (at a) (road a b) (road b c) "
      "(= (fuel) " +
          fuel + ")) (:goal (at c)))");
}

TEST(ExplanationTest, SaysHowMuchFuelIsEnough) {
  const v1::Explanation dry = Unsolvable(Plan(Thirsty("3")));
  EXPECT_THAT(Causes(dry), testing::Contains("go: (>= (fuel) 10)"));
  EXPECT_THAT(dry.unreachable_goals(0).message(), HasSubstr("(fuel) is 3"));
  EXPECT_THAT(Changes(dry), ElementsAre("(fuel)=20"));
  EXPECT_THAT(Changes(Unsolvable(Plan(Thirsty("15")))), ElementsAre("(fuel)=20"));
}

TEST(ExplanationTest, MendsANumberThatIsMissingOrMustNotBeSo) {
  EXPECT_THAT(Changes(Unsolvable(Plan(Edited(Thirsty("3"), "(= (fuel) 3)", "")))),
              ElementsAre("(fuel)=20"));
  const v1::Explanation full =
      Unsolvable(Plan(Edited(Thirsty("3"), "(>= (fuel) 10)", "(not (< (fuel) 10))")));
  EXPECT_THAT(Causes(full), testing::Contains("go: (not (< (fuel) 10))"));
  EXPECT_THAT(Changes(full), ElementsAre("(fuel)=20"));
}

TEST(ExplanationTest, FollowsAConstraintLikeAGoal) {
  const v1::Explanation explanation = Unsolvable(Plan(FromPddl(
      R"((define (domain d) (:requirements :constraints) (:predicates (key) (checked) (done))
    (:action finish :effect (done)) (:action check :precondition (key) :effect (checked))))",
      "(define (problem p) (:domain d) (:init) (:goal (done)) (:constraints (sometime "
      "(checked))))")));
  EXPECT_THAT(Causes(explanation), testing::Contains("check: (key)"));
  EXPECT_THAT(Changes(explanation), ElementsAre("+(key)"));
}

TEST(ExplanationTest, LooksThroughDerivedAndNegativeConditions) {
  const v1::Explanation explanation = Unsolvable(
      Plan(FromPddl(R"((define (domain gate) (:requirements :adl :derived-predicates)
    (:predicates (banned ?x) (licensed ?x) (allowed ?x) (inside ?x))
    (:derived (allowed ?x) (and (licensed ?x) (not (banned ?x))))
    (:action enter :parameters (?x) :precondition (allowed ?x) :effect (inside ?x))))",
                    "(define (problem p) (:domain gate) (:objects van bus) (:init (licensed van) "
                    "(licensed bus) (banned van)) (:goal (forall (?x) (inside ?x))))")));
  EXPECT_THAT(Causes(explanation),
              ElementsAre("enter: (allowed van)", "allowed: (not (banned van))"));
  EXPECT_THAT(Changes(explanation), ElementsAre("-(banned van)"));
}

TEST(ExplanationTest, ExplainsDurativeActionsAndTaskNetworks) {
  const v1::Explanation timed = Unsolvable(Plan(
      FromPddl(R"((define (domain oven) (:requirements :durative-actions :negative-preconditions)
    (:predicates (power) (busy) (baked))
    (:durative-action bake :parameters () :duration (= ?duration 5) :condition (and (at start (not (busy))) (over all (busy)) (over all (power)))
      :effect (and (at start (busy)) (at end (baked))))))",
               "(define (problem p) (:domain oven) (:init) (:goal (baked)))")));
  EXPECT_THAT(Causes(timed), ElementsAre("bake: (power)"));
  EXPECT_THAT(Changes(timed), ElementsAre("+(power)"));

  const v1::Explanation network = Unsolvable(Plan(FromPddl(
      R"((define (domain post) (:requirements :hierarchy)
    (:predicates (stamp) (sent ?x)) (:task send :parameters (?x))
    (:method by-mail :parameters (?x) :task (send ?x) :subtasks (mail ?x))
    (:action mail :parameters (?x) :precondition (stamp) :effect (sent ?x))))",
      "(define (problem p) (:domain post) (:objects card) (:htn :subtasks (send card)) (:init))")));
  EXPECT_THAT(Causes(network), ElementsAre("by-mail: (mail card)", "mail: (stamp)"));
  EXPECT_THAT(Changes(network), ElementsAre("+(stamp)"));
}

TEST(ExplanationTest, ExplainsAnUncertainTask) {
  const v1::PlanRequest model = FromPddl(
      R"((define (domain ford) (:requirements :non-deterministic) (:predicates (dry) (across) (bridge) (paid))
    (:action pay :effect (paid))
    (:action wade :precondition (dry) :effect (and (not (dry)) (oneof (across) (and))))
    (:action walk :precondition (bridge) :effect (across))))",
      "(define (problem p) (:domain ford) (:init (dry)) (:goal (and (paid) (across))))");
  v1::ContingentPlanRequest request;
  *request.mutable_domain() = model.domain();
  *request.mutable_problem() = model.problem();
  request.mutable_explain()->set_include_compromise(true);
  const v1::Explanation explanation = Unsolvable(ContingentPlan(request));
  EXPECT_THAT(explanation.conflict().goals(), ElementsAre("(across)"));
  EXPECT_THAT(Changes(explanation), ElementsAre("+(bridge)"));
  EXPECT_EQ(explanation.compromise().graph().nodes(0).action().name(), "pay");
}

TEST(ExplanationTest, ExplainsARepairFromThePresentState) {
  const v1::PlanRequest model = Example("delivery");
  v1::ReplanRequest request;
  *request.mutable_domain() = model.domain();
  *request.mutable_problem() = model.problem();
  *request.mutable_plan() = Plan(model).response.plan();
  *request.add_history() =
      fixtures::News("{remove: {facts: [<road hospital airport>, <road harbour airport>]}}");
  request.mutable_options()->mutable_explain()->set_include_compromise(true);
  const v1::Explanation explanation = Unsolvable(Replan(request));
  EXPECT_THAT(Causes(explanation), testing::Contains("drive: (road ?from airport)"));
  EXPECT_THAT(Changes(explanation), ElementsAre(HasSubstr("airport)")));
  EXPECT_THAT(explanation.compromise().dropped_goals(),
              ElementsAre("(parcel-at spare-parts airport)"));
  EXPECT_GE(explanation.compromise().plan().steps_size(), 6);
}

TEST(ExplanationTest, KeepsTheCallersNames) {
  v1::PlanRequest request = fixtures::StructuredDelivery(fixtures::kOpaqueProblem);
  auto& facts = *request.mutable_problem()->mutable_structured()->mutable_facts();
  const auto road = std::ranges::find_if(
      facts, [](const v1::Fact& fact) { return absl::EqualsIgnoreCase(fact.predicate(), "road"); });
  ASSERT_NE(road, facts.end());
  const std::string origin = road->arguments(0);
  const std::string destination = road->arguments(1);
  facts.erase(road);
  const v1::Explanation explanation = Unsolvable(Plan(request));
  EXPECT_THAT(Causes(explanation), testing::Contains(HasSubstr(destination)));
  ASSERT_EQ(explanation.remedy().add_size(), 1);
  EXPECT_THAT(explanation.remedy().add(0).arguments(), ElementsAre(origin, destination));
}

TEST(ExplanationTest, NoLimitTakesTheProofAway) {
  v1::PlanRequest request = Fork();
  request.mutable_explain()->set_include_compromise(true);
  bool was_proved = false;
  for (uint64_t work = 5000; work < 3'000'000; work += work / 8) {
    request.mutable_budget()->set_work_limit(work);
    const auto answer = Plan(request);
    ASSERT_TRUE(answer.status.ok()) << answer.status;
    ASSERT_TRUE(answer.response.outcome() == v1::OUTCOME_UNSOLVABLE || !was_proved) << work;
    was_proved = answer.response.outcome() == v1::OUTCOME_UNSOLVABLE;
    ASSERT_TRUE(!was_proved || answer.response.limit() == v1::LIMIT_UNSPECIFIED) << work;
  }
  EXPECT_TRUE(was_proved);
}

}  // namespace
}  // namespace planyard::handlers
