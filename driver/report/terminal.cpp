#include "driver/report/terminal.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "frontend/source/decoding.h"

namespace whyrel::driver {
namespace {

constexpr const char* kEraser = "\r\033[K";

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0 && environment("TERM") != "dumb"; }

Palette Palette::of(std::FILE* stream) { return {is_terminal(stream) && environment("NO_COLOR").empty()}; }

std::string Palette::paint(Colour colour, std::string_view text) const {
  constexpr std::array kCodes{"1", "1;31", "1;32", "1;33", "1;36"};
  if (!enabled) return std::string(text);
  return fmt::format("\033[{}m{}\033[0m", kCodes.at(static_cast<std::size_t>(colour)), text);
}

std::string tabulate(const std::vector<std::vector<std::string>>& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size(), 0);
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths.at(i) = std::max(widths.at(i), frontend::length_of(row[i]));
  }
  std::string table;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - frontend::length_of(row[i]), ' ');
      line.append(alignment[i] == 'r' ? padding + row[i] : row[i] + padding).append("  ");
    }
    table.append(line, 0, line.find_last_not_of(' ') + 1).push_back('\n');
  }
  return table;
}

ProgressLine::ProgressLine() : enabled_(is_terminal(stderr)) {}

ProgressLine::~ProgressLine() { erase(); }

// The last few steps are the slow ones, so each of them is shown.
void ProgressLine::show(std::size_t done, std::size_t all, std::string_view label) {
  constexpr double kInterval = 0.05;
  constexpr std::size_t kLastSteps = 100;
  constexpr std::size_t kBar = 20;
  if (!enabled_ || all == 0 || (visible_ && since_shown_.seconds() < kInterval && done + kLastSteps < all)) return;
  const std::string line = fmt::format("[{:<{}}] {}/{} {}", std::string(kBar * done / all, '='), kBar, done, all,
                                       frontend::printable(label));
  std::fputs(("\r" + line.substr(0, frontend::offset_of_column(line, terminal_width())) + "\033[K").c_str(), stderr);
  visible_ = true;
  since_shown_ = {};
}

std::string_view ProgressLine::eraser(std::FILE* stream) { return is_terminal(stream) ? kEraser : ""; }

void ProgressLine::erase() {
  if (visible_) std::fputs(kEraser, stderr);
  visible_ = false;
}

}  // namespace whyrel::driver
