#include "engine/grounding/grounder.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/model/describe.h"
#include "tests/engine/grounding/read_task.h"

namespace planyard::grounding {
namespace {

using test_support::ReadTask;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

struct Grounded {
  Grounded(const std::string& domain, const std::string& problem)
      : lifted(
            ReadTask("(define (domain d) " + domain + ")", "(define (problem p) " + problem + ")")),
        result(Ground(lifted, budget)) {}

  const GroundTask& task() const { return result.value().task; }

  std::vector<std::string> Names(Facts facts) const {
    std::vector<std::string> names;
    for (const FactId fact : facts) {
      const auto arguments = task().fact_arguments[fact];
      names.push_back((task().IsNegation(fact) ? "not " : "") +
                      model::Describe(lifted, model::Fact{task().fact_predicates[fact],
                                                          {arguments.begin(), arguments.end()}}));
    }
    return names;
  }

  std::vector<std::string> Actions() const {
    std::vector<std::string> names;
    for (ActionId action(0); action < task().action_count(); ++action)
      names.push_back(model::Describe(lifted, task().StepOf(action)));
    return names;
  }

  Budget budget;
  model::Task lifted;
  absl::StatusOr<Grounding> result;
};

constexpr char kVan[] = R"((:types parcel place)
  (:predicates (road ?a ?b) (van ?a) (at ?p ?a) (loaded ?p))
  (:action drive :parameters (?a ?b - place) :precondition (and (van ?a) (road ?a ?b)) :effect (and (not (van ?a)) (van ?b)))
  (:action load :parameters (?p - parcel ?a - place) :precondition (and (van ?a) (at ?p ?a)) :effect (and (not (at ?p ?a)) (loaded ?p)))
  (:action unload :parameters (?p - parcel ?a - place) :precondition (and (van ?a) (loaded ?p)) :effect (and (at ?p ?a) (not (loaded ?p)))))";
constexpr char kVanProblem[] = R"((:objects box spare - parcel a b island - place)
  (:init (road a b) (road island a) (van a) (at box a) (at spare a)) (:goal (at box b)))";

TEST(GrounderTest, AnUndefinedCostPutsAGoalOutOfReach) {
  const Grounded grounded(
      "(:predicates (done)) (:functions (price) (total-cost))"
      " (:action buy :effect (and (done) (increase (total-cost) (price))))",
      "(:goal (done)) (:metric minimize (total-cost))");
  EXPECT_THAT(grounded.result.value().unreachable_goals, ElementsAre("(done)"));
}

TEST(GrounderTest, APlainSchemaGivesWhatAnyOtherWould) {
  const auto ground = [](const std::string& extra) {
    const Grounded grounded(
        "(:predicates (at ?x) (seen ?x) (link ?x ?y)) (:action go :parameters (?x ?y)"
        " :precondition (and (at ?x) (link ?x ?y) (seen ?x) " +
            extra + ") :effect (and (not (at ?x)) (at ?y) (seen ?y) (at ?y)))",
        "(:objects a b c) (:init (at a) (seen a) (link a a) (link a b) (link b c) (link c a)) "
        "(:goal (and (at a) (seen c)))");
    std::vector<std::vector<std::string>> lists = {grounded.Actions()};
    const GroundTask& task = grounded.task();
    for (ActionId action(0); action < task.action_count(); ++action) {
      for (const Facts facts :
           {task.preconditions[action], task.adds[action], task.deletes[action]})
        lists.push_back(grounded.Names(facts));
    }
    return lists;
  };
  EXPECT_THAT(ground("")[0], UnorderedElementsAre("(go a b)", "(go b c)", "(go c a)"));
  EXPECT_EQ(ground(""), ground("(= ?x ?x)"));
}

TEST(Grounder, KeepsOnlyWhatIsReachableAndRelevant) {
  const Grounded grounded(kVan, kVanProblem);
  EXPECT_THAT(grounded.Actions(),
              UnorderedElementsAre("(drive a b)", "(load box a)", "(load box b)", "(unload box a)",
                                   "(unload box b)"));
  EXPECT_THAT(grounded.Names(grounded.task().initial),
              UnorderedElementsAre("(van a)", "(at box a)"));
}

TEST(Grounder, KeepsWhatOtherGoalsAndInitialStatesNeed) {
  Grounded grounded(kVan, kVanProblem);
  // The first two initial facts are the road from a to b and the one from the island to a.
  const model::Fact road = grounded.lifted.initial_facts[0];
  const model::Fact way_back{road.predicate, {road.arguments[1], road.arguments[0]}};
  const std::vector open = {road, way_back};
  grounded.result = Ground(grounded.lifted, grounded.budget, Reuse{open});
  EXPECT_THAT(grounded.Actions(), testing::IsSupersetOf({"(drive b a)", "(load spare b)"}));
  EXPECT_THAT(grounded.Names(grounded.task().initial),
              UnorderedElementsAre("(road a b)", "(van a)", "(at box a)", "(at spare a)"));
  EXPECT_THAT(grounded.Names(grounded.task().preconditions[0]),
              UnorderedElementsAre("(road a b)", "(van a)"));
}

