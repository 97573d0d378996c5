// A copy of this process that does one piece of work, so that the work can be stopped at any point and can crash alone.
#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "smt/workers/descriptor.h"

namespace whyrel::driver {

// It dies with this object or with its parent. The parent must have one thread.
class Child {
 public:
  // Takes a message, which has no zero byte.
  using Send = std::function<void(std::string_view)>;

  // `work` gives the exit status. Throws std::system_error if no process can be made.
  explicit Child(const std::function<int(const Send&)>& work);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  // It can be read when there is something to receive.
  int descriptor() const { return pipe_.get(); }
  // The messages that have come whole. It never blocks.
  std::vector<std::string> receive();
  // Once `receive` has found that the process is over. 128 and the signal's number if it was killed.
  std::optional<int> status() const { return status_; }
  // As Ctrl-C would.
  void interrupt() const;

 private:
  void reap();

  pid_t pid_ = 0;
  smt::Descriptor pipe_;
  std::string bytes_;
  std::optional<int> status_;
};

}  // namespace whyrel::driver
