// Colour, tables and the progress line.
#pragma once

#include <cstddef>
#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

#include "smt/workers/stopwatch.h"

namespace whyrel::driver {

bool is_terminal(std::FILE* stream);

enum class Colour { Bold, Red, Green, Yellow, Cyan };

struct Palette {
  bool enabled = false;

  // Colour is for a terminal, and only if NO_COLOR is unset or empty.
  static Palette of(std::FILE* stream);
  std::string paint(Colour colour, std::string_view text) const;
};

// Lines up the cells. `alignment` has an 'l' or an 'r' for each column.
std::string tabulate(const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

// One line on standard error that is rewritten in place. It shows only on a terminal, and is erased at the end.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(std::size_t done, std::size_t all, std::string_view label);
  void erase();
  // What erases the line when it is written to `stream`. Empty unless that is a terminal.
  static std::string_view eraser(std::FILE* stream);

 private:
  bool enabled_;
  bool visible_ = false;
  smt::WallClock since_shown_;
};

}  // namespace whyrel::driver
