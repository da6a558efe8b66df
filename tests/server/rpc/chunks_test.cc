#include <gtest/gtest.h>

#include "server/rpc/outbox.h"
#include "tests/server/fixtures/running_server.h"
#include "wire/plan_chunks.h"

namespace planyard::server {
namespace {

using Event = v1::StreamPlanResponse;

struct Received {
  v1::PlanResponse result;
  size_t chunks = 0;
  size_t largest = 0;
};

// The client keeps gRPC's own limit on messages.
Received Stream(fixtures::RunningServer& server, const v1::StreamPlanRequest& request) {
  grpc::ClientContext context;
  const auto stream = server.stub().StreamPlan(&context, request);
  Received received;
  wire::ChunkJoiner joiner;
  for (Event event; stream->Read(&event);) {
    received.largest = std::max(received.largest, event.ByteSizeLong());
    if (!joiner.Join(event)) ++received.chunks;
    if (event.has_result()) received.result.Swap(event.mutable_result());
  }
  EXPECT_TRUE(stream->Finish().ok());
  return received;
}

TEST(ChunksTest, APlanBeyondTheDefaultLimitArrivesWhole) {
  fixtures::RunningServer server;
  const Received received = Stream(server, fixtures::Streamed(fixtures::Doubling(17)));
  EXPECT_GT(received.chunks, 4);
  EXPECT_EQ(received.result.plan().steps_size(), 1 << 17);
  EXPECT_EQ(received.result.plan().decomposition().tasks_size(), (1 << 18) - 1);
}

TEST(ChunksTest, JoinedChunksEqualThePlanOfOneMessage) {
  fixtures::RunningServer server;
  v1::StreamPlanRequest request = fixtures::Streamed(fixtures::Doubling(11));
  request.mutable_request()->set_include_partial_order(true);
  const Received whole = Stream(server, request);
  request.set_max_message_bytes(20'000);
  const Received split = Stream(server, request);
  EXPECT_EQ(whole.chunks, 0);
  EXPECT_LE(split.largest, 20'000);
  EXPECT_EQ(split.result.plan().partial_order().orderings_size(), (1 << 11) - 1);
  EXPECT_TRUE(split.result.plan().SerializeAsString() == whole.result.plan().SerializeAsString());
}

TEST(ChunksTest, APlanIsDroppedWholeOrNotAtAll) {
  Outbox<Event> outbox(8);
  const auto push = [&](double cost) {
    Event plan;
    Event chunk;
    plan.mutable_plan()->set_cost(cost);
    chunk.mutable_plan_chunk()->set_cost(cost);
    outbox.Push(plan, {chunk, chunk});
  };
  push(3);
  EXPECT_EQ(outbox.Pop().value().plan_chunk().cost(), 3);
  push(2);
  push(1);
  EXPECT_EQ(outbox.Pop().value().plan_chunk().cost(), 3);
  EXPECT_EQ(outbox.Pop().value().plan().cost(), 3);
  EXPECT_EQ(outbox.Pop().value().plan_chunk().cost(), 1);
}

}  // namespace
}  // namespace planyard::server
