// Finds the cases of a suite.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "driver/bench/bench.h"

namespace whyrel::driver::bench {

struct Case {
  std::string name;  // The path below the folder that was given, or the last part of a path that is itself a case.
  std::filesystem::path path;
  std::string raw_name;  // In the file system's bytes, where `name` is UTF-8.
};

// A case is a file, or a folder with .rl files directly in it. Other folders are searched. Sorted by name. Throws
// UsageError if a path holds no case.
std::vector<Case> find_cases(const std::vector<std::filesystem::path>& paths);

std::vector<Case> share_of(const std::vector<Case>& cases, Shard shard);

// `request` for the program at `path`, with the flags that its `/* flags: .. */` comments ask for. Throws UsageError
// for a flag that a program may not ask for.
Request request_for(const std::filesystem::path& path, Request request);

}  // namespace whyrel::driver::bench
