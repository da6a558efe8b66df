// Tasks as people really write them. Each form is tried in every dialect.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tests/input_forms/savings.h"
#include "tests/server/fixtures/any_request.h"
#include "tests/server/fixtures/requests.h"

namespace planyard::input_forms {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::StartsWith;
using Edits = std::vector<std::pair<std::string, std::string>>;

constexpr char kDomain[] = R"((define (domain depot)
  (:requirements :adl :fluents :action-costs :durative-actions :hierarchy :non-deterministic)
  (:types van - vehicle vehicle place - object)
  (:constants Hub - place)
  (:predicates (at ?v - vehicle ?p - place) (road ?a ?b - place) (wet) (dusty))
  (:action Drive :parameters (?v - vehicle ?from ?to - place)
    :precondition (and (at ?v ?from) (road ?from ?to))
    :effect (and (not (at ?v ?from)) (at ?v ?to))))
)";
constexpr char kProblem[] = R"((define (problem round) (:domain depot)
  (:objects Van1 - van Mill Yard Isle - place)
  (:init (at Van1 Hub) (road Hub Mill) (road Mill Yard))
  (:goal (and (at Van1 Yard))))
)";
constexpr char kPlan[] = "(Drive Van1 Hub Mill)(Drive Van1 Mill Yard)";

struct Dialect {
  const char* name;
  Edits edits;
};

void PrintTo(const Dialect& dialect, std::ostream* out) { *out << dialect.name; }

