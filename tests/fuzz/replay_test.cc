#include <gtest/gtest.h>

#include <filesystem>

#include "engine/base/random.h"
#include "tests/fuzz/targets/targets.h"
#include "tests/server/fixtures/requests.h"

namespace planyard::fuzz {

void PrintTo(const Target& target, std::ostream* out) { *out << target.name; }

namespace {

class FuzzTest : public testing::TestWithParam<Target> {};

INSTANTIATE_TEST_SUITE_P(, FuzzTest, testing::ValuesIn(Targets().begin(), Targets().end()));

TEST_P(FuzzTest, WhatOnceFailedPasses) {
  const std::filesystem::path folder = PLANYARD_SOURCE_DIR "/tests/fuzz/findings";
  const std::string prefix = std::string(GetParam().name) + "-";
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    if (!file.path().filename().string().starts_with(prefix)) continue;
    EXPECT_NO_THROW(GetParam().run(fixtures::ReadFile(file.path()))) << file.path();
  }
}

TEST_P(FuzzTest, SeedsAndSeededChangesOfThemPass) {
  const Target& target = GetParam();
  const std::vector<std::string> seeds = target.seeds();
  ASSERT_FALSE(seeds.empty());
  Random random(1);
  for (size_t round = 0; round < seeds.size() + 300; ++round) {
    std::string input = seeds[round % seeds.size()];
    if (round >= seeds.size() && target.mutate != nullptr) {
      input = target.mutate(input, random.Next());
    } else if (round >= seeds.size()) {
      const char other = input[random.Below(input.size())];
      input[random.Below(input.size())] = other;
    }
    EXPECT_NO_THROW(target.run(input)) << "round " << round;
  }
}

}  // namespace
}  // namespace planyard::fuzz
