// The meter against made-up samples, and the count of cores against made-up cgroups.
#include "smt/workers/machine.h"

#include <sched.h>

#include <catch2/catch.hpp>
#include <fstream>

#include "smt/workers/clock.h"
#include "test/smt/support.h"

namespace whyrel::smt {
namespace {

struct FakeRoot : ScratchFolder {
  void write(const std::string& name, const char* text) const {
    std::filesystem::create_directories((path() / name).parent_path());
    std::ofstream(path() / name) << text;
  }
  unsigned cores() const { return available_cores(path()); }
};

unsigned cores_in_mask() {
  cpu_set_t cores;
  REQUIRE(sched_getaffinity(0, sizeof cores, &cores) == 0);
  return CPU_COUNT(&cores);
}

}  // namespace

TEST_CASE("the meter counts work and sleep, and no wait for the processor") {
  Meter meter(100);
  meter.advance({.wall = 106, .processor = 2});
  CHECK(meter.seconds() == 2);
  meter.advance({.wall = 500, .processor = 2});
  CHECK(meter.seconds() == 2);
  meter.advance({.wall = 500.05, .processor = 2.01, .asleep = true});
  CHECK(meter.seconds() == Approx(2.05));
  SECTION("one sample of sleep does not stand for an hour") {
    meter.advance({.wall = 4100, .processor = 2.01, .asleep = true});
    CHECK(meter.seconds() < 2.2);
  }
  SECTION("a reading that failed costs nothing") {
    meter.advance({.wall = 501});
    meter.advance({.wall = 502, .processor = 2.01});
    CHECK(meter.seconds() == Approx(2.05));
  }
}

TEST_CASE_METHOD(FakeRoot, "a quota of cgroup version 2 bounds the cores, from any level") {
  CHECK(cores() == cores_in_mask());
  write("proc/self/mountinfo", "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw\n");
  write("proc/self/cgroup", "0::/ci/job\n");
  write("sys/fs/cgroup/ci/job/cpu.max", "max 100000\n");
  write("sys/fs/cgroup/other/cpu.max", "100000 100000\n");
  CHECK(cores() == cores_in_mask());
  const std::string file = GENERATE("ci/job/cpu.max", "ci/cpu.max", "cpu.max");
  write("sys/fs/cgroup/" + file, "150000 100000\n");
  CHECK(cores() == std::min(2U, cores_in_mask()));
  write("sys/fs/cgroup/" + file, "20000 100000\n");
  CHECK(cores() == 1);
}

TEST_CASE_METHOD(FakeRoot, "a quota of cgroup version 1 bounds the cores in a container") {
  write("proc/self/mountinfo",
        "35 32 0:32 /docker/x /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
        "33 32 0:30 /docker/x /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n");
  write("proc/self/cgroup", "3:cpuset:/elsewhere\n1:cpu,cpuacct:/docker/x/job\n0::/\n");
  const std::string folder = std::string("sys/fs/cgroup/cpu,cpuacct/") + GENERATE("", "job/");
  write(folder + "cpu.cfs_period_us", "100000\n");
  write(folder + "cpu.cfs_quota_us", "-1\n");
  CHECK(cores() == cores_in_mask());
  write(folder + "cpu.cfs_quota_us", "100000\n");
  CHECK(cores() == 1);
}

}  // namespace whyrel::smt
