#include "server/handlers/machine.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>

namespace planyard::handlers {
namespace {

class MachineTest : public testing::Test {
 protected:
  ~MachineTest() override { std::filesystem::remove_all(root_); }

  void Write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories((root_ / path).parent_path());
    std::ofstream(root_ / path) << text << "\n";
  }

  std::string pattern_ = testing::TempDir() + "machine-XXXXXX";
  const std::filesystem::path root_ = mkdtemp(pattern_.data());
};

TEST_F(MachineTest, TheTightestGroupOfVersionTwoCounts) {
  const size_t whole = MemoryLimitBytes(root_);
  Write("proc/self/cgroup", "0::/pod/container");
  Write("sys/fs/cgroup/pod/container/memory.max", "max");
  Write("sys/fs/cgroup/pod/container/cpu.max", "max 100000");
  EXPECT_EQ(MemoryLimitBytes(root_), whole);
  Write("sys/fs/cgroup/pod/memory.max", "268435456");
  Write("sys/fs/cgroup/pod/cpu.max", "50000 100000");
  EXPECT_EQ(MemoryLimitBytes(root_), 256 << 20);
  EXPECT_EQ(UsableCores(root_), 1);
}

TEST_F(MachineTest, InAContainerOfVersionOneItsGroupIsTheRoot) {
  Write("proc/self/cgroup", "4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc");
  Write("sys/fs/cgroup/memory/memory.limit_in_bytes", "134217728");
  Write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000");
  Write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000");
  EXPECT_EQ(MemoryLimitBytes(root_), 128 << 20);
  EXPECT_EQ(UsableCores(root_), 1);
}

}  // namespace
}  // namespace planyard::handlers
