// Stops every kind of request, and every planner, at seeded random points.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <thread>

#include "engine/base/memory.h"
#include "engine/base/random.h"
#include "engine/planning/catalogue.h"
#include "tests/server/fixtures/requests.h"
#include "tests/server/fixtures/samples.h"
#include "tests/server/fixtures/schedule_requests.h"

namespace planyard::handlers {
namespace {

using fixtures::AnyAnswer;
using fixtures::AnyRequest;

// For requests that would go on improving.
constexpr uint64_t kMostWork = 6'000'000;
// Work is checked in steps, and an answer is still validated and written after the limit.
constexpr uint64_t kOverrun = 400'000;

class Interruptions {
 public:
  explicit Interruptions(AnyRequest request) : request_(std::move(request)) {
    Budget budget({.work = kMostWork});
    const Clock::time_point start = Clock::now();
    whole_ = fixtures::Handle(request_, budget);
    time_ = Clock::now() - start;
    work_ = budget.work();
    bytes_ = budget.peak_memory_bytes();
  }

  const absl::Status& status() const { return whole_.status; }

  // Returns how many of the runs ended early.
  int Try(int rounds, Random& random) {
    const auto share_of = [&](auto whole) { return whole * random.Below(1000) / 1000; };
    for (int round = 0; round < rounds; ++round) {
      Budget by_work({.work = 1 + share_of(work_)});
      Run(by_work, v1::LIMIT_WORK);
      EXPECT_LT(by_work.work(), by_work.limits().work + kOverrun);

      Budget by_memory({.memory_bytes = 1 + share_of(bytes_), .work = kMostWork});
      Run(by_memory, v1::LIMIT_MEMORY);
      EXPECT_LE(by_memory.peak_memory_bytes(), by_memory.limits().memory_bytes);

      const int threads = 1 + round % 2;
      Budget by_time(
          {.deadline = Clock::now() + share_of(time_), .work = kMostWork, .threads = threads});
      Run(by_time, v1::LIMIT_TIME);

      Budget cancelled({.work = kMostWork, .threads = threads});
      const std::jthread canceller([&, pause = share_of(time_)] {
        std::this_thread::sleep_for(pause);
        cancelled.Cancel();
      });
      Run(cancelled, v1::LIMIT_CANCELLED);
    }
    Budget budget({.work = kMostWork});
    EXPECT_EQ(fixtures::Handle(request_, budget).Content(), whole_.Content());
    return ended_early_;
  }

 private:
  void Run(Budget& budget, v1::Limit limit) {
    SCOPED_TRACE(v1::Limit_Name(limit));
    const AnyAnswer answer = fixtures::Handle(request_, budget);
    ASSERT_EQ(answer.status, absl::OkStatus());
    budget.memory()->FinishDeferredReleases();
    EXPECT_EQ(budget.memory()->used_bytes(), 0);
    EXPECT_FALSE(answer.is_refutation() && whole_.has_answer());
    EXPECT_FALSE(answer.has_answer() && whole_.is_refutation());
    // With less memory or more threads a search takes other turns, and so other work.
    EXPECT_THAT(answer.limit(),
                testing::AnyOf(v1::LIMIT_UNSPECIFIED, limit, whole_.limit(), v1::LIMIT_WORK));
    EXPECT_TRUE(answer.has_answer() || answer.is_refutation() ||
                answer.limit() != v1::LIMIT_UNSPECIFIED);
    ended_early_ += answer.limit() == limit ? 1 : 0;
  }

  const AnyRequest request_;
  AnyAnswer whole_;
  Clock::duration time_;
  uint64_t work_;
  size_t bytes_;
  int ended_early_ = 0;
};

TEST(InterruptionTest, EveryKindOfRequest) {
  Random random(1);
  constexpr int kRounds = 6;
  size_t ended_early = 0;
  for (const auto& [name, request] : fixtures::Samples()) {
    SCOPED_TRACE(name);
    Interruptions interruptions(request);
    ASSERT_EQ(interruptions.status(), absl::OkStatus());
    ended_early += interruptions.Try(kRounds, random);
  }
  EXPECT_GT(ended_early, kRounds * fixtures::Samples().size());
}

TEST(InterruptionTest, EveryMode) {
  Random random(2);
  for (const v1::Mode mode : {v1::MODE_FIRST, v1::MODE_ANYTIME, v1::MODE_OPTIMAL}) {
    for (v1::PlanRequest request :
         {fixtures::GridDelivery(4, 2, 6), fixtures::EndlessSearch(), fixtures::EndlessGrounding(),
          fixtures::Example("fuel-delivery"), fixtures::Example("cold-chain"),
          fixtures::HddlExample("rooms")}) {
      SCOPED_TRACE(v1::Mode_Name(mode) + " " + request.problem().ShortDebugString().substr(0, 100));
      request.set_mode(mode);
      EXPECT_GT(Interruptions(request).Try(4, random), 0);
    }
  }
}

// Nothing else would ever stop these.
TEST(InterruptionTest, CancellationAndDeadlinesEndEndlessRequests) {
  v1::ScheduleRequest shop = fixtures::JobShop(40);
  shop.set_mode(v1::MODE_OPTIMAL);
  Random random(4);
  for (const AnyRequest& request : std::vector<AnyRequest>{
           fixtures::EndlessSearch(), fixtures::EndlessGrounding(), fixtures::Doubling(60), shop}) {
    for (int threads = 1; threads <= 3; ++threads) {
      const std::chrono::microseconds pause(random.Below(60'000));
      Budget timed({.deadline = Clock::now() + pause, .threads = threads});
      EXPECT_EQ(fixtures::Handle(request, timed).limit(), v1::LIMIT_TIME);
      Budget cancelled({.threads = threads});
      const std::jthread canceller([&] {
        std::this_thread::sleep_for(pause);
        cancelled.Cancel();
      });
      EXPECT_EQ(fixtures::Handle(request, cancelled).limit(), v1::LIMIT_CANCELLED);
    }
  }
}

TEST(InterruptionTest, EveryNamedAlgorithm) {
  const std::vector<AnyRequest> tasks = {
      fixtures::GridDelivery(3, 2, 4),
      fixtures::HddlExample("rooms"),
      fixtures::HddlExample("airport"),
      fixtures::Asking(fixtures::Example("uncertain-delivery")),
      fixtures::Asking(fixtures::Example("vacuum-slippery")),
      fixtures::JobShop(6),
      fixtures::ScheduleFromJson(R"({"activities": [{"name": "only", "duration": 1}]})")};
  Random random(3);
  for (const planning::AlgorithmFamily& family : planning::Catalogue()) {
    for (const AlgorithmInfo& algorithm : family.algorithms) {
      SCOPED_TRACE(algorithm.name);
      int ended_early = 0;
      for (AnyRequest request : tasks) {
        google::protobuf::Message& message = fixtures::MessageOf(request);
        message.GetReflection()->SetString(
            &message, message.GetDescriptor()->FindFieldByName("algorithm"), algorithm.name);
        Interruptions interruptions(request);
        if (interruptions.status().ok()) ended_early += interruptions.Try(4, random);
      }
      EXPECT_GT(ended_early, 0);
    }
  }
}

}  // namespace
}  // namespace planyard::handlers
