#include "smt/workers/machine.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <sstream>

namespace whyrel::smt {
namespace {

constexpr double kNoQuota = std::numeric_limits<double>::infinity();

bool lists_cpu(const std::string& controllers) { return ("," + controllers + ",").find(",cpu,") != std::string::npos; }

// In cores. Version 2 has both numbers in one file, and writes `max` for no quota. Version 1 writes -1.
double quota_in(const std::string& folder) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : kNoQuota;
}

// This process's group in the hierarchy of version 2, or in the one of version 1 that controls the processor.
std::string own_group(const std::string& root, bool version_2) {
  std::ifstream groups(root + "/proc/self/cgroup");
  std::string number;
  std::string controllers;
  for (std::string group;
       getline(groups, number, ':') && getline(groups, controllers, ':') && getline(groups, group);) {
    if (version_2 ? controllers.empty() : lists_cpu(controllers)) return group;
  }
  return "";
}

// The quota of each group above this process's binds it too. A container mounts only its own part of the hierarchy.
double least_quota(const std::string& root) {
  double least = kNoQuota;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; getline(mounts, line);) {
    std::istringstream fields(line);
    std::string skipped;
    std::string top;
    std::string place;
    std::string type;
    std::string options;
    fields >> skipped >> skipped >> skipped >> top >> place;
    while (fields >> skipped && skipped != "-") {
    }
    fields >> type >> skipped >> options;
    if (type != "cgroup2" && (type != "cgroup" || !lists_cpu(options))) continue;
    const std::string group = own_group(root, type == "cgroup2");
    if (top == "/") top.clear();
    const std::string mount = root + place;
    std::string below = (group + "/").starts_with(top + "/") ? group.substr(top.size()) : "";
    for (; below.starts_with('/'); below.erase(below.rfind('/'))) least = std::min(least, quota_in(mount + below));
    least = std::min(least, quota_in(mount));
  }
  return least;
}

long cores_in_affinity() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : sysconf(_SC_NPROCESSORS_ONLN);
}

// A column of /proc/self/statm, in bytes.
std::size_t memory_statistic(int column) {
  std::ifstream statistics("/proc/self/statm");
  std::size_t pages = 0;
  for (int i = 0; i <= column; ++i) statistics >> pages;
  return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

std::size_t room_under(int resource, std::size_t used) {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(resource, &limit);
  return limit.rlim_cur - std::min<rlim_t>(limit.rlim_cur, used);
}

}  // namespace

unsigned available_cores(const std::string& root) {
  const double cores = std::min(static_cast<double>(cores_in_affinity()), std::ceil(least_quota(root)));
  return static_cast<unsigned>(std::max(cores, 1.0));
}

std::size_t mapped_bytes() { return memory_statistic(0); }

std::size_t mappable_bytes() {
  constexpr int kDataColumn = 5;
  return std::min(room_under(RLIMIT_AS, mapped_bytes()), room_under(RLIMIT_DATA, memory_statistic(kDataColumn)));
}

}  // namespace whyrel::smt
