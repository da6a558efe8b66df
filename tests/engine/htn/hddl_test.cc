#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/language/plan_reader.h"
#include "engine/model/describe.h"
#include "engine/planning/solve.h"
#include "engine/validation/validate.h"
#include "tests/engine/grounding/read_task.h"
#include "tests/engine/language/reading.h"

namespace planyard {
namespace {

using test_support::ReadTask;
using testing::HasSubstr;

constexpr char kDomain[] = R"((define (domain Post)
  (:requirements :hierarchy :typing :negative-preconditions :equality)
  (:types van - vehicle parcel)
  (:predicates (loaded ?p - parcel) (sent ?p - parcel) (open) (ready ?v - vehicle))
  (:task Send :parameters (?p - parcel))
  (:task wait)
  (:method By-Van :parameters (?p - parcel ?v - vehicle) :task (send ?p)
    :precondition (ready ?v)
    :subtasks (and (last (post ?p)) (first (load ?p ?v)) (pause (WAIT)))
    :ordering (and (< first pause) (pause < last))
    :constraints (sortof ?v - van))
  (:method until-open :task (wait) :precondition (open) :subtasks ())
  (:action load :parameters (?p - parcel ?v - vehicle) :effect (and (loaded ?p) (not (ready ?v))))
  (:action unlock :effect (open))
  (:action post :parameters (?p - parcel) :precondition (loaded ?p) :effect (sent ?p))))";

constexpr char kProblem[] = R"((define (problem p) (:domain post)
  (:objects cart - vehicle v - van a - parcel)
  (:htn :parameters (?any - parcel) :tasks (and (send ?any) (unlock)))
  (:init (ready cart) (ready v))))";

constexpr char kPlan[] = R"(found a plan
==>
5 load a v
6 (UNLOCK) ; any case
7 post a
root 6 1
1 send a -> by-van 7 2 5
2 wait -> until-open
<==
statistics follow)";

std::string With(const std::string& text, const std::string& old_text,
                 const std::string& new_text) {
  EXPECT_THAT(text, HasSubstr(old_text));
  return absl::StrReplaceAll(text, {{old_text, new_text}});
}

// What the reader or the validator says against a plan.
std::string Objection(const std::string& plan_text, const std::string& problem = kProblem) {
  const model::Task task = ReadTask(kDomain, problem);
  Budget budget;
  Diagnostics diagnostics;
  const auto plan = language::ReadPlan(task, {"plan", plan_text}, budget, diagnostics);
  if (!plan) return Format(diagnostics[0]);
  const validation::Verdict verdict = validation::ValidatePlan(task, *plan, budget);
  return verdict.valid() ? "" : verdict.failure->message;
}

planning::Result Solved(const model::Task& task, const planning::Options& options = {},
                        const BudgetLimits& limits = {}) {
  Budget budget(limits);
  return planning::Solve(task, options, budget).value();
}

TEST(Hddl, SortsSubtasksAndHeedsConstraints) {
  const model::Task task = ReadTask(kDomain, kProblem);
  const planning::Result result = Solved(task);
  std::string steps;
  for (const model::Step& step : result.plan.value().plan.steps)
    steps += model::Describe(task, step);
  EXPECT_THAT(steps, testing::AnyOf("(load a v)(unlock)(post a)", "(unlock)(load a v)(post a)"));
  EXPECT_EQ(Solved(ReadTask(kDomain, With(kProblem, "(ready v)", ""))).outcome,
            planning::Outcome::kUnsolvable);
}

TEST(Hddl, ErrorsNamePlaceAndCause) {
  const auto errors = [](const char* old_text, const char* new_text) {
    return language::Read(With(kDomain, old_text, new_text), kProblem).Messages();
  };
  EXPECT_THAT(errors("(WAIT)", "(wiat)"),
              HasSubstr("9:66: unknown task 'wiat'; did you mean 'wait'?"));
  EXPECT_THAT(errors("(post ?p))", "(psot ?p))"), HasSubstr("did you mean 'post'?"));
  EXPECT_THAT(errors("(WAIT)", "(wait ?p)"), HasSubstr("takes 0 arguments, not 1"));
  EXPECT_THAT(errors("(post ?p))", "(post ?v))"), HasSubstr("'?v' has type 'vehicle'"));
  EXPECT_THAT(errors("(< first", "(< frist"),
              HasSubstr("no subtask is labelled 'frist'; did you mean 'first'?"));
  EXPECT_THAT(errors("(pause < last)", "(< pause first)"), HasSubstr("the ordering has a cycle"));
  EXPECT_THAT(errors("(pause < last)", "(> last pause)"), HasSubstr("expected an ordering"));
  EXPECT_THAT(errors("(last (", "(first ("), HasSubstr("two subtasks are labelled 'first'"));
  EXPECT_THAT(errors(":task (wait)", ":task (unlock)"),
              HasSubstr("is an action, not a compound task"));
  EXPECT_THAT(errors(":task (wait)", ""), HasSubstr("expected ':task'"));
  EXPECT_THAT(errors("(:task wait)", "(:task wait) (:task Load)"),
              HasSubstr("'Load' is also an action"));
  EXPECT_THAT(errors("until-open", "by-van"), HasSubstr("the method 'by-van' is defined twice"));
  EXPECT_THAT(errors(":ordering", ":odering"), HasSubstr("did you mean ':ordering'?"));
  EXPECT_THAT(errors(":subtasks ()", ":subtasks () :tasks ()"),
              HasSubstr("a second list of subtasks"));
  EXPECT_THAT(errors("?v - van)", ")"), HasSubstr("expected '(sortof ?x - type)'"));
  EXPECT_THAT(
      errors("(:task wait)", "(:task wait) (:exact :task (wait) :may (increase (total-cost) 1))"),
      HasSubstr("gives its cost under ':cost'"));
}

