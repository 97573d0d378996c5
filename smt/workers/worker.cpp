#include "smt/workers/worker.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <string_view>
#include <system_error>

#include "smt/workers/machine.h"

namespace whyrel::smt {
namespace {

[[noreturn]] void fail(const char* what) { throw std::system_error(errno, std::generic_category(), what); }

// 0 if it cannot be read.
double processor_seconds_of(pid_t process) {
  clockid_t clock{};
  timespec used{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0) return 0;
  return static_cast<double>(used.tv_sec) + static_cast<double>(used.tv_nsec) / 1e9;
}

// The state follows the name in brackets. Without /proc a process counts as asleep, so that a hung one still ends.
bool is_asleep(pid_t process) {
  std::array<char, 128> buffer{};
  const Descriptor file(open(fmt::format("/proc/{}/stat", process).c_str(), O_RDONLY | O_CLOEXEC));
  if (read(file.get(), buffer.data(), buffer.size() - 1) <= 0) return true;
  const std::string_view line = buffer.data();
  return line.substr(line.rfind(')') + 1).starts_with(" S");
}

// The cap counts from what was inherited, or a large parent would leave its workers no room at all.
void cap_memory(std::size_t memory_mb) {
  constexpr rlim_t kLargestMb = rlim_t{1} << 40U;
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, mapped_bytes() + (std::min<rlim_t>(memory_mb, kLargestMb) << 20U));
  if (setrlimit(RLIMIT_AS, &limit) != 0) fail("setrlimit");
}

void isolate(pid_t parent) {
  // The parent may have died before the request took effect.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(EXIT_FAILURE);
  sigset_t interrupt;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  sigprocmask(SIG_BLOCK, &interrupt, nullptr);
  for (const int fatal : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGTERM, SIGALRM}) std::signal(fatal, SIG_DFL);
  std::atexit([] { _exit(EXIT_FAILURE); });  // A library that calls exit() must not run the parent's handlers.
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  const int sink = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (dup2(sink, stream) < 0) close(stream);
  }
}

// It never returns or unwinds: the parent's destructors and buffers are not this process's to run or flush.
[[noreturn]] void run_child(pid_t parent, int pipe, std::size_t memory_mb,
                            const std::function<void(const Worker::Send&)>& job) {
  try {
    const int output = fcntl(pipe, F_DUPFD, STDERR_FILENO + 1);  // The parent's standard streams may be closed.
    isolate(parent);
    cap_memory(memory_mb);
    job([output](const Report& report) {
      if (!write_all(output, encode(report))) fail("write");
    });
  } catch (...) {
    _exit(EXIT_FAILURE);
  }
  _exit(EXIT_SUCCESS);
}

}  // namespace

Worker::Worker(std::size_t memory_mb, const std::function<void(const Send&)>& job) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("cannot make a pipe for a worker");
  pipe_ = Descriptor(ends[0]);
  const Descriptor output(ends[1]);
  if (fcntl(pipe_.get(), F_SETFL, O_NONBLOCK) != 0) fail("fcntl");
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ < 0) fail("cannot start a worker");
  if (pid_ == 0) run_child(parent, output.get(), memory_mb, job);
}

std::optional<Report> Worker::receive() {
  for (;;) {
    if (auto report = take_report(bytes_)) return report;
    std::array<char, 4096> buffer{};
    const ssize_t count = read(pipe_.get(), buffer.data(), buffer.size());
    if (count <= 0) {
      ended_ = count == 0 || (errno != EAGAIN && errno != EINTR);
      return std::nullopt;
    }
    bytes_.append(buffer.data(), count);
  }
}

double Worker::measure() {
  if (pid_ <= 0 || meter_.is_fresh(now())) return meter_.seconds();
  Meter::Sample sample{now(), processor_seconds_of(pid_)};
  sample.asleep = meter_.may_have_slept(sample) && is_asleep(pid_);
  meter_.advance(sample);
  return meter_.seconds();
}

void Worker::stop() {
  if (pid_ <= 0) return;
  kill(pid_, SIGKILL);
  rusage usage{};
  while (wait4(pid_, &status_, 0, &usage) < 0 && errno == EINTR) {
  }
  peak_kb_ = usage.ru_maxrss;
  pid_ = 0;
}

std::string Worker::cause_of_death() const {
  if (WIFSIGNALED(status_)) return fmt::format("signal {} ({})", WTERMSIG(status_), strsignal(WTERMSIG(status_)));
  return fmt::format("exit status {}", WEXITSTATUS(status_));
}

void wait_for(const std::vector<int>& descriptors, double seconds) {
  std::vector<pollfd> watched;
  watched.reserve(descriptors.size());
  for (const int descriptor : descriptors) watched.push_back({.fd = descriptor, .events = POLLIN});
  const int milliseconds = static_cast<int>(std::ceil(seconds * 1000));
  if (poll(watched.data(), watched.size(), milliseconds) < 0 && errno != EINTR) fail("poll");
}

}  // namespace whyrel::smt
