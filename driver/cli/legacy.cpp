#include "driver/cli/legacy.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "driver/report/words.h"
#include "driver/system/files.h"
#include "driver/system/outputs.h"

namespace whyrel::driver {
namespace {

using Words = std::vector<std::string>;

constexpr auto kSameButForADash =
    std::to_array<std::string_view>({"-all-exists", "-no-encap", "-no-frame", "-version", "-help"});

Words joined(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// Our commands are plain lower-case words. The original has none, and starts with a flag or a file.
bool starts_with_command(const Words& words) {
  return !words.empty() && !words.front().empty() &&
         std::ranges::all_of(words.front(), [](char c) { return c >= 'a' && c <= 'z'; });
}

}  // namespace

Words modernise(const Words& arguments) {
  const bool modern = starts_with_command(arguments);
  Words rest;
  Words command;
  std::optional<std::string> output;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    const auto operand = [&] {
      if (word + 1 == arguments.end()) throw UsageError(fmt::format("`{}` needs an argument", *word));
      return *++word;
    };
    if (*word == "--") {
      rest.insert(rest.end(), word, arguments.end());
      break;
    }
    if (std::ranges::find(kSameButForADash, *word) != kSameButForADash.end()) {
      rest.push_back("-" + *word);
    } else if (*word == "-o") {
      output = operand();
      refuse_swallowed_word("-o", *output);
    } else if (!modern && *word == "-parse") {
      command = {"check", "--parse-only"};
    } else if (!modern && *word == "-type-check") {
      command = {"check"};
    } else if (!modern && *word == "-locEq") {
      command = {"loceq", operand()};
    } else {
      rest.push_back(*word);
    }
  }

  if (!modern) {
    for (const char* flag : {"--version", "--help", "-h"}) {
      if (std::ranges::find(rest, flag) != rest.end()) return {flag};
    }
  }
  if (!command.empty()) return joined(command, rest);
  if (rest.empty() ? !output : modern && !output) return rest;

  std::string advice = "whyrel";
  for (const std::string& word : modern ? rest : joined({"verify"}, rest)) {
    advice += " " + shell_word(word);
  }
  if (!output) throw UsageError(fmt::format("the command comes first: to prove the program, run `{}`", advice));
  throw UsageError(fmt::format(
      "`{}` is not written, since whyrel produces no WhyML and proves the program itself: run `{}`", *output, advice));
}

}  // namespace whyrel::driver