TEST(DecompositionCheck, AcceptsChildrenInAnyOrderAndAWrappedRoot) {
  EXPECT_EQ(Objection(kPlan), "");
  EXPECT_EQ(Objection(With(kPlan, "\n", "\r\n")), "");
  EXPECT_EQ(Objection(With(kPlan, "root 6 1", "root 0\n0 __top -> __top_method 6 1")), "");
}

TEST(DecompositionCheck, NamesWhatIsWrong) {
  EXPECT_THAT(Objection("(load a v) (unlock) (post a)"), HasSubstr("has no decomposition"));
  EXPECT_THAT(Objection(With(kPlan, "load a v", "load a cart")),
              HasSubstr("a constraint of the method 'By-Van' for the task (Send a) is false"));
  EXPECT_THAT(Objection(With(kPlan, "6 (UNLOCK) ; any case\n7 post a", "7 post a\n6 unlock")),
              HasSubstr("the method 'until-open'"));
  EXPECT_THAT(Objection(With(kPlan, "5 load a v\n6 (UNLOCK) ; any case\n7 post a",
                             "6 unlock\n7 post a\n5 load a v")),
              HasSubstr("the subtasks of the method 'By-Van'"));
  EXPECT_THAT(Objection(With(kPlan, "root 6 1", "root 1")),
              HasSubstr("step 2, (unlock), does not descend"));
  EXPECT_THAT(Objection(With(kPlan, "root 6 1", "root 6 1 7")), HasSubstr("twice"));
  EXPECT_THAT(Objection(With(kPlan, "-> until-open", "->")), HasSubstr("expected 'ID action"));
  EXPECT_THAT(Objection(With(kPlan, "<==", "8 wait -> until-open 8\n<==")),
              HasSubstr("(wait) does not descend"));
  EXPECT_THAT(Objection(With(kPlan, "-> until-open", "-> by-van")),
              HasSubstr("'By-Van' is no method for"));
  EXPECT_THAT(Objection(With(kPlan, "1 send a", "1 send v")), HasSubstr("wrong type"));
  EXPECT_THAT(Objection(With(kPlan, "7 2 5", "7 2 9")),
              HasSubstr("plan:7:24: no line has the id '9'"));
  EXPECT_THAT(Objection(With(kPlan, "root 6 1\n", "")),
              HasSubstr("no line that starts with 'root'"));
  EXPECT_THAT(Objection(kPlan, With(kProblem, "(:init", "(:goal (ready v)) (:init")),
              HasSubstr("does not reach the goal"));
}

TEST(Hierarchy, ALearnedMethodKeepsWhatItsMethodsNeed) {
  const model::Task task =
      ReadTask(kDomain, With(With(kProblem, "(unlock)", ""), "(:init", "(:init (open)"));
  const std::string method = Solved(task, {.learn_method = "m"}).learned_method;
  EXPECT_THAT(method, HasSubstr("(ready ?van-2)"));
  EXPECT_THAT(method, HasSubstr("(open)"));
}

TEST(Hierarchy, MethodsMayTestDerivedPredicates) {
  const std::string domain = With(With(kDomain, ":precondition (open)", ":precondition (usable)"),
                                  "(:task wait)", "(:task wait) (:derived (usable) (open))");
  EXPECT_EQ(Solved(ReadTask(domain, kProblem)).plan.value().cost, 3);
}

