// Planners on several threads, and several requests at once. These and the tests beside them use no
// gRPC, whose own locks ThreadSanitizer cannot see.

#include <gtest/gtest.h>

#include <thread>

#include "engine/base/random.h"
#include "engine/base/worker_pool.h"
#include "tests/server/fixtures/requests.h"
#include "tests/server/fixtures/samples.h"
#include "tests/server/fixtures/schedule_requests.h"

namespace planyard {
namespace {

// Hard enough that every member of a portfolio gets its turns.
std::vector<fixtures::AnyRequest> LongRequests() {
  std::vector<fixtures::AnyRequest> requests = {fixtures::EndlessSearch(), fixtures::JobShop(10),
                                                fixtures::ScheduleExample("depot")};
  for (const v1::Mode mode : {v1::MODE_ANYTIME, v1::MODE_OPTIMAL}) {
    for (v1::PlanRequest request :
         {fixtures::GridDelivery(4, 2, 8), fixtures::Example("fuel-delivery"),
          fixtures::Example("cold-chain"), fixtures::HddlExample("rooms")}) {
      request.set_mode(mode);
      requests.emplace_back(request);
    }
  }
  return requests;
}

TEST(PlannersTest, MoreThreadsGiveTheSameOutcome) {
  for (const auto& [name, request] : fixtures::Samples()) {
    Budget alone({.work = 10'000'000});
    Budget together({.work = 100'000'000, .threads = 4});
    const fixtures::AnyAnswer expected = fixtures::Handle(request, alone);
    if (expected.limit() != v1::LIMIT_UNSPECIFIED) continue;
    const fixtures::AnyAnswer answer = fixtures::Handle(request, together);
    EXPECT_EQ(answer.status, absl::OkStatus()) << name;
    EXPECT_EQ(answer.has_answer(), expected.has_answer()) << name;
    EXPECT_EQ(answer.is_refutation(), expected.is_refutation()) << name;
  }
}

TEST(PlannersTest, RequestsShareThePoolAndSomeAreCancelled) {
  WorkerPool pool(3, 8);
  const auto call = [&](uint64_t seed) {
    Random random(seed);
    for (const fixtures::AnyRequest& request : LongRequests()) {
      Budget budget({.work = 40'000'000, .threads = 3, .executor = &pool});
      const std::jthread canceller([&, cancels = random.OneIn(3), pause = random.Below(50)] {
        std::this_thread::sleep_for(std::chrono::milliseconds(pause));
        if (cancels) budget.Cancel();
      });
      const fixtures::AnyAnswer answer = fixtures::Handle(request, budget);
      EXPECT_EQ(answer.status, absl::OkStatus());
      EXPECT_TRUE(answer.has_answer() || answer.limit() != v1::LIMIT_UNSPECIFIED);
    }
  };
  const std::jthread other(call, 1);
  call(2);
}

}  // namespace
}  // namespace planyard
