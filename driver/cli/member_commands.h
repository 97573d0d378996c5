// The commands that concern one method: `whyrel run` and `whyrel loceq`.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

struct MemberChoice {
  std::string name;  // "m" or "Unit.m".
  std::vector<std::filesystem::path> paths;
  frontend::Options language;
};

struct RunCommand {
  MemberChoice member;
  std::optional<std::filesystem::path> state;
  std::vector<std::string> settings;  // "name=value", for both sides.
  BySide<std::vector<std::string>> side_settings;
  std::vector<std::string> choices;
  std::vector<std::string> modules;
  std::uint64_t steps = 5'000'000;
  bool json = false;
};

struct LoceqCommand {
  MemberChoice member;
};

// Both throw UsageError.
ExitStatus run_member(const RunCommand& command);
ExitStatus print_local_equivalence(const LoceqCommand& command);

}  // namespace whyrel::driver