// Each of the many tasks has one method, whose subtask is the next.
TEST(Hierarchy, DepthNeedsNoMachineStack) {
  constexpr int kDepth = 60'000;
  std::string domain = absl::StrCat("(define (domain deep) (:action t", kDepth, ")");
  for (int level = 0; level < kDepth; ++level)
    absl::StrAppend(&domain, "(:task t", level, ") (:method m", level, " :task (t", level,
                    ") :subtasks (t", level + 1, "))");
  const model::Task task = ReadTask(domain + ")", "(define (problem p) (:htn :subtasks (t0)))");
  for (const char* algorithm : {"depth-first", "progression", "angelic"})
    EXPECT_EQ(Solved(task, {.algorithm = algorithm}).plan.value().plan.decomposition->tasks.size(),
              kDepth);
}

TEST(Hierarchy, AChoiceAmongBillionsIsNotListed) {
  std::string objects;
  for (int object = 0; object < 1000; ++object) absl::StrAppend(&objects, " o", object);
  const model::Task task = ReadTask(
      R"((define (domain wide) (:predicates (used ?a ?b ?c ?d)) (:task t)
      (:method m :parameters (?a ?b ?c ?d) :task (t) :subtasks (use ?a ?b ?c ?d))
      (:action use :parameters (?a ?b ?c ?d) :precondition (not (used ?a ?b ?c ?d)) :effect (used ?a ?b ?c ?d))))",
      "(define (problem p) (:objects" + objects + ") (:htn :ordered-subtasks (and (t) (t) (t))))");
  EXPECT_EQ(Solved(task, {}, {.work = 1'000'000}).plan.value().cost, 3);
  const planning::Result proof = Solved(task, {.mode = planning::Mode::kOptimal},
                                        {.memory_bytes = 16 << 20, .work = 300'000'000});
  EXPECT_TRUE(proof.plan.has_value());
  EXPECT_EQ(proof.outcome, planning::Outcome::kLimitReached);
}

TEST(Hierarchy, APartThatACallerHasReadyIsLeftAlone) {
  // Each bench gets a part, which it uses only after all later benches are done. Moving a part
  // from an earlier bench fails that late, and there are 2^40 sets of benches to rob.
  std::string benches;
  std::string order;
  for (int bench = 0; bench < 40; ++bench) {
    absl::StrAppend(&benches, " b", bench);
    absl::StrAppend(&order, "(next b", bench, " b", bench + 1, ")");
  }
  const model::Task task =
      ReadTask(R"((define (domain benches) (:requirements :hierarchy)
    (:predicates (part-at ?p) (next ?p ?q) (last ?p) (store ?p))
    (:task assemble :parameters (?p))
    (:task supply :parameters (?p))
    (:method done :parameters (?p) :task (assemble ?p) :precondition (last ?p) :subtasks ())
    (:method nest :parameters (?p ?q ?s) :task (assemble ?p)
      :precondition (and (next ?p ?q) (store ?s))
      :ordered-subtasks (and (make ?s) (supply ?p) (assemble ?q) (use ?p)))
    (:method fetch :parameters (?p ?from) :task (supply ?p) :precondition (part-at ?from)
      :subtasks (carry ?from ?p))
    (:action make :parameters (?p) :effect (part-at ?p))
    (:action carry :parameters (?from ?to) :effect (and (not (part-at ?from)) (part-at ?to)))
    (:action use :parameters (?p) :precondition (part-at ?p) :effect (not (part-at ?p)))))",
               absl::StrCat("(define (problem p) (:domain benches) (:objects", benches,
                            " b40 shed) (:htn :tasks (assemble b0)) (:init (last b40) (store shed)",
                            order, "))"));
  const planning::Result result = Solved(task, {.algorithm = "depth-first"}, {.work = 1'000'000});
  EXPECT_EQ(result.plan.value().plan.steps.size(), 120);
}

TEST(Hierarchy, LeftRecursionTakesAShortestRouteAndEndsWithoutOne) {
  constexpr char kRoutes[] =
      R"((define (domain routes) (:predicates (at ?a) (road ?a ?b)) (:task reach :parameters (?a))
    (:method via :parameters (?a ?b) :task (reach ?b) :ordered-subtasks (and (reach ?a) (drive ?a ?b)))
    (:method here :parameters (?a) :task (reach ?a) :precondition (at ?a))
    (:action drive :parameters (?a ?b) :precondition (and (at ?a) (or (road ?a ?b) (road ?b ?a))) :effect (and (not (at ?a)) (at ?b)))))";
  const std::string ring =
      R"((define (problem p) (:objects a b c d e f g) (:htn :subtasks (reach c))
    (:init (at a) (road c d) (road d e) (road e f) (road f g) (road g a) (road a b) (road b c))))";
  EXPECT_EQ(Solved(ReadTask(kRoutes, ring)).plan.value().cost, 2);
  EXPECT_EQ(Solved(ReadTask(kRoutes, With(ring, "(:init", "(:goal (at d)) (:init"))).outcome,
            planning::Outcome::kUnsolvable);
}

}  // namespace
}  // namespace planyard
