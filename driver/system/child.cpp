#include "driver/system/child.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

namespace whyrel::driver {
namespace {

constexpr int kKilled = 128;

[[noreturn]] void work_as_child(pid_t parent, int pipe, const std::function<int(const Child::Send&)>& work) noexcept {
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(EXIT_FAILURE);
  std::signal(SIGINT, SIG_DFL);
  const int status = work([pipe](std::string_view message) {
    if (!smt::write_all(pipe, std::string(message) + '\0')) _exit(EXIT_FAILURE);
  });
  std::fflush(nullptr);
  _exit(status);
}

}  // namespace

Child::Child(const std::function<int(const Send&)>& work) {
  const auto fail = [] { throw std::system_error(errno, std::generic_category(), "cannot start a process"); };
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail();
  pipe_ = smt::Descriptor(ends[0]);
  const smt::Descriptor output(ends[1]);
  if (fcntl(pipe_.get(), F_SETFL, O_NONBLOCK) != 0) fail();
  std::fflush(nullptr);
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ < 0) fail();
  if (pid_ == 0) work_as_child(parent, output.get(), work);
}

Child::~Child() {
  if (status_) return;
  kill(pid_, SIGKILL);
  reap();
}

void Child::interrupt() const {
  if (!status_) kill(pid_, SIGINT);
}

void Child::reap() {
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  status_ = WIFEXITED(status) ? WEXITSTATUS(status) : kKilled + WTERMSIG(status);
}

std::vector<std::string> Child::receive() {
  std::array<char, 1U << 14U> block{};
  ssize_t count = -1;
  while (!status_ && (count = read(pipe_.get(), block.data(), block.size())) > 0)
    bytes_.append(block.data(), static_cast<std::size_t>(count));
  if (count == 0) reap();
  std::vector<std::string> messages;
  std::size_t start = 0;
  for (std::size_t end = bytes_.find('\0'); end != std::string::npos; end = bytes_.find('\0', start = end + 1))
    messages.push_back(bytes_.substr(start, end - start));
  bytes_.erase(0, start);
  return messages;
}

}  // namespace whyrel::driver