const Dialect kDialects[] = {
    {"classical", {}},
    {"numeric",
     {{"(dusty))", "(dusty)) (:functions (fuel))"},
      {"(road ?from ?to)", "(road ?from ?to) (> (fuel) 0)"},
      {"(at ?v ?to)", "(at ?v ?to) (decrease (fuel) 1)"},
      {"(road Mill Yard)", "(road Mill Yard) (= (fuel) 5)"}}},
    {"temporal",
     {{":action Drive", ":durative-action Drive"},
      {":precondition (and (at ?v ?from) (road ?from ?to))",
       ":duration (= ?duration 2) :condition (at start (and (at ?v ?from) (road ?from ?to)))"},
      {"(and (not (at ?v ?from)) (at ?v ?to))", "(at end (and (not (at ?v ?from)) (at ?v ?to)))"}}},
    {"hierarchical",
     {{"(:action Drive", R"((:task Tour :parameters (?w - vehicle))
  (:method Rest :parameters (?w - vehicle) :task (Tour ?w) :ordered-subtasks ())
  (:method Hop :parameters (?w - vehicle ?x ?y - place) :task (Tour ?w)
    :ordered-subtasks (and (Drive ?w ?x ?y) (Tour ?w)))
  (:action Drive)"},
      {"(:init", "(:htn :subtasks (Tour Van1))\n  (:init"}}},
    {"actors",
     {{":parameters (?v - vehicle ?from", ":agent ?v - vehicle :parameters (?from"},
      {":hierarchy", ":hierarchy :multi-agent"}}},
    {"uncertain", {{"(road Mill Yard)", "(road Mill Yard) (unknown (wet))"}}}};

struct Result {
  // The steps, or else the reason or the error.
  std::string text;
  std::string warnings;
  double cost = 0;
};

template <typename Strings>
std::string Written(const std::string& name, const Strings& arguments) {
  return absl::StrCat("(", name, " ", absl::StrJoin(arguments, " "), ")");
}

void Describe(const v1::Plan& plan, Result& result) {
  for (const v1::Step& step : plan.steps()) result.text += Written(step.action(), step.arguments());
  result.cost = plan.cost();
}

void Describe(const v1::PlanGraph& graph, Result& result) {
  if (graph.nodes().empty()) return;
  for (const v1::GraphNode* node = &graph.nodes(graph.root()); node->has_action();
       node = &graph.nodes(node->edges(0).next()))
    result.text += Written(node->action().name(), node->action().arguments());
}

Result Solve(const fixtures::AnyRequest& request) {
  Budget budget({.work = 100'000'000});
  const fixtures::AnyAnswer answer = fixtures::Handle(request, budget);
  if (!answer.status.ok())
    return {answer.status.ToString(absl::StatusToStringMode::kWithNoExtraData)};
  Result result;
  std::visit(
      [&](const auto& response) {
        if constexpr (requires { response.statistics(); }) {
          Describe(response.plan(), result);
          if (!answer.has_answer())
            result.text =
                v1::Outcome_Name(response.outcome()) + response.explanation().ShortDebugString();
          for (const v1::Diagnostic& warning : response.warnings())
            result.warnings += warning.message();
        }
      },
      answer.response);
  return result;
}

class TaskFormsTest : public testing::TestWithParam<Dialect> {
 protected:
  // Each edit applies to the domain and the problem, in turn.
  static v1::PlanRequest Task(const Edits& edits = {}) {
    v1::PlanRequest task = fixtures::FromPddl(kDomain, kProblem);
    for (const Edits* list : {&GetParam().edits, &edits}) {
      for (const auto& [from, to] : *list) task = fixtures::Edited(task, from, to);
    }
    return task;
  }
  static std::string Domain() { return Task().domain().source().text(); }
  static std::string Problem() { return Task().problem().source().text(); }
  static bool Is(std::string_view name) { return GetParam().name == name; }

  static Result With(const Edits& edits) { return Solve(fixtures::Asking(Task(edits))); }

  static Result FromBytes(const std::string& domain, const std::string& problem) {
    fixtures::AnyRequest request = fixtures::Asking(Task());
    std::visit(
        [&](auto& message) {
          if constexpr (requires { message.explain(); }) {
            message.mutable_domain()->mutable_source()->set_data(domain);
            message.mutable_problem()->mutable_source()->set_data(problem);
          }
        },
        request);
    return Solve(request);
  }

  static void ExpectTheSamePlan(const std::vector<Edits>& forms) {
    for (const Edits& edits : forms) EXPECT_EQ(With(edits).text, kPlan) << edits[0].second;
  }

  // Driving costs the length of the road.
  static Edits Costs(const std::string& numbers, const std::string& declaration = "(total-cost)") {
    return {{Is("numeric") ? "(:functions" : "(dusty))",
             Is("numeric") ? "(:functions (length ?a ?b - place) " + declaration
                           : "(dusty)) (:functions (length ?a ?b - place) " + declaration + ")"},
            {"(at ?v ?to)", "(at ?v ?to) (increase (total-cost) (length ?from ?to))"},
            {"(road Hub Mill)", "(road Hub Mill) " + numbers},
            {"(at Van1 Yard)))", "(at Van1 Yard))) (:metric minimize (total-cost))"}};
  }
};

INSTANTIATE_TEST_SUITE_P(, TaskFormsTest, testing::ValuesIn(kDialects));

TEST_P(TaskFormsTest, EncodingsLineEndsAndSpaces) {
  for (const std::string& domain : Savings(Domain()))
    EXPECT_EQ(FromBytes(domain, Problem()).text, kPlan);
  for (const std::string& problem : Savings(Problem()))
    EXPECT_EQ(FromBytes(Domain(), problem).text, kPlan);
  EXPECT_EQ(FromBytes("; d\xe9p\xf4t\n" + Domain(), "; caf\xe9\r" + Problem()).text, kPlan);
}

TEST_P(TaskFormsTest, AnyLetterCase) {
  ExpectTheSamePlan({{{"(at Van1 Hub)", "(AT vAN1 hub)"},
                      {"(road ?from ?to)", "(Road ?FROM ?To)"},
                      {"(:init", "(:INIT"}}});
  EXPECT_EQ(FromBytes(absl::AsciiStrToUpper(Domain()), Problem()).text,
            "(DRIVE Van1 HUB Mill)(DRIVE Van1 Mill Yard)");
}

TEST_P(TaskFormsTest, CommentsAndLispLines) {
  ExpectTheSamePlan({{{"(:init", "; 1) first ((\n(:init"}, {"(:types", "; :-)\n(:types"}},
                     {{"(define", "(in-package :pddl)\n(define"}}});
}

TEST_P(TaskFormsTest, SectionsInAnotherOrder) {
  ExpectTheSamePlan(
      {{{"(:constants Hub - place)", ""}, {"(dusty))", "(dusty)) (:constants Hub - place)"}},
       {{"(:objects Van1 - van Mill Yard Isle - place)", ""},
        {"(:goal", "(:objects Van1 - van Mill Yard Isle - place) (:goal"}}});
}

TEST_P(TaskFormsTest, MissingRequirementsAndAnotherDomainName) {
  EXPECT_EQ(With({}).warnings, "");
  for (const auto& [edits, warning] : std::vector<std::pair<Edits, std::string>>{
           {{{"(:requirements", ";"}}, ":typing"},
           {{{":adl", ""}}, ":typing"},
           {{{"(:domain depot)", "(:domain port)"}}, "'port'"}}) {
    const Result result = With(edits);
    EXPECT_EQ(result.text, kPlan);
    EXPECT_THAT(result.warnings, HasSubstr(warning));
  }
}

TEST_P(TaskFormsTest, TightSpellingAndLooseTypes) {
  ExpectTheSamePlan({{{"(at ?v ?from)", "(at?v?from)"}},
                     {{"?v - vehicle", "?v -vehicle"}},
                     {{"?v - vehicle", "?v - (either van vehicle)"}},
                     {{"(:types", "(:types asset - object van - asset"}},
                     {{"vehicle place - object", "place - object"}}});
}

TEST_P(TaskFormsTest, OddNames) {
  EXPECT_EQ(With({{"Van1", "7.5t"}, {"Mill", "Mühle"}, {"Yard", "domain"}, {"Hub", "at"}}).text,
            "(Drive 7.5t at Mühle)(Drive 7.5t Mühle domain)");
  ExpectTheSamePlan({{{"place", "road"}}});
}

TEST_P(TaskFormsTest, MissingAndEmptyParts) {
  const std::string actor = Is("actors") ? " :agent ?v - van" : "";
  ExpectTheSamePlan(
      {{{"(dusty))", absl::StrCat("(dusty)) (:action idle", actor, " :effect ()) (:action nap",
                                  actor, " :precondition () :effect (and)) (:action doze", actor,
                                  " :parameters () :precondition (and))")}},
       {{"(at Van1 Hub)", "(and (at Van1 Hub)"}, {"(road Mill Yard)", "(road Mill Yard))"}}});
}

TEST_P(TaskFormsTest, OneVariableNameTwice) {
  ExpectTheSamePlan({{{"(road ?a ?b", "(road ?a ?a"}}});
}

TEST_P(TaskFormsTest, RepeatsAndNegationsInTheProblem) {
  ExpectTheSamePlan({{{"(road Hub Mill)", "(road Hub Mill) (road Hub Mill)"}},
                     {{"Isle - place", "Isle Hub - place"}},
                     {{"(road Hub Mill)", "(road Hub Mill) (not (dusty))"}}});
}

TEST_P(TaskFormsTest, DeletingTwiceAndAddingWhatIsDeleted) {
  ExpectTheSamePlan({{{"(at ?v ?to)", "(at ?v ?to) (not (at ?v Hub))"}},
                     {{"(at ?v ?to)", "(at ?v ?to) (not (at ?v ?to))"}}});
}

TEST_P(TaskFormsTest, UndefinedDecimalAndZeroCosts) {
  const Result result = With(Costs(
      "(road Hub Yard) (= (length Hub Mill) 2.25) (= (length Mill Yard) 0) (= (total-cost) 0)"));
  EXPECT_EQ(result.text, kPlan);
  EXPECT_EQ(result.cost, Is("uncertain") ? 0 : 2.25);
}

TEST_P(TaskFormsTest, TotalCostNeitherDeclaredNorSet) {
  const Result result = With(Costs("(= (length Hub Mill) 2) (= (length Mill Yard) 3)", ""));
  EXPECT_EQ(result.text, kPlan);
  EXPECT_THAT(result.warnings, HasSubstr("total-cost"));
  EXPECT_EQ(result.cost, Is("uncertain") ? 0 : 5);
}

TEST_P(TaskFormsTest, AGoalThatHoldsOrIsEmpty) {
  EXPECT_EQ(With({{"(at Van1 Yard)", "(at Van1 Hub)"}}).text, "");
  EXPECT_EQ(With({{"(at Van1 Yard)", ""}}).text, "");
}

TEST_P(TaskFormsTest, OneGoalOutOfReach) {
  EXPECT_THAT(With({{"(at Van1 Yard)", "(at Van1 Yard) (at Van1 Isle)"}}).text,
              AllOf(StartsWith("OUTCOME_UNSOLVABLE"),
                    HasSubstr("unreachable_goals { condition: \"(at Van1 Isle)\"")));
}

TEST_P(TaskFormsTest, SlipsAreBadInputWithPlaceAndCause) {
  const auto is_refused = [](const std::string& cause) {
    return AllOf(StartsWith("INVALID_ARGUMENT"), ContainsRegex(":[0-9]+:[0-9]+: "),
                 HasSubstr(cause));
  };
  EXPECT_THAT(FromBytes(Problem(), Domain()).text, is_refused("swapped"));
  EXPECT_THAT(FromBytes(Domain(), "").text,
              AllOf(StartsWith("INVALID_ARGUMENT: problem"), HasSubstr("empty")));
  EXPECT_THAT(With({{"(at Van1 Hub)", "(at Van1 Hub"}}).text, is_refused("missing ')'"));
  EXPECT_THAT(With({{"(at Van1 Hub)", "(at Vann1 Hub)"}}).text, is_refused("did you mean 'Van1'"));
  EXPECT_THAT(With({{"(at Van1 Hub)", "(at Van1)"}}).text, is_refused("takes 2 arguments"));
  EXPECT_THAT(With({{"(at Van1 Hub)", "(at Mill Hub)"}}).text, is_refused("has type 'place'"));
}

TEST_P(TaskFormsTest, CostsWhoseSumWouldOverflow) {
  EXPECT_THAT(With(Costs("(= (length Hub Mill) 1e308) (= (length Mill Yard) 1e308)")).text,
              StartsWith("INVALID_ARGUMENT"));
}

TEST(TaskFormTest, OneofInsideOtherEffects) {
  for (const std::string effect :
       {"(oneof (wet) (dusty))", "(when (road ?from ?to) (oneof (wet) (dusty)))",
        "(forall (?u - van) (oneof (wet) (and)))"}) {
    const auto task = fixtures::Edited(fixtures::FromPddl(kDomain, kProblem), "(at ?v ?to)",
                                       "(at ?v ?to) " + effect);
    EXPECT_EQ(Solve(fixtures::Asking(task)).text, kPlan) << effect;
  }
}

// The problem as messages, with `more` merged into it. Driving costs the length of the road.
Result Structured(const std::string& more, double length = 1) {
  v1::PlanRequest task =
      fixtures::Edited(fixtures::FromPddl(kDomain, kProblem), "(dusty))",
                       "(dusty)) (:functions (length ?a ?b - place) (total-cost))");
  task = fixtures::Edited(task, "(at ?v ?to)",
                          "(at ?v ?to) (increase (total-cost) (length ?from ?to))");
  v1::StructuredProblem& problem = *task.mutable_problem()->mutable_structured();
  problem = fixtures::FromJson<v1::StructuredProblem>(R"({
    "objects": [{"name": "Van1", "types": ["van"]}, {"name": "Mill", "types": ["place"]},
                {"name": "Yard", "types": ["place"]}, {"name": "Isle", "types": ["place"]}],
    "facts": [{"predicate": "at", "arguments": ["Van1", "Hub"]},
              {"predicate": "road", "arguments": ["Hub", "Mill"]},
              {"predicate": "road", "arguments": ["Mill", "Yard"]}],
    "numbers": [{"function": "length", "arguments": ["Hub", "Mill"]},
                {"function": "length", "arguments": ["Mill", "Yard"]}]})");
  for (v1::Number& number : *problem.mutable_numbers()) number.set_value(length);
  problem.MergeFrom(fixtures::FromJson<v1::StructuredProblem>("{" + more + "}"));
  return Solve(task);
}

