// `whyrel bench`.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <vector>

#include "driver/pipeline/result.h"

namespace whyrel::driver::bench {

// The `index`-th of `count` shares, counting from 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;
};

struct Command {
  std::vector<std::filesystem::path> paths;
  Request request;  // The settings for every case.
  unsigned seeds = 0;
  Shard shard;
  bool merge = false;  // The paths name results to join.
  std::optional<std::filesystem::path> baseline;
  std::optional<std::filesystem::path> save;
  std::optional<std::filesystem::path> json;
  std::optional<std::filesystem::path> csv;
  std::optional<std::filesystem::path> goals_csv;
  std::optional<std::filesystem::path> junit;
};

// Throws UsageError.
ExitStatus run(const Command& command);

}  // namespace whyrel::driver::bench
