#include <gtest/gtest.h>

#include "clients/cli/load/delivery.h"
#include "tests/server/handlers/local_call.h"
#include "wire/latency_histogram.h"

namespace planyard::cli::load {
namespace {

TEST(DeliveryTest, ItsCheckAgreesWithTheValidatorOnDamagedPlans) {
  int wrong = 0;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Delivery delivery(4, random);
    const auto request = delivery.Ask<v1::PlanRequest>();
    v1::Plan plan = handlers::Plan(request).response.plan();
    ASSERT_TRUE(delivery.IsSolvedBy(plan.steps()));
    const auto any_step = [&] { return static_cast<int>(random.Below(plan.steps_size())); };
    random.OneIn(2) ? plan.mutable_steps()->SwapElements(any_step(), any_step())
                    : plan.mutable_steps()->DeleteSubrange(any_step(), 1);
    const bool is_valid = handlers::Check(request, plan).verdict() == v1::VERDICT_VALID;
    ASSERT_EQ(delivery.IsSolvedBy(plan.steps()), is_valid) << seed;
    wrong += is_valid ? 0 : 1;
  }
  EXPECT_GT(wrong, 100);
}

TEST(LatencyHistogramTest, RoundsUpByAtMostFourPercent) {
  using std::chrono::microseconds;
  for (int64_t time = 0; time < int64_t{1} << 36; time += 1 + time / 50) {
    wire::LatencyHistogram histogram;
    histogram.Add(microseconds(time));
    ASSERT_GE(histogram.Percentile(0.5).count(), time);
    ASSERT_LE(histogram.Percentile(1).count(), time + time / 25);
  }
  wire::LatencyHistogram histogram;
  EXPECT_EQ(histogram.Percentile(0.99).count(), 0);
  for (int time = 1; time <= 50; ++time) histogram.Add(microseconds(time));
  EXPECT_EQ(histogram.Percentile(0.9).count(), 45);
}

}  // namespace
}  // namespace planyard::cli::load
