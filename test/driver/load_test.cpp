// Runs that are short of address space, paused or interrupted.
#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <catch2/catch.hpp>
#include <chrono>
#include <csignal>
#include <mutex>
#include <set>
#include <thread>

#include "smt/workers/descriptor.h"
#include "smt/workers/parallel.h"
#include "smt/workers/stopwatch.h"
#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

using Catch::Contains;
using namespace std::chrono_literals;

// The bound only keeps a broken build from hanging the tests.
bool ends_by_itself(pid_t process) {
  for (int tries = 0; tries < 1500; ++tries) {
    siginfo_t ended{};
    if (waitid(P_PID, process, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid != 0) return true;
    std::this_thread::sleep_for(20ms);
  }
  kill(process, SIGKILL);
  return false;
}

}  // namespace

TEST_CASE_METHOD(Workplace, "a run fits into a limited address space") {
  std::string many = "module M =\n";
  for (int i = 0; i < 200; ++i) {
    many += "meth m" + std::to_string(i) + " (n: int) : int ensures { result > n } = result := n + 1\n";
  }
  write("many.rl", many + "end\n");
  const int resource = GENERATE(RLIMIT_AS, RLIMIT_DATA);
  const std::size_t megabytes = GENERATE(500, 4000);
  for (const char* program : {"many.rl", WHYREL_SOURCE_DIR "/benchmarks/mult"}) {
    const Ended ended = whyrel({"verify", program, "-j", "16"}, limited(resource, megabytes << 20U));
    INFO(program << " in " << megabytes << " MB: " << ended.out << ended.err);
    CHECK(ended.status == 0);
  }
}

TEST_CASE("there are no more threads than the affinity has cores") {
  cpu_set_t all;
  REQUIRE(sched_getaffinity(0, sizeof all, &all) == 0);
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  std::mutex mutex;
  std::set<std::thread::id> threads;
  smt::in_parallel(200, GENERATE(0U, 16U), [&](std::size_t) {
    std::this_thread::sleep_for(1ms);
    const std::scoped_lock lock(mutex);
    threads.insert(std::this_thread::get_id());
  });
  sched_setaffinity(0, sizeof all, &all);
  CHECK(threads.size() == 1);
}

TEST_CASE("a budget is not spent while nothing runs") {
  const smt::WallClock clock;
  const smt::Stopwatch stopwatch;
  std::this_thread::sleep_for(300ms);
  CHECK(stopwatch.seconds() < clock.seconds() / 2);
}

TEST_CASE_METHOD(Workplace, "Ctrl-C ends a stage that never looks for it") {
  const std::string stuck = GENERATE("program.rl", "t.mlw");
  if (stuck != "program.rl") write("program.rl", "interface I = import theory T end");
  REQUIRE(mkfifo((path() / stuck).c_str(), S_IRWXU) == 0);
  const bool json = GENERATE(false, true);
  const pid_t process = start({"verify", "program.rl", json ? "--json" : "--report", "--html", "report.html"});
  // This returns once whyrel is reading, and the text never comes.
  const smt::Descriptor writer(open((path() / stuck).c_str(), O_WRONLY));
  kill(process, SIGINT);
  CHECK(ends_by_itself(process));
  const Ended ended = finish(process);
  CHECK(ended.status == 1);
  CHECK_THAT(ended.out, Contains(json ? "\"interrupted\": true" : "not verified (interrupted)"));
}

}  // namespace whyrel::test
