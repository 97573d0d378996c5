// `whyrel infer` and `whyrel equiv`.
#pragma once

#include <filesystem>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

struct InferCommand {
  Request request;
  bool write = false;
  bool verbose = false;
};

struct EquivCommand {
  Request request;  // Its paths are not used.
  BySide<std::string> paths;
  bool json = false;
  bool verbose = false;
};

// Both throw UsageError.
ExitStatus run_infer(const InferCommand& command);
ExitStatus run_equiv(const EquivCommand& command);

}  // namespace whyrel::driver
