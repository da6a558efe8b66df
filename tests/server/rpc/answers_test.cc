// What a caller gets from a real server that has room for it.

#include <gmock/gmock.h>
#include <grpcpp/generic/generic_stub.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/language/pddl.h"
#include "google/protobuf/unknown_field_set.h"
#include "server/handlers/errors.h"
#include "tests/server/fixtures/running_server.h"

namespace planyard::server {
namespace {

using fixtures::Example;
using fixtures::PlanCall;
using testing::HasSubstr;

v1::ErrorDetail DetailOf(const grpc::Status& status) {
  return handlers::DetailOf(handlers::FromWire(status.error_code(), "", status.error_details()));
}

// Calls `visit(position)` for each order of the steps that the partial order allows, where
// `position[step]` is the step's place in it.
template <typename Visit>
void ForEachLinearisation(const v1::Plan& plan, Visit visit) {
  std::vector<int> position(plan.steps_size());
  std::iota(position.begin(), position.end(), 0);
  const auto& orderings = plan.partial_order().orderings();
  const auto holds = [&](const v1::Ordering& ordering) {
    return position[ordering.before()] < position[ordering.after()];
  };
  do {
    if (std::all_of(orderings.begin(), orderings.end(), holds)) visit(position);
  } while (std::next_permutation(position.begin(), position.end()));
}

// Whether the steps whose text holds `one` and `other` can come in either order.
bool Unordered(const v1::Plan& plan, const std::string& one, const std::string& other) {
  const auto index_of = [&](const std::string& text) {
    return std::find_if(plan.steps().begin(), plan.steps().end(),
                        [&](const v1::Step& step) {
                          return absl::StrContains(step.ShortDebugString(), text);
                        }) -
           plan.steps().begin();
  };
  bool before = false;
  bool after = false;
  ForEachLinearisation(plan, [&](const std::vector<int>& position) {
    (position.at(index_of(one)) < position.at(index_of(other)) ? before : after) = true;
  });
  return before && after;
}

class AnswersTest : public testing::Test {
 protected:
  v1::Plan OptimalPlan(const std::string& example) {
    v1::PlanRequest request = Example(example);
    request.set_mode(v1::MODE_OPTIMAL);
    request.set_include_partial_order(true);
    const PlanCall call(server_, request);
    EXPECT_EQ(call.response().outcome(), v1::OUTCOME_SOLVED) << call.status().error_message();
    EXPECT_TRUE(call.response().optimal());
    EXPECT_EQ(call.response().lower_bound(), call.response().plan().cost());
    return call.response().plan();
  }

  // Makes a call of one request and one reply without generated code.
  grpc::Status RawCall(const std::string& method, const std::string& request, std::string& reply) {
    grpc::ClientContext context;
    const grpc::Slice slice(request);
    const grpc::ByteBuffer sent(&slice, 1);
    grpc::ByteBuffer received;
    std::promise<grpc::Status> done;
    grpc::GenericStub(server_.channel())
        .UnaryCall(&context, method, {}, &sent, &received,
                   [&](const grpc::Status& status) { done.set_value(status); });
    grpc::Status status = done.get_future().get();
    if (grpc::Slice whole; received.DumpToSingleSlice(&whole).ok()) {
      reply.assign(whole.begin(), whole.end());
    }
    return status;
  }

