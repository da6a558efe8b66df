#include <gtest/gtest.h>

#include <set>
#include <tuple>

#include "engine/base/random.h"
#include "engine/classical/optimal/costs/dijkstra_queue.h"
#include "engine/classical/optimal/open_list.h"

namespace planyard::classical {
namespace {

TEST(DijkstraQueueTest, PopsTheSmallestKeyOfAnySize) {
  Random random(1);
  DijkstraQueue queue;
  std::set<std::pair<uint32_t, uint32_t>> expected;
  for (uint32_t item = 0; item < 20'000; ++item) {
    if (random.OneIn(1000)) {
      queue.Clear();
      expected.clear();
    } else if (expected.empty() || random.OneIn(2)) {
      const uint32_t key = random.Below(1U << random.Below(20));
      queue.Push(key, item);
      expected.emplace(key, item);
    } else {
      const DijkstraQueue::Entry entry = queue.Pop();
      ASSERT_EQ(entry.key, expected.begin()->first);
      ASSERT_EQ(expected.erase({entry.key, entry.item}), 1);
    }
    ASSERT_EQ(queue.empty(), expected.empty());
  }
}

TEST(OpenListTest, OrdersByFThenHThenNewest) {
  Random random(1);
  OpenList open;
  std::set<std::tuple<Cost, Cost, int64_t>> expected;
  for (uint32_t node = 0; node < 20'000; ++node) {
    if (expected.empty() || random.OneIn(2)) {
      const OpenList::Entry entry{Cost{random.Below(4)} << 40, random.Below(3), node};
      open.Push(entry);
      expected.emplace(entry.f, entry.h, -int64_t{node});
    } else {
      const OpenList::Entry entry = open.Pop();
      ASSERT_EQ(std::tuple(entry.f, entry.h, -int64_t{entry.node}), *expected.begin());
      expected.erase(expected.begin());
    }
    ASSERT_EQ(open.empty(), expected.empty());
  }
}

}  // namespace
}  // namespace planyard::classical
