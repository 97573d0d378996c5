// Runs the real binary.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

#include "test/support/scratch.h"

namespace whyrel::test {

struct Ended {
  int status;  // 128 plus the signal, if one ended it.
  std::string out;
  std::string err;
};

// Sets a limit of setrlimit.
std::function<void()> limited(int resource, std::size_t bytes);

// A folder to run whyrel in, with a cache of its own.
class Workplace : public Scratch {
 public:
  // It runs in the new process, just before whyrel does.
  using Preparation = std::function<void()>;

  Ended whyrel(const std::vector<std::string>& arguments, const Preparation& prepare = {}) const {
    return finish(start(arguments, prepare));
  }

  pid_t start(std::vector<std::string> arguments, const Preparation& prepare = {}) const;
  Ended finish(pid_t process) const;

  std::string read(const std::string& name) const { return driver::read_file(path() / name); }
};

}  // namespace whyrel::test