std::string VanAt(const std::string& place) {
  return R"({"predicate": "at", "arguments": ["Van1", ")" + place + R"("]})";
}

std::string Goal(const std::string& facts) { return R"("goal": {"facts": [)" + facts + "]}"; }

TEST(StructuredFormTest, RepeatsOtherCaseAndARoadWithoutALength) {
  for (const std::string more :
       {R"("facts": [{"predicate": "ROAD", "arguments": ["Hub", "Mill"]}])",
        R"("objects": [{"name": "Hub", "types": ["Place"]}])",
        R"("facts": [{"predicate": "road", "arguments": ["Hub", "Yard"]}])"})
    EXPECT_EQ(Structured(more + ", " + Goal(VanAt("Yard"))).text, kPlan) << more;
}

TEST(StructuredFormTest, DecimalZeroAndOverflowingCosts) {
  EXPECT_EQ(Structured(Goal(VanAt("Yard")), 2.25).cost, 4.5);
  EXPECT_EQ(Structured(Goal(VanAt("Yard")), 0).text, kPlan);
  EXPECT_THAT(Structured(Goal(VanAt("Yard")), 1e308).text, StartsWith("INVALID_ARGUMENT"));
}

TEST(StructuredFormTest, GoalsThatHoldAreEmptyOrAreOutOfReach) {
  EXPECT_EQ(Structured(Goal(VanAt("Hub"))).text, "");
  EXPECT_EQ(Structured(Goal("")).text, "");
  EXPECT_THAT(Structured(Goal(VanAt("Yard") + ", " + VanAt("Isle"))).text,
              AllOf(StartsWith("OUTCOME_UNSOLVABLE"), HasSubstr("(at Van1 Isle)")));
}

