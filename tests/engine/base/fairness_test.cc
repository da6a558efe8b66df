// How a WorkerPool and a MemoryPool are shared out.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <deque>

#include "engine/base/array.h"
#include "engine/base/worker_pool.h"
#include "tests/engine/base/test_jobs.h"

namespace planyard {
namespace {

TEST(FairnessTest, OneOwnerNeverTakesTheWholeQueue) {
  Blocker blocker;
  std::deque<TestJob> jobs;
  WorkerPool pool(1, 8);
  ASSERT_TRUE(blocker.Occupy(pool));
  const auto fill = [&](const std::string& owner) {
    int accepted = 0;
    while (pool.Submit(&jobs.emplace_back(), Unlimited(), owner)) ++accepted;
    return accepted;
  };
  EXPECT_EQ(fill("a"), 4);
  EXPECT_FALSE(pool.HasRoomFor("a"));
  EXPECT_EQ(fill("b"), 2);
  EXPECT_EQ(fill("c"), 1);
  blocker.Release();
}

TEST(FairnessTest, AFreeWorkerGoesToTheOwnerWithTheFewest) {
  Blocker first;
  Blocker second;
  std::vector<std::string> order;
  TestJob greedy([&] { order.emplace_back("a"); });
  TestJob modest([&] { order.emplace_back("b"); });
  {
    WorkerPool pool(2, 8);
    ASSERT_TRUE(first.Occupy(pool, "a") && second.Occupy(pool, "a"));
    ASSERT_TRUE(pool.Submit(&greedy, Unlimited(), "a") && pool.Submit(&modest, Unlimited(), "b"));
    first.Release();
    EXPECT_TRUE(greedy.Starts());
    second.Release();
  }
  EXPECT_THAT(order, testing::ElementsAre("b", "a"));
}

class SizedJob : public TestJob {
 public:
  explicit SizedJob(
      uint64_t work, std::function<void()> during_trial = [] {})
      : work_(work), during_trial_(std::move(during_trial)) {}

  bool TryQuickly(Budget& budget) override {
    during_trial_();
    return work_ <= budget.limits().work;
  }
  void Deliver() override { delivered.set_value(); }

  std::promise<void> delivered;

 private:
  const uint64_t work_;
  const std::function<void()> during_trial_;
};

TEST(QuickLaneTest, AShortJobPassesLongOnesWhichKeepTheirPlace) {
  Blocker blocker;
  SizedJob large(1001);
  SizedJob small(1000);
  WorkerPool pool(1, 8, 1000);
  ASSERT_TRUE(blocker.Occupy(pool));
  ASSERT_TRUE(pool.Submit(&large, Unlimited()) && pool.Submit(&small, Unlimited()));
  small.delivered.get_future().wait();
  EXPECT_EQ(pool.load().queued_jobs, 1);
  blocker.Release();
  EXPECT_TRUE(large.Starts());
}

TEST(QuickLaneTest, AJobThatIsWithdrawnOrRunsOutDuringItsTrialExpires) {
  Blocker blocker;
  std::optional<WorkerPool> pool;
  SizedJob withdrawn(1001, [&] { EXPECT_FALSE(pool->Withdraw(&withdrawn)); });
  const Clock::time_point deadline = Clock::now() + std::chrono::milliseconds(100);
  SizedJob late(1001,
                [&] { std::this_thread::sleep_until(deadline + std::chrono::milliseconds(20)); });
  pool.emplace(1, 8, 1000);
  ASSERT_TRUE(blocker.Occupy(*pool));
  ASSERT_TRUE(pool->Submit(&withdrawn, Unlimited()));
  ASSERT_TRUE(pool->Submit(&late, std::make_shared<Budget>(BudgetLimits{.deadline = deadline})));
  EXPECT_FALSE(withdrawn.Starts());
  EXPECT_FALSE(late.Starts());
  blocker.Release();
  pool.reset();
}

TEST(MemoryPoolTest, RequestsShareItButEachHasALittleOfItsOwn) {
  constexpr size_t kMebibyte = 1 << 20;
  const auto pool = std::make_shared<MemoryPool>(64 * kMebibyte, kMebibyte);
  {
    MemoryMeter large(SIZE_MAX, pool);
    MemoryMeter other(SIZE_MAX, pool);
    large.Charge(65 * kMebibyte);
    EXPECT_THROW(large.Charge(1), LimitReached);
    other.Charge(kMebibyte);
    EXPECT_THROW(other.Charge(1), LimitReached);
    large.Refund(60 * kMebibyte);
    other.Charge(40 * kMebibyte);
    // What outlives a request, such as a cached domain, holds no more than it uses.
    other.Refund(41 * kMebibyte);
    other.FinishDeferredReleases();
    large.FinishDeferredReleases();
    EXPECT_EQ(pool->free_bytes(), 60 * kMebibyte);
  }
  EXPECT_EQ(pool->free_bytes(), 64 * kMebibyte);
}

}  // namespace
}  // namespace planyard
