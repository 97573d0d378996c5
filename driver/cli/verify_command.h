// `whyrel verify` and `whyrel check`.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

struct VerifyCommand {
  Request request;
  bool json = false;
  bool goal_table = false;
  bool emit_ir = false;
  bool verbose = false;
  bool watch = false;
  std::optional<std::filesystem::path> sarif;
  std::optional<std::filesystem::path> html;
  std::optional<std::filesystem::path> smt_directory;
};

// Is given the sources once they are all read.
using OnRead = std::function<void(const frontend::Sources&)>;

// Throws UsageError if an output is refused.
void refuse_bad_outputs(const VerifyCommand& command);

// `rerun` is a command line that repeats the run. It refuses bad outputs before any work.
ExitStatus run_verify(const VerifyCommand& command, const std::string& rerun, OnRead on_read = {});

}  // namespace whyrel::driver