TEST(Grounder, FindsMutexGroupsAcrossPredicates) {
  const Grounded grounded(kVan, kVanProblem);
  std::vector<std::vector<std::string>> groups;
  groups.reserve(grounded.task().mutex_groups.size());
  for (size_t group = 0; group < grounded.task().mutex_groups.size(); ++group)
    groups.push_back(grounded.Names(grounded.task().mutex_groups[group]));
  EXPECT_THAT(groups, UnorderedElementsAre(
                          UnorderedElementsAre("(van a)", "(van b)"),
                          UnorderedElementsAre("(at box a)", "(at box b)", "(loaded box)")));
}

TEST(Grounder, AnAddWinsOverADeleteOfTheSameFact) {
  const Grounded grounded(R"((:constants o) (:predicates (p ?x) (q ?x))
      (:action act :parameters (?x ?y) :precondition (q ?x) :effect (and (not (q ?x)) (not (q ?y)) (not (p ?x)) (p ?y))))",
                          "(:init (q o)) (:goal (and (p o) (not (q o))))");
  ASSERT_THAT(grounded.Actions(), ElementsAre("(act o o)"));
  EXPECT_THAT(grounded.Names(grounded.task().adds[0]), ElementsAre("(p o)", "not (q o)"));
  EXPECT_THAT(grounded.Names(grounded.task().deletes[0]), ElementsAre("(q o)"));
}

TEST(Grounder, ManyDisjunctionsAreNotMultipliedOut) {
  std::string objects;
  for (int object = 0; object < 60; ++object) absl::StrAppend(&objects, " o", object);
  const Grounded grounded(R"((:predicates (p ?x) (q ?x) (done))
      (:action set-p :parameters (?x) :effect (p ?x)) (:action set-q :parameters (?x) :effect (q ?x))
      (:action finish :precondition (forall (?x) (or (p ?x) (q ?x))) :effect (done)))",
                          "(:objects" + objects + ") (:goal (done))");
  EXPECT_EQ(grounded.task().action_count(), 121);
  EXPECT_EQ(grounded.task().axiom_heads.size(), 120);
}

TEST(Grounder, AChainOfJoinsTakesWorkLinearInItsResult) {
  const auto work_for = [](int size) {
    std::string objects;
    std::string links;
    for (int at = 0; at < size; ++at) {
      absl::StrAppend(&objects, " o", at);
      absl::StrAppend(&links, "(link o", at, " o", (at + 1) % size, ")");
    }
    const Grounded grounded(
        R"((:predicates (link ?a ?b) (at ?a))
        (:action leap :parameters (?a ?b ?c ?d) :precondition (and (link ?c ?d) (link ?a ?b) (link ?b ?c) (at ?a))
          :effect (and (not (at ?a)) (at ?d))))",
        absl::StrCat("(:objects", objects, ") (:init (at o0) ", links, ") (:goal (at o1))"));
    EXPECT_EQ(grounded.task().action_count(), size);
    return grounded.budget.work();
  };
  EXPECT_LT(work_for(5000), 12 * work_for(500));
}

TEST(Grounder, ACostThatDependsOnTheStateSplitsTheAction) {
  const Grounded grounded(R"((:predicates (rush) (there)) (:functions (total-cost))
      (:action wait :effect (not (rush)))
      (:action go :effect (and (there) (increase (total-cost) 1) (when (rush) (increase (total-cost) 0.5)))))",
                          "(:init (rush)) (:goal (there)) (:metric minimize (total-cost))");
  EXPECT_THAT(grounded.Actions(), ElementsAre("(wait)", "(go)", "(go)"));
  EXPECT_EQ(grounded.task().costs, Array<Cost>({0, 3, 2}));
  EXPECT_EQ(grounded.task().cost_unit, 0.5);
}

TEST(Grounder, NamesAnActionWhoseCostIsNegative) {
  const Grounded grounded(R"((:predicates (done ?x)) (:functions (total-cost) (rebate ?x))
      (:action buy :parameters (?x) :effect (and (done ?x) (increase (total-cost) (- 2 (rebate ?x))))))",
                          "(:objects tea) (:init (= (rebate tea) 3)) (:goal (done tea)) (:metric "
                          "minimize (total-cost))");
  EXPECT_TRUE(absl::IsInvalidArgument(grounded.result.status()));
  EXPECT_THAT(std::string(grounded.result.status().message()), HasSubstr("(buy tea) is -1"));
}

TEST(Grounder, NamesTheUnreachableInstancesOfAUniversalGoal) {
  const Grounded grounded(kVan,
                          "(:objects box lost - parcel a - place) (:init (van a) (at box a)) "
                          "(:goal (forall (?p - parcel) (loaded ?p)))");
  EXPECT_THAT(grounded.result->unreachable_goals, ElementsAre("(loaded lost)"));
}

}  // namespace
}  // namespace planyard::grounding
