// `whyrel verify` and `whyrel check`.
#pragma once

#include <filesystem>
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
  std::optional<std::filesystem::path> sarif;
  std::optional<std::filesystem::path> html;
  std::optional<std::filesystem::path> smt_directory;
};

// `rerun` is a command line that repeats the run. Throws UsageError, before any work, if an output is refused.
ExitStatus run_verify(const VerifyCommand& command, const std::string& rerun);

}  // namespace whyrel::driver
