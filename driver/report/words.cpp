#include "driver/report/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "frontend/source/decoding.h"

namespace whyrel::driver {

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string file_of(Range range, const frontend::Sources& sources) {
  return range.known() ? frontend::to_utf8(sources[range.file].name) : "";
}

std::string place_of(Range range, const frontend::Sources& sources) {
  if (!range.known()) return "whyrel";
  return fmt::format("{}:{}:{}", frontend::printable(sources[range.file].name), range.begin.line, range.begin.column);
}

std::string excerpt(Range range, const frontend::Sources& sources) {
  constexpr std::size_t kLongest = 200;
  std::string line;
  for (const char c : sources.text(range)) {
    const bool space = c == ' ' || c == '\t' || c == '\n';
    if (!space || !line.ends_with(' ')) line += space ? ' ' : c;
    if (line.size() > 4 * (kLongest + 1)) break;
  }
  const std::size_t cut = frontend::offset_of_column(line, kLongest + 1);
  return cut < line.size() ? line.substr(0, cut) + "..." : line;
}

std::string complaint(const GoalResult& goal) {
  const ir::Obligation& obligation = goal.obligation;
  const std::string side = obligation.side ? fmt::format("on the {}", name_of(*obligation.side)) : "";
  if (obligation.message.find(side) != std::string::npos) return "cannot show that " + obligation.message;
  return fmt::format("cannot show that {} ({})", obligation.message, side);
}

std::string_view reason(const GoalResult& goal) {
  if (!goal.why.empty()) return goal.why;
  if (goal.cut_short)
    return "cut short, since a real run breaks another claim here; `--keep-going` gives it its full time";
  switch (goal.outcome.status) {
    case smt::Status::Proved:
      return "";
    case smt::Status::Refuted:
      return "it does not follow from what is known here";
    case smt::Status::Unknown:
      return "the solvers gave up; the claim may be false, or may need a lemma or an assertion";
    case smt::Status::Timeout:
      return "the solvers ran out of time; the claim may be false, or only hard";
    case smt::Status::Error:
      return goal.outcome.disagreement ? "the solvers disagree" : "the solvers crashed or ran out of memory";
    case smt::Status::Skipped:
      return "the run was interrupted";
  }
  return "";
}

std::string shell_word(std::string_view word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("_-./:=+,@").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return std::string(word);
  if (frontend::printable(word) != word) {
    std::string escaped = "$'";
    for (const unsigned char c : word)
      escaped += plain(c) ? std::string(1, static_cast<char>(c)) : fmt::format("\\{:03o}", c);
    return escaped + "'";
  }
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

}  // namespace whyrel::driver