TEST(StructuredFormTest, SlipsAreBadInputWithFieldAndCause) {
  for (const auto& [fact, cause] :
       Edits{{VanAt("Yrad"), "did you mean 'Yard'"},
             {R"({"predicate": "at", "arguments": ["Van1"]})", "takes 2 arguments"},
             {VanAt("Van1"), "has type 'van'"}}) {
    EXPECT_THAT(Structured(Goal(fact)).text, AllOf(StartsWith("INVALID_ARGUMENT"),
                                                   HasSubstr("goal.facts[0]"), HasSubstr(cause)));
  }
}

TEST(TaskFormTest, PlanTextsHoweverTheyAreSaved) {
  v1::ValidateRequest request = fixtures::ToValidate(fixtures::FromPddl(kDomain, kProblem));
  std::vector<std::string> plans =
      Savings("; :-)\n(Drive Van1 Hub Mill)\n(DRIVE van1 mill YARD)\n");
  plans.push_back(std::string("; caf\xe9\n") + kPlan);
  for (const std::string& plan : plans) {
    request.mutable_plan_source()->set_data(plan);
    Budget budget;
    EXPECT_TRUE(fixtures::Handle(request, budget).has_answer()) << plan;
  }
}

}  // namespace
}  // namespace planyard::input_forms