  fixtures::RunningServer server_;
};

TEST_F(AnswersTest, AirCargoTakesSixSteps) { EXPECT_EQ(OptimalPlan("air-cargo").steps_size(), 6); }
TEST_F(AnswersTest, SussmanAnomalyTakesThree) { EXPECT_EQ(OptimalPlan("sussman").steps_size(), 3); }

TEST_F(AnswersTest, LargeAirCargoIsSolved) {
  const PlanCall call(server_, Example("large-air-cargo"));
  EXPECT_EQ(call.response().outcome(), v1::OUTCOME_SOLVED);
  EXPECT_GE(call.response().plan().steps_size(), 41);
}

TEST_F(AnswersTest, SpareTireLeavesTheRemovalsUnordered) {
  const v1::Plan plan = OptimalPlan("spare-tire");
  ASSERT_EQ(plan.steps_size(), 3);
  EXPECT_TRUE(Unordered(plan, "flat", "trunk"));
}

TEST_F(AnswersTest, ShoesAndSocksHaveSixLinearisations) {
  const v1::Plan plan = OptimalPlan("shoes-and-socks");
  ASSERT_EQ(plan.steps_size(), 4);
  EXPECT_EQ(plan.partial_order().orderings_size(), 2);
  int linearisations = 0;
  ForEachLinearisation(plan, [&](const std::vector<int>& /*position*/) { ++linearisations; });
  EXPECT_EQ(linearisations, 6);
}

TEST_F(AnswersTest, ShoppingLeavesMilkAndBananasUnordered) {
  const v1::Plan plan = OptimalPlan("shopping");
  ASSERT_EQ(plan.steps_size(), 6);
  EXPECT_TRUE(Unordered(plan, "milk", "bananas"));
  EXPECT_FALSE(Unordered(plan, "milk", "drill"));
}

TEST_F(AnswersTest, CakeIsEatenSoThatOneCanBeBaked) {
  const v1::Plan plan = OptimalPlan("cake");
  EXPECT_EQ(plan.steps_size(), 2);
  std::vector<std::string> links;
  for (const v1::CausalLink& link : plan.partial_order().causal_links()) {
    links.push_back(absl::StrCat(link.has_producer() ? absl::StrCat(link.producer()) : "start",
                                 link.negated() ? " not " : " ", link.fact().predicate(), " ",
                                 link.has_consumer() ? absl::StrCat(link.consumer()) : "goal"));
  }
  EXPECT_THAT(links, testing::UnorderedElementsAre("start have-cake 0", "0 not have-cake 1",
                                                   "0 eaten-cake goal", "1 have-cake goal"));
}

TEST_F(AnswersTest, StructuredPlanPassesValidateUnderTheCallersRequestId) {
  const v1::PlanRequest task = fixtures::StructuredDelivery(fixtures::kOpaqueProblem);
  const PlanCall call(server_, task);
  EXPECT_THAT(call.response().request_id(), testing::MatchesRegex("[0-9a-f]{16}"));
  EXPECT_EQ(call.response().usage().phases(0).phase(), v1::PHASE_QUEUE);
  v1::ValidateRequest request = fixtures::ToValidate(task);
  *request.mutable_plan() = call.response().plan();
  grpc::ClientContext context;
  context.AddMetadata("x-request-id", "order 17");
  v1::ValidateResponse response;
  ASSERT_TRUE(server_.stub().Validate(&context, request, &response).ok());
  EXPECT_EQ(response.verdict(), v1::VERDICT_VALID);
  EXPECT_EQ(response.request_id(), "order 17");
}

TEST_F(AnswersTest, StreamEndsWithAResultThatHoldsItsLastPlan) {
  v1::PlanRequest request = fixtures::GridDelivery(5, 3, 20);
  request.set_mode(v1::MODE_ANYTIME);
  request.mutable_budget()->set_work_limit(50'000'000);
  grpc::ClientContext context;
  const auto stream = server_.stub().StreamPlan(&context, fixtures::Streamed(request));
  std::vector<v1::StreamPlanResponse> events;
  std::vector<double> costs;
  for (v1::StreamPlanResponse event; stream->Read(&event); events.push_back(event)) {
    if (event.has_plan()) costs.push_back(event.plan().cost());
  }
  ASSERT_TRUE(stream->Finish().ok());
  ASSERT_GE(costs.size(), 2);
  EXPECT_EQ(std::adjacent_find(costs.begin(), costs.end(), std::less_equal()), costs.end());
  EXPECT_EQ(events.front().progress().phase(), v1::PHASE_PARSE);
  EXPECT_EQ(events.back().result().outcome(), v1::OUTCOME_SOLVED);
  EXPECT_EQ(events.back().result().plan().cost(), costs.back());
}

TEST_F(AnswersTest, ManyErrorsArriveWithTheirPlaces) {
  std::string problem = "(define (problem p) (:domain delivery) (:goal (and)) (:init\n";
  for (int line = 0; line < 200; ++line) absl::StrAppend(&problem, "(road ähnlich", line, " é)\n");
  v1::PlanRequest request = Example("delivery");
  request.mutable_problem()->mutable_source()->set_name("today.pddl");
  request.mutable_problem()->mutable_source()->set_text(problem + "))");
  const PlanCall call(server_, request);
  EXPECT_EQ(call.status().error_code(), grpc::INVALID_ARGUMENT);
  EXPECT_THAT(call.status().error_message(), testing::StartsWith("today.pddl:2:7: unknown object"));
  const v1::ErrorDetail detail = DetailOf(call.status());
  ASSERT_GE(detail.diagnostics_size(), 2);
  EXPECT_EQ(detail.diagnostics(0).location().line(), 2);
  EXPECT_EQ(detail.diagnostics(0).location().column(), 7);
  EXPECT_NE(detail.request_id(), "");

  grpc::ClientContext context;
  const auto stream = server_.stub().StreamPlan(&context, fixtures::Streamed(request));
  for (v1::StreamPlanResponse event; stream->Read(&event);) EXPECT_FALSE(event.has_result());
  EXPECT_EQ(stream->Finish().error_message(), call.status().error_message());
}

TEST_F(AnswersTest, FieldFromALaterVersionIsRefused) {
  v1::PlanRequest request = fixtures::StructuredDelivery(fixtures::kOpaqueProblem);
  v1::Fact* fact = request.mutable_problem()->mutable_structured()->mutable_facts(1);
  fact->GetReflection()->MutableUnknownFields(fact)->AddVarint(99, 1);
  const PlanCall call(server_, request);
  EXPECT_EQ(call.status().error_code(), grpc::UNIMPLEMENTED);
  EXPECT_THAT(call.status().error_message(), HasSubstr("problem.structured.facts[1]"));
}

TEST_F(AnswersTest, UnparsableRequestIsInvalid) {
  std::string reply;
  for (const std::string method : {"Plan", "StreamPlan", "Validate"}) {
    EXPECT_EQ(RawCall("/planyard.v1.PlanningService/" + method, "\xff\xff", reply).error_code(),
              grpc::INVALID_ARGUMENT);
  }
}

TEST_F(AnswersTest, SourcesMayHave64MiBAndNoMore) {
  v1::PlanRequest request = Example("cake");
  std::string& problem = *request.mutable_problem()->mutable_source()->mutable_text();
  problem.resize(language::kMaxSourceBytes, ' ');
  EXPECT_EQ(PlanCall(server_, request).response().outcome(), v1::OUTCOME_SOLVED);
  problem += ' ';
  EXPECT_EQ(PlanCall(server_, request).status().error_code(), grpc::INVALID_ARGUMENT);
}

TEST_F(AnswersTest, DeepestFormulaFitsAWorkersStack) {
  std::string goal = "(p)";
  for (int depth = 0; depth < language::kMaxNesting / 2 - 3; ++depth) {
    goal = absl::StrCat("(or (q) (and (p) ", goal, "))");
  }
  const PlanCall call(
      server_,
      fixtures::FromPddl("(define (domain d) (:predicates (p) (q)) (:action a :effect (p)))",
                         "(define (problem p) (:domain d) (:goal " + goal + "))"));
  EXPECT_EQ(call.response().plan().steps_size(), 1) << call.status().error_message();
}

TEST_F(AnswersTest, HealthIsServing) {
  const std::string serving = "\x08\x01";
  for (const std::string service : {"", "\x0a\x1bplanyard.v1.PlanningService"}) {
    std::string reply;
    EXPECT_TRUE(RawCall("/grpc.health.v1.Health/Check", service, reply).ok());
    EXPECT_EQ(reply, serving);
  }
}

TEST_F(AnswersTest, ReflectionListsAndDescribesTheService) {
  const std::string method = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
  const std::string list_services = "\x3a\x01*";
  const std::string file_containing_symbol = "\x22\x1bplanyard.v1.PlanningService";
  std::string reply;
  EXPECT_TRUE(RawCall(method, list_services, reply).ok());
  EXPECT_THAT(reply, HasSubstr("planyard.v1.PlanningService"));
  EXPECT_TRUE(RawCall(method, file_containing_symbol, reply).ok());
  EXPECT_THAT(reply, HasSubstr("StreamPlanResponse"));
  EXPECT_TRUE(RawCall(method, "\x22\x15grpc.health.v1.Health", reply).ok());
  EXPECT_THAT(reply, HasSubstr("HealthCheckResponse"));
}

}  // namespace
}  // namespace planyard::server
