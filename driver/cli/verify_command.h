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

// Throws UsageError if an output is refused.
void refuse_bad_outputs(const VerifyCommand& command);

// `rerun` is a command line that repeats the run. It refuses bad outputs before any work. `on_read` is given the files
// that were read, before the report.
ExitStatus run_verify(const VerifyCommand& command, const std::string& rerun,
                      const std::function<void(const frontend::Sources&)>& on_read = {});

}  // namespace whyrel::driver
