#include "engine/base/worker_pool.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <deque>
#include <future>
#include <utility>
#include <vector>

#include "engine/base/array.h"
#include "tests/engine/base/test_jobs.h"

namespace planyard {
namespace {

TEST(WorkerPoolTest, RunsEverythingInOrderBeforeItEnds) {
  std::vector<int> order;
  std::deque<TestJob> jobs;
  {
    WorkerPool pool(1, 4);
    for (int index = 0; index < 4; ++index) {
      jobs.emplace_back([&order, index] { order.push_back(index); });
      ASSERT_TRUE(pool.Submit(&jobs.back(), Unlimited()));
    }
  }
  EXPECT_THAT(order, testing::ElementsAre(0, 1, 2, 3));
}

TEST(WorkerPoolTest, RefusesWhenFullAndAcceptsAfterAWithdrawal) {
  Blocker blocker;
  TestJob withdrawn([] { ADD_FAILURE() << "a withdrawn job ran"; });
  TestJob later;
  WorkerPool pool(1, 1);
  ASSERT_TRUE(blocker.Occupy(pool));
  EXPECT_TRUE(pool.Submit(&withdrawn, Unlimited()));
  EXPECT_FALSE(pool.Submit(&later, Unlimited()));
  EXPECT_EQ(pool.load().busy_workers, 1);
  EXPECT_EQ(pool.load().queued_jobs, 1);
  EXPECT_FALSE(pool.Withdraw(&blocker));
  EXPECT_TRUE(pool.Withdraw(&withdrawn));
  EXPECT_TRUE(pool.Submit(&later, Unlimited()));
  blocker.Release();
  EXPECT_TRUE(later.Starts());
}

TEST(WorkerPoolTest, QueuedJobsExpireAtTheirOwnDeadlines) {
  Blocker blocker;
  TestJob patient;
  TestJob hasty;
  TestJob hastier;
  WorkerPool pool(1, 3);
  const auto within = [](Clock::duration time) {
    return std::make_shared<Budget>(BudgetLimits{.deadline = Clock::now() + time});
  };
  ASSERT_TRUE(blocker.Occupy(pool));
  pool.Submit(&patient, within(std::chrono::hours(1)));
  pool.Submit(&hasty, within(std::chrono::milliseconds(30)));
  pool.Submit(&hastier, within(std::chrono::milliseconds(5)));
  EXPECT_FALSE(hastier.Starts());
  EXPECT_FALSE(hasty.Starts());
  blocker.Release();
  EXPECT_TRUE(patient.Starts());
}

TEST(WorkerPoolTest, LendsOnlyIdleWorkers) {
  Blocker first;
  Blocker second;
  std::promise<void> ran;
  WorkerPool pool(2, 8);
  ASSERT_TRUE(first.Occupy(pool));
  EXPECT_TRUE(pool.TryRun([&] { ran.set_value(); }));
  ran.get_future().wait();
  ASSERT_TRUE(second.Occupy(pool));
  EXPECT_FALSE(pool.TryRun([] {}));
  pool.CancelAll();
}

TEST(WorkerPoolTest, CancelAllReachesRunningAndQueuedJobs) {
  Blocker blocker;
  const std::shared_ptr<Budget> budget = Unlimited();
  TestJob queued;
  WorkerPool pool(1, 1);
  ASSERT_TRUE(blocker.Occupy(pool));
  pool.Submit(&queued, budget);
  EXPECT_FALSE(pool.WaitUntilIdle(Clock::now()));
  pool.CancelAll();
  EXPECT_TRUE(pool.WaitUntilIdle(Clock::time_point::max()));
  EXPECT_THROW(budget->Check(), LimitReached);
}

// Whether it is mapped says too little: a new thread's malloc arena may reserve a freed address.
bool IsResident(char* address) {
  unsigned char status = 0;
  char* page = address - reinterpret_cast<uintptr_t>(address) % getpagesize();
  return mincore(page, 1, &status) == 0 && (status & 1) != 0;
}

TEST(WorkerPoolTest, ReleasesDeferredMemoryThoughTheBudgetLivesOn) {
  const std::shared_ptr<Budget> budget = Unlimited();
  char* block = nullptr;
  TestJob job([&] {
    const BudgetScope scope(*budget);
    {
      Array<char> array(size_t{16} << 20);
      block = &array[array.size() / 2];
      *block = 1;
      budget->Cancel();
      EXPECT_THROW(budget->Check(), LimitReached);
    }
    EXPECT_TRUE(IsResident(block));
  });
  WorkerPool(1, 0).Submit(&job, budget);
  EXPECT_FALSE(IsResident(block));
}

TEST(WorkerPoolTest, WorkersHaveLargeStacks) {
  size_t bytes = 0;
  TestJob job([&] {
    pthread_attr_t attributes;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstacksize(&attributes, &bytes);
    pthread_attr_destroy(&attributes);
  });
  WorkerPool(1, 0).Submit(&job, Unlimited());
  EXPECT_GE(bytes, size_t{16} << 20);
}

}  // namespace
}  // namespace planyard
