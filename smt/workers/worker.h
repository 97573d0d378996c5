// A forked process that sends reports, and the wait for several of them.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "smt/workers/clock.h"
#include "smt/workers/descriptor.h"
#include "smt/workers/report.h"

namespace whyrel::smt {

// The process is silent, deaf to SIGINT, has a memory cap, and dies with this object or with its parent, however that
// dies.
class Worker {
 public:
  using Send = std::function<void(const Report&)>;

  // Runs `job` in a copy of this process, which may map `memory_mb` more than it inherits.
  Worker(std::size_t memory_mb, const std::function<void(const Send&)>& job);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { stop(); }

  int descriptor() const { return pipe_.get(); }
  // The next report, if all of it has arrived. It never blocks, and works after stop() too.
  std::optional<Report> receive();
  // Whether receive() has found that no more will come.
  bool ended() const { return ended_; }
  // The time that it is charged for so far; see Meter. Call it every Meter::kInterval.
  double measure();
  // Kills the process if it still runs, and waits for it.
  void stop();

  // After stop().
  std::string cause_of_death() const;
  std::size_t peak_kb() const { return peak_kb_; }

 private:
  pid_t pid_ = 0;
  Meter meter_{now()};
  Descriptor pipe_;
  std::string bytes_;
  bool ended_ = false;
  int status_ = 0;
  std::size_t peak_kb_ = 0;
};

// Returns when a descriptor can be read, after `seconds`, or on a signal.
void wait_for(const std::vector<int>& descriptors, double seconds);

}  // namespace whyrel::smt
