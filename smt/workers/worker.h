// A forked process that sends reports, and the wait for several of them.
#pragma once

#include <sys/types.h>

#include <csignal>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "smt/workers/descriptor.h"
#include "smt/workers/report.h"

namespace whyrel::smt {

// Seconds on a monotonic clock.
double now();

// The number of cores that this process may run on.
unsigned available_cores();

// The process is silent, has a memory cap, and dies with this object or with its parent, however that dies.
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
  // The processor time that it has used; 0 if that cannot be read.
  double cpu_seconds() const;
  // Kills the process if it still runs, and waits for it.
  void stop();

  // After stop().
  std::string cause_of_death() const;
  std::size_t peak_kb() const { return peak_kb_; }

 private:
  pid_t pid_ = 0;
  Descriptor pipe_;
  std::string bytes_;
  bool ended_ = false;
  int status_ = 0;
  std::size_t peak_kb_ = 0;
};

// While it exists SIGINT is blocked, also in new workers, and is seen only through this.
class InterruptWatch {
 public:
  InterruptWatch();
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch();

  // Returns when a descriptor can be read, at the deadline, or on SIGINT.
  void wait(const std::vector<int>& descriptors, double deadline) const;
  // Whether SIGINT has come by now.
  bool interrupted();

 private:
  sigset_t previous_{};
  Descriptor signals_;
  bool interrupted_ = false;
};

}  // namespace whyrel::smt
