// The reports of `whyrel equiv`. docs/inference.md describes them.
#pragma once

#include <string>
#include <vector>

#include "driver/equiv/verdicts.h"
#include "driver/report/terminal.h"

namespace whyrel::driver {

struct Equivalence {
  const Result& result;
  std::vector<equiv::MethodVerdict> verdicts;
  BySide<std::vector<std::string>> unmatched;

  // Some method was compared, and all are equivalent.
  bool holds() const;
};

std::string equivalence_text(const Equivalence& equivalence, const Palette& palette);
std::string equivalence_json(const Equivalence& equivalence);

}  // namespace whyrel::driver
