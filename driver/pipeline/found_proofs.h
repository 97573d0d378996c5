// Inferred text that is kept between runs. docs/inference.md describes the files.
#pragma once

#include <filesystem>
#include <optional>

#include "driver/pipeline/request.h"
#include "infer/infer.h"

namespace whyrel::driver {

// What it gives is only a proposal, like any other. No operation fails: what cannot be read is a miss.
class FoundProofs {
 public:
  FoundProofs(const frontend::Sources& sources, const Request& request);

  // For these very texts.
  std::optional<infer::Inference> find() const;
  void keep(const infer::Inference& inference) const;
  // For files of the same names. What was kept follows its lines, and is a miss if they have changed.
  std::optional<infer::Inference> find_latest() const;
  void keep_as_latest(const infer::Inference& inference) const;

 private:
  const frontend::Sources& sources_;
  std::optional<std::filesystem::path> file_;
  std::optional<std::filesystem::path> latest_;  // It has the texts too.
};

}  // namespace whyrel::driver
