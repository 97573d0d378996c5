// The `/* flags: .. */` comments by which a program asks for flags.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace whyrel::driver {

struct FlagComment {
  std::uint32_t line;  // From 1.
  std::vector<std::string> words;
};

std::vector<FlagComment> flag_comments(std::string_view text);

// Splits at white space.
std::vector<std::string> words_of(std::string_view text);

}  // namespace whyrel::driver
